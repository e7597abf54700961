"""Damage factors and screening."""

from transforms.registry.model import COMPONENT_ID, NOT_NEGATIVE, Field, Output

MECHANISM = Field("mechanism", "VARCHAR", "The damage mechanism")
RESULT = Field(
    "result",
    "VARCHAR",
    "`applies`, `does_not_apply` or `unknown`. Unknown adds nothing, and is not safe",
    choices=("applies", "does_not_apply", "unknown"),
)
REASON = Field("reason", "VARCHAR", "The register column that decided it; for `unknown`, every one that is wanted")

DAMAGE_OUTPUTS: tuple[Output, ...] = (
    Output(
        "damage_factors",
        "One row per component and mechanism that applies, before the mechanisms are combined.",
        (
            COMPONENT_ID,
            MECHANISM,
            Field("df", "DOUBLE", "The damage factor at the as-of date", NOT_NEGATIVE),
            Field("plan_df", "DOUBLE", "The damage factor at the plan date, with no new inspection", NOT_NEGATIVE),
        ),
        key=("component_id", "mechanism"),
    ),
    # A row for each component and mechanism would be millions; the views below unfold these two tables.
    Output(
        "component_verdicts",
        "One row per component in the register.",
        (COMPONENT_ID, Field("verdicts", "VARCHAR", "The number of each mechanism's verdict, separated by spaces")),
        key=("component_id",),
        public=False,
    ),
    Output(
        "screening_verdicts",
        "What each verdict means. A fleet that is assessed in batches repeats rows.",
        (
            Field("verdict", "INTEGER", "The verdict's number", NOT_NEGATIVE),
            MECHANISM,
            RESULT,
            REASON,
            Field("blank_columns", "VARCHAR", "For `unknown`: the columns that are wanted, separated by commas"),
        ),
        public=False,
    ),
    Output(
        "mechanism_screening",
        "One row per component in the register and damage mechanism.",
        (COMPONENT_ID, MECHANISM, RESULT, REASON),
        key=("component_id", "mechanism"),
        stored=False,
    ),
    Output(
        "unknown_mechanism_columns",
        "One row per register column whose blank or faulty cells leave mechanisms unknown, the most useful first.",
        (
            Field("register_column", "VARCHAR", "The column to fill in"),
            Field("components", "BIGINT", "Components for which it is wanted"),
            Field("unknown_screenings", "BIGINT", "Unknown rows of mechanism_screening that it bears on"),
            Field("settled_alone", "BIGINT", "Those of them that want no other column"),
            Field("mechanisms", "VARCHAR", "The mechanisms that it bears on"),
        ),
        key=("register_column",),
        stored=False,
    ),
)

# Columns of component_risk.
DAMAGE_FIELDS: tuple[Field, ...] = (
    Field("df_thinning", "DOUBLE", "The thinning damage factor, or the lining's if that is smaller", NOT_NEGATIVE),
    Field(
        "df_external",
        "DOUBLE",
        "The largest factor for corrosion or cracking from outside, bare or insulated",
        NOT_NEGATIVE,
    ),
    Field("df_cracking", "DOUBLE", "The largest factor for cracking from inside", NOT_NEGATIVE),
    Field("df_htha", "DOUBLE", "The factor for high-temperature hydrogen attack", NOT_NEGATIVE),
    Field("df_brittle", "DOUBLE", "The factor for brittle fracture and embrittlement", NOT_NEGATIVE),
    Field("df_fatigue", "DOUBLE", "The factor for piping fatigue", NOT_NEGATIVE),
    Field("df_total", "DOUBLE", "The total damage factor at the as-of date", NOT_NEGATIVE),
    Field(
        "mechanisms_unknown",
        "INTEGER",
        "Mechanisms that could not be screened. They add nothing to the total",
        NOT_NEGATIVE,
    ),
)
