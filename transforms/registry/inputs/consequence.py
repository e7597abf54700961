"""Register columns for toxic, financial and environmental consequence."""

from transforms.registry.model import Column

FROM_SETTINGS = "the key in rbi.toml"
# For numbers with no natural limit. Beyond it lie codes for no value, such as 1.8e308, which overflow a result.
LARGEST = 1e15


def _share(name: str, meaning: str, when_blank: str) -> Column:
    return Column(name, "number", meaning, when_blank=when_blank, at_least=0, at_most=100)


TOXICS = (
    Column("toxic", "code", "A toxic that the fluid carries", choices_from=("consequence/toxic", "toxic")),
    _share(
        "toxic_mass_pct",
        "The share of `toxic` in the stream, by mass; or, without one, of a `fluid` that is itself toxic",
        "100, with a warning unless the toxic is the fluid",
    ),
)

COSTS = (
    Column(
        "population_density_per_m2",
        "number",
        "People near the component, averaged over day and night",
        when_blank=FROM_SETTINGS,
        at_least=0,
        at_most=LARGEST,
        fixed_unit=True,
    ),
    Column(
        "production_cost_per_day",
        "number",
        "The price of a day without this component",
        when_blank=FROM_SETTINGS,
        at_least=0,
        at_most=LARGEST,
        fixed_unit=True,
    ),
    Column(
        "cost_material",
        "code",
        "The material that sets the repair cost",
        when_blank="by `material_class`, else `carbon_steel`, with a warning unless the class is carbon steel",
        choices_from=("consequence/material_costs", "cost_material"),
    ),
    Column(
        "outage_multiplier",
        "number",
        "Scales the outage to repair it: 0 for a spared item",
        default=1.0,
        at_least=0,
        at_most=LARGEST,
    ),
)

TANK_SPILLS = (
    Column(
        "environmental_sensitivity",
        "code",
        "Tanks: how dear the surroundings are to clean up",
        when_blank=f"{FROM_SETTINGS}, else `medium` with a warning",
        choices=("low", "medium", "high"),
    ),
    _share("dike_escape_pct", "Tanks: how much of a spill gets past the dike; 100 if there is none", FROM_SETTINGS),
    _share(
        "spill_onsite_pct",
        "Tanks: of what leaves the dike, the share that stays on site",
        f"{FROM_SETTINGS}, else 0 with a warning",
    ),
    _share(
        "spill_offsite_pct",
        "Tanks: of what leaves the site, the share that stays on land. The rest reaches water",
        f"{FROM_SETTINGS}, else 0 with a warning",
    ),
    Column(
        "soil_type",
        "code",
        "Tank bottom: what lies under the floor",
        when_blank=FROM_SETTINGS,
        choices_from=("consequence/soils", "soil_type"),
    ),
    Column(
        "groundwater_depth_m",
        "number",
        "Tank bottom: the depth of the groundwater below the floor",
        when_blank=FROM_SETTINGS,
        at_least=0,
        at_most=LARGEST,
    ),
    Column(
        "viscosity_pa_s",
        "number",
        "Tank bottom: the dynamic viscosity of the contents",
        when_blank="that listed for the fluid, else water's with a warning",
        at_least=0,
        at_most=LARGEST,
    ),
)

CONSEQUENCE_COLUMNS: tuple[Column, ...] = (*TOXICS, *COSTS, *TANK_SPILLS)
