"""Release cases, and the areas and costs of a component."""

from rbi_core.consequence.holes import HOLES
from transforms.registry.model import COMPONENT_ID, NOT_NEGATIVE, Field, Output

EFFECT_AREAS = (
    Field(
        "area_damage_m2",
        "DOUBLE",
        "The area in which fire or explosion damages plant. Null for a tank bottom",
        NOT_NEGATIVE,
    ),
    Field("area_injury_flammable_m2", "DOUBLE", "The area in which fire or explosion injures people", NOT_NEGATIVE),
    Field("area_injury_toxic_m2", "DOUBLE", "The area in which a toxic cloud injures people", NOT_NEGATIVE),
    Field(
        "area_injury_nonflammable_m2", "DOUBLE", "The area in which steam, acid or caustic injures people", NOT_NEGATIVE
    ),
    Field("area_injury_m2", "DOUBLE", "The largest of the three injury areas", NOT_NEGATIVE),
)

RELEASE_CASES = Output(
    "release_cases",
    "One row per component and hole whose frequency is above 0: what leaks, and the areas that it harms.",
    (
        COMPONENT_ID,
        Field(
            "hole",
            "VARCHAR",
            "`small`, `medium`, `large` or `rupture`",
            choices=HOLES,
        ),
        Field(
            "release_rate_kg_s",
            "DOUBLE",
            "The initial rate, before the credit for detection and isolation",
            NOT_NEGATIVE,
        ),
        Field("released_mass_kg", "DOUBLE", "The mass that is out when the leak ends", NOT_NEGATIVE),
        Field("release_type", "VARCHAR", "`continuous` or `instantaneous`", choices=("continuous", "instantaneous")),
        *EFFECT_AREAS,
    ),
    key=("component_id", "hole"),
)

CONSEQUENCE_OUTPUTS: tuple[Output, ...] = (RELEASE_CASES,)

# Columns of component_risk.
CONSEQUENCE_FIELDS: tuple[Field, ...] = (
    *EFFECT_AREAS,
    Field(
        "area_m2",
        "DOUBLE",
        "The consequence area: the larger of the damage and injury areas, as means over holes",
        NOT_NEGATIVE,
    ),
    Field(
        "safety_consequence",
        "DOUBLE",
        "People injured by a failure: the injury area times the population density",
        NOT_NEGATIVE,
    ),
    Field(
        "cost_repair",
        "DOUBLE",
        "The cost of repairing the component. Every cost is null if no price is given",
        NOT_NEGATIVE,
    ),
    Field("cost_surroundings", "DOUBLE", "The cost of the plant within the damage area", NOT_NEGATIVE),
    Field("cost_outage", "DOUBLE", "The production lost during the outage", NOT_NEGATIVE),
    Field("cost_injury", "DOUBLE", "The cost of the injuries", NOT_NEGATIVE),
    Field("cost_environment", "DOUBLE", "The cost of cleaning up the spill", NOT_NEGATIVE),
    Field("outage_days", "DOUBLE", "The days to repair the component and rebuild the plant around it", NOT_NEGATIVE),
    Field(
        "financial_consequence",
        "DOUBLE",
        "The cost of a failure: the sum of the five costs, in your currency",
        NOT_NEGATIVE,
    ),
)
