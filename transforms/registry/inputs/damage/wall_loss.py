"""Columns for thinning, linings, insulation and the CO2 rate."""

from transforms.registry.inputs.damage.service import MEANS_NONE, UNSCREENED, assumed, percentage
from transforms.registry.model import Column

THINNING = (
    Column("cladding_thickness_mm", "number", "Cladding, counted in the nominal thickness", at_least=0, at_most=1000),
    Column(
        "base_metal_rate_mm_yr",
        "number",
        "The corrosion rate once the cladding is gone",
        when_blank=assumed("the measured rate"),
        at_least=0,
        at_most=1000,
    ),
    Column(
        "online_monitoring",
        "code",
        "How corrosion is watched in service; `process` means its key variables",
        default="none",
        choices=("none", "process", "probes", "coupons", "process_and_probes"),
        spellings=MEANS_NONE,
    ),
    Column(
        "corrosion_service",
        "code",
        "What corrodes it, for the monitoring credit. Fast is over 0.9 m/s in sulfuric acid, 6.1 m/s in sour water",
        default="other",
        choices_from=("damage/online_monitoring", "corrosion_service"),
    ),
    Column("tank_welded", "flag", "Tanks: welded, not riveted", default=True),
    Column("api653_maintained", "flag", "Tanks: maintained to API 653", default=True),
    Column(
        "settlement",
        "code",
        "Tank bottom: settlement against the API 653 limits",
        when_blank=assumed("`not_evaluated`"),
        choices=("within", "exceeds", "not_evaluated"),
    ),
    Column("release_barrier", "flag", "Tank bottom: a liner or second floor lies under it", default=False),
)

LINING = (
    Column(
        "lining",
        "code",
        "The inside lining. Organic ones run from `organic_low` (sprayed) to `organic_high` (reinforced)",
        when_blank=UNSCREENED,
        choices=("none",),
        choices_from=("damage/lining_df", "lining"),
        spellings=MEANS_NONE,
    ),
    Column("lining_date", "date", "When it was lined", when_blank="the in-service date"),
    Column(
        "lining_condition",
        "code",
        "`good` is as new, `average` soundly repaired, and `poor` has failed before",
        when_blank=assumed("`poor`"),
        choices=("good", "average", "poor"),
    ),
    Column("lining_monitored", "flag", "A failure of the lining would be noticed in time to shut down", default=False),
)

INSULATION = (
    Column(
        "insulation",
        "code",
        "The outside insulation",
        when_blank="bare, for external corrosion; the other outside mechanisms are `unknown`",
        choices=("none", "foamglass", "perlite", "fiberglass", "mineral_wool", "calcium_silicate", "asbestos", "other"),
        spellings=MEANS_NONE | {"bare": "none", "fibreglass": "fiberglass", "cellular glass": "foamglass"},
    ),
    Column(
        "insulation_condition",
        "code",
        "The state of the insulation and its jacket",
        when_blank=assumed("`average`"),
        choices=("good", "average", "poor"),
    ),
    Column(
        "complexity",
        "code",
        "How many branches and supports pierce the jacket",
        when_blank=assumed("`average`"),
        choices=("low", "average", "high"),
    ),
    Column("chloride_free_insulation", "flag", "The insulation holds no chlorides", default=False),
)

CARBON_DIOXIDE = (
    percentage("co2_mol_pct", "CO2 in the gas, for an estimated corrosion rate", "no such estimate"),
    Column("free_water", "flag", "Liquid water is present, for the CO2 rate", when_blank=assumed("yes")),
    Column(
        "wall_shear_pa",
        "number",
        "The shear stress of the flow on the wall, for the CO2 rate",
        when_blank=assumed("150"),
        at_least=0,
        at_most=1e6,
    ),
    percentage("glycol_pct", "Glycol in the water phase, by weight", "no credit"),
    percentage("inhibitor_efficiency_pct", "The share of the CO2 rate that an inhibitor stops", "no credit"),
)
