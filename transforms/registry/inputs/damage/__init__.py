"""Register columns that screen and size the damage mechanisms, and the management audit."""

from transforms.registry.inputs.damage.cracking import CRACKING, SUSCEPTIBILITIES
from transforms.registry.inputs.damage.mechanical import FATIGUE, TOUGHNESS
from transforms.registry.inputs.damage.service import METAL_AND_TEMPERATURES
from transforms.registry.inputs.damage.wall_loss import CARBON_DIOXIDE, INSULATION, LINING, THINNING
from transforms.registry.model import Column, Table

DAMAGE_COLUMNS: tuple[Column, ...] = (
    *METAL_AND_TEMPERATURES,
    *THINNING,
    *LINING,
    *INSULATION,
    *CARBON_DIOXIDE,
    *CRACKING,
    *TOUGHNESS,
    *FATIGUE,
    *SUSCEPTIBILITIES,
)

MANAGEMENT_AUDIT = Table(
    "management_audit",
    "The management-systems audit: one row per site and section.",
    (
        Column("site", "id", "The audited site", default="default"),
        Column("section", "text", "The section's number or name", required=True),
        Column("score", "number", "The points scored", required=True, at_least=0),
    ),
)
