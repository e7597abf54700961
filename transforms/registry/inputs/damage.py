"""Register columns that screen and size the damage mechanisms, and the management audit."""

from transforms.registry.model import Column, Table

DAMAGE_COLUMNS: tuple[Column, ...] = (
    Column(
        "material_class",
        "code",
        "The family of the metal",
        when_blank="that of `material`",
        choices=(
            "carbon_steel",
            "c_half_mo",
            "low_alloy",
            "ferritic_stainless",
            "austenitic_stainless",
            "nickel_alloy",
            "other",
        ),
    ),
    Column("cladding_thickness_mm", "number", "Cladding, counted in the nominal thickness", at_least=0, at_most=1000),
    Column(
        "base_metal_rate_mm_yr",
        "number",
        "The corrosion rate once the cladding is gone",
        when_blank="the measured rate, with a warning",
        at_least=0,
        at_most=1000,
    ),
    Column("release_barrier", "flag", "Tank bottom: a liner or second floor lies under it", default=False),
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
