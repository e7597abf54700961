"""Release cases, and the areas and costs of a component."""

from transforms.registry.model import COMPONENT_ID, Field, Output

EFFECT_AREAS = (
    Field("area_damage_m2", "DOUBLE", "The area in which fire or explosion damages plant. Null for a tank bottom"),
    Field("area_injury_flammable_m2", "DOUBLE", "The area in which fire or explosion injures people"),
    Field("area_injury_toxic_m2", "DOUBLE", "The area in which a toxic cloud injures people"),
    Field("area_injury_nonflammable_m2", "DOUBLE", "The area in which steam, acid or caustic injures people"),
    Field("area_injury_m2", "DOUBLE", "The largest of the three injury areas"),
)

RELEASE_CASES = Output(
    "release_cases",
    "One row per component and hole whose frequency is above 0: what leaks, and the areas that it harms.",
    (
        COMPONENT_ID,
        Field("hole", "VARCHAR", "`small`, `medium`, `large` or `rupture`"),
        Field("release_rate_kg_s", "DOUBLE", "The initial rate, before the credit for detection and isolation"),
        Field("released_mass_kg", "DOUBLE", "The mass that is out when the leak ends"),
        Field("release_type", "VARCHAR", "`continuous` or `instantaneous`"),
        *EFFECT_AREAS,
    ),
    key=("component_id", "hole"),
)

CONSEQUENCE_OUTPUTS: tuple[Output, ...] = (RELEASE_CASES,)

# Columns of component_risk.
CONSEQUENCE_FIELDS: tuple[Field, ...] = (
    *EFFECT_AREAS,
    Field("area_m2", "DOUBLE", "The consequence area: the larger of the damage and injury areas, as means over holes"),
    Field("safety_consequence", "DOUBLE", "People injured by a failure: the injury area times the population density"),
    Field("cost_repair", "DOUBLE", "The cost of repairing the component. Every cost is null if no price is given"),
    Field("cost_surroundings", "DOUBLE", "The cost of the plant within the damage area"),
    Field("cost_outage", "DOUBLE", "The production lost during the outage"),
    Field("cost_injury", "DOUBLE", "The cost of the injuries"),
    Field("cost_environment", "DOUBLE", "The cost of cleaning up the spill"),
    Field("outage_days", "DOUBLE", "The days to repair the component and rebuild the plant around it"),
    Field("financial_consequence", "DOUBLE", "The cost of a failure: the sum of the five costs, in your currency"),
)
