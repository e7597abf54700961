"""Columns for the cracking mechanisms, and the levels that a corrosion engineer may set."""

from rbi_core.damage.mechanisms import MECHANISMS
from rbi_core.damage.susceptibility import LEVELS
from transforms.registry.inputs.damage.service import MEANS_NONE, UNSCREENED, assumed, percentage
from transforms.registry.model import Column


def _dissolved(name: str, meaning: str) -> Column:
    return Column(name, "number", meaning, when_blank=UNSCREENED, at_least=0, at_most=1e6)


CRACKING = (
    percentage("naoh_pct", "Caustic, by weight; 0 if there is none", UNSCREENED),
    Column("heat_traced", "flag", "Steam or electric tracing", default=False),
    Column("steamed_out", "flag", "Steamed out before it is washed with water", default=False),
    Column(
        "lean_amine",
        "code",
        "The lean amine; `none` also for fresh or only rich amine",
        when_blank=UNSCREENED,
        choices=("none", "mea", "dipa", "dea", "mdea", "other"),
        spellings=MEANS_NONE,
    ),
    _dissolved("h2s_in_water_ppm", "H2S in the water phase; 0 for a dry service"),
    Column("cyanides", "flag", "The sour water holds cyanides", default=False),
    # No steel is under 50 HB: such a number is a Rockwell reading, which would pass for a soft weld.
    Column("hardness_hb", "number", "The hardest weld, Brinell", when_blank=assumed("240"), at_least=50, at_most=1000),
    Column("seamless", "flag", "Seamless pipe or a forging, not rolled plate", default=False),
    Column(
        "steel_sulfur_pct",
        "number",
        "Sulfur in the steel, by weight",
        when_blank=assumed("0.02"),
        at_least=0,
        at_most=1,
    ),
    Column(
        "hydrogen_monitoring",
        "code",
        "How hydrogen charging is watched in service",
        default="none",
        choices=("none", "process", "probes", "process_and_probes"),
        spellings=MEANS_NONE,
    ),
    _dissolved("carbonate_ppm", "Carbonate in the water phase; 0 if there is none"),
    Column(
        "sulfur_exposure",
        "flag",
        "Sulfur compounds reach the metal, in service or in a shutdown",
        when_blank=UNSCREENED,
    ),
    Column(
        "alloy_grade",
        "code",
        "`regular` includes alloys 600 and 800; `type_347` alloys 20 and 625, and overlay. Stabilized: after welding",
        when_blank=assumed("`h_grade`"),
        choices_from=("damage/pascc", "alloy_grade"),
    ),
    Column("downtime_protection", "flag", "Protected from polythionic acid during shutdowns", default=False),
    _dissolved("chloride_ppm", "Chloride in the water phase; 0 if there is none"),
    Column(
        "hf_present",
        "flag",
        "Hydrofluoric acid is present",
        when_blank=f"yes if the fluid or toxic is HF; else {UNSCREENED}",
    ),
)

SUSCEPTIBILITIES = tuple(
    Column(
        mechanism.susceptibility_column,
        "code",
        f"{mechanism.title}: a corrosion engineer's level; `high` where damage has been found",
        when_blank="derived from the service",
        choices=LEVELS,
        spellings=MEANS_NONE,
    )
    for mechanism in MECHANISMS
    if mechanism.takes_susceptibility
)
