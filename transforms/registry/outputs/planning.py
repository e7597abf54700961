"""The plan, the forecast and the inspection options."""

from rbi_core.planning.risk import COF_CATEGORIES
from transforms.registry.model import COMPONENT_ID, NOT_NEGATIVE, Bounds, Field, Output

POF_CATEGORY = Bounds(1, 5)
RISK_LEVELS = ("low", "medium", "medium_high", "high")
PLANNED_GRADES = ("A", "B", "C")

# Columns of component_risk.
RISK_FIELDS: tuple[Field, ...] = (
    Field(
        "pof_per_yr",
        "DOUBLE",
        "Probability of failure: generic failure frequency x FMS x total damage factor",
        NOT_NEGATIVE,
    ),
    Field(
        "risk_m2_per_yr",
        "DOUBLE",
        "Area risk: the probability of failure x `area_m2`. A tank bottom has none",
        NOT_NEGATIVE,
    ),
    Field("financial_risk_per_yr", "DOUBLE", "The probability of failure x `financial_consequence`", NOT_NEGATIVE),
    Field(
        "safety_risk_per_yr", "DOUBLE", "The probability of failure x `safety_consequence`, in injuries", NOT_NEGATIVE
    ),
    Field("pof_category", "INTEGER", "The row of the risk matrix, 1 to 5", POF_CATEGORY),
    Field(
        "cof_category", "VARCHAR", "Its column, A to E: by area, or by money for a tank bottom", choices=COF_CATEGORIES
    ),
    Field("risk_level", "VARCHAR", "That cell's level: `low`, `medium`, `medium_high` or `high`", choices=RISK_LEVELS),
    Field("financial_category", "VARCHAR", "A to E, by `financial_consequence`", choices=COF_CATEGORIES),
    Field(
        "financial_risk_level",
        "VARCHAR",
        "The matrix's level at `pof_category` and `financial_category`",
        choices=RISK_LEVELS,
    ),
    Field("allowed_df", "DOUBLE", "The highest total damage factor that meets every target", NOT_NEGATIVE),
    Field("plan_df_total", "DOUBLE", "The total damage factor at the plan date, with no new inspection", NOT_NEGATIVE),
    Field(
        "plan_pof_per_yr", "DOUBLE", "The probability of failure at the plan date, with no new inspection", NOT_NEGATIVE
    ),
    Field("plan_risk_m2_per_yr", "DOUBLE", "The area risk at the plan date, with no new inspection", NOT_NEGATIVE),
    Field(
        "plan_financial_risk_per_yr",
        "DOUBLE",
        "The financial risk at the plan date, with no new inspection",
        NOT_NEGATIVE,
    ),
    Field(
        "plan_safety_risk_per_yr", "DOUBLE", "The safety risk at the plan date, with no new inspection", NOT_NEGATIVE
    ),
    Field("plan_pof_category", "INTEGER", "`pof_category` at the plan date", POF_CATEGORY),
    Field("plan_risk_level", "VARCHAR", "`risk_level` at the plan date", choices=RISK_LEVELS),
    Field("plan_financial_risk_level", "VARCHAR", "`financial_risk_level` at the plan date", choices=RISK_LEVELS),
)

GRADE_FIELDS = (
    Field(
        "thinning_effectiveness",
        "VARCHAR",
        "The grade of the inspection for thinning; null for none",
        choices=PLANNED_GRADES,
    ),
    Field(
        "external_effectiveness",
        "VARCHAR",
        "The grade of the inspection for external damage; null for none",
        choices=PLANNED_GRADES,
    ),
    Field(
        "cracking_effectiveness",
        "VARCHAR",
        "The grade of the inspection for cracking; null for none",
        choices=PLANNED_GRADES,
    ),
)
DF_AFTER = Field("df_after", "DOUBLE", "The total damage factor at the plan date, with these grades", NOT_NEGATIVE)
RISK_AFTER = Field("risk_after_m2_per_yr", "DOUBLE", "The area risk at the plan date, with these grades", NOT_NEGATIVE)
SCOPE = Field("scope", "VARCHAR", "The method and coverage, as instructions for an inspector")
PLANNED_DATE = Field("planned_date", "DATE", "The due date, held between the as-of date and the plan date")
COST_BASIS = Field(
    "cost_basis",
    "VARCHAR",
    "`owner` if wholly from `inspection_costs`, else `illustrative`",
    choices=("owner", "illustrative"),
)
EQUIPMENT_ID = Field("equipment_id", "VARCHAR", "The vessel, line or tank")
SITE = Field("site", "VARCHAR", "The site")
GRADE = Field("grade", "VARCHAR", "The inspection's effectiveness")

RISK_MATRIX = Output(
    "risk_matrix",
    "One row per cell of the risk matrix that the run used.",
    (
        Field("pof_category", "INTEGER", "The row, 1 to 5", POF_CATEGORY),
        Field("cof_category", "VARCHAR", "The column, A to E", choices=COF_CATEGORIES),
        Field("risk_level", "VARCHAR", "`low`, `medium`, `medium_high` or `high`", choices=RISK_LEVELS),
        Field("highest_pof_per_yr", "DOUBLE", "Where the row ends; null for 5", NOT_NEGATIVE),
        Field("highest_area_m2", "DOUBLE", "Where the column ends; null for E", NOT_NEGATIVE),
    ),
    key=("pof_category", "cof_category"),
)

INSPECTION_PLAN = Output(
    "inspection_plan",
    "One row per component with any due date: when it is due, why, and the least inspection that holds its targets.",
    (
        COMPONENT_ID,
        Field("target_date", "DATE", "The first day, up to the plan date, on which a target is passed"),
        Field(
            "target_basis",
            "VARCHAR",
            "That target: `area`, `financial`, `safety` or `damage_factor`",
            choices=("area", "financial", "safety", "damage_factor"),
        ),
        Field("code_due_date", "DATE", "The earliest reading that API 510, 570 or 653 asks for"),
        Field("retirement_date", "DATE", "The day the governing CML reaches t_min"),
        Field(
            "due_date",
            "DATE",
            "The first of retirement, a risk target, the code interval and, for a wall to verify, the as-of date",
        ),
        Field(
            "due_reason",
            "VARCHAR",
            "`retirement`, `risk_target`, `code_interval` or `verify`",
            choices=("retirement", "risk_target", "code_interval", "verify"),
        ),
        Field("overdue", "BOOLEAN", "The due date is not after the as-of date"),
        Field("repair_by_plan_date", "BOOLEAN", "The retirement date is not after the plan date"),
        Field(
            "action",
            "VARCHAR",
            "`repair_or_replace`, `routine`, `inspect`, `reduce_consequence`, `mitigate` or `inspect_and_reassess`; "
            "null where the risk is not known",
            choices=(
                "repair_or_replace",
                "routine",
                "inspect",
                "reduce_consequence",
                "mitigate",
                "inspect_and_reassess",
            ),
        ),
        *GRADE_FIELDS,
        Field("planned_date", "DATE", "The day on which these grades are taken to be earned; null with none"),
        Field(
            "planned_df_before", "DOUBLE", "The total damage factor on that day, before the inspection", NOT_NEGATIVE
        ),
        Field("planned_df_after", "DOUBLE", "The total damage factor on that day, after it", NOT_NEGATIVE),
        DF_AFTER,
        RISK_AFTER,
        Field(
            "financial_risk_after_per_yr",
            "DOUBLE",
            "The financial risk at the plan date, with these grades",
            NOT_NEGATIVE,
        ),
        Field(
            "safety_risk_after_per_yr", "DOUBLE", "The safety risk at the plan date, with these grades", NOT_NEGATIVE
        ),
        SCOPE,
    ),
    key=("component_id",),
)

FORECAST_CURVES = Output(
    "forecast_curves",
    "One row per component with a damage factor: the compact form of `risk_forecast`.",
    (
        COMPONENT_ID,
        Field("as_of", "DATE", "The first day of the forecast"),
        Field("gff_per_yr", "DOUBLE", "The generic failure frequency", NOT_NEGATIVE),
        Field("df_totals", "DOUBLE[]", "The total damage factor on each day of the forecast", NOT_NEGATIVE),
        Field("planned_df_totals", "DOUBLE[]", "The same with the planned inspection; null with none", NOT_NEGATIVE),
    ),
    key=("component_id",),
    public=False,
)

RISK_FORECAST = Output(
    "risk_forecast",
    "One row per component with a damage factor, and year: its risk if nothing is done.",
    (
        COMPONENT_ID,
        Field("date", "DATE", "The as-of date, each year after it, and the plan date"),
        Field("df_total", "DOUBLE", "The total damage factor on that day"),
        Field("planned_df_total", "DOUBLE", "The same if the planned inspection is done; null with none planned"),
        Field("pof_per_yr", "DOUBLE", "The probability of failure on that day"),
        Field("risk_m2_per_yr", "DOUBLE", "The area risk on that day"),
        Field("financial_risk_per_yr", "DOUBLE", "The financial risk on that day"),
        Field("safety_risk_per_yr", "DOUBLE", "The safety risk on that day"),
    ),
    key=("component_id", "date"),
    stored=False,
)

OPTION_LISTS = Output(
    "option_lists",
    "One row per component whose area risk an inspection would lower: the compact form of `inspection_options`.",
    (
        COMPONENT_ID,
        PLANNED_DATE,
        Field("thinning_scheme", "VARCHAR", "The grading scheme that words its thinning inspection"),
        Field("external_scheme", "VARCHAR", "The grading scheme that words its external inspection"),
        Field("cracking_scheme", "VARCHAR", "The grading scheme that words its cracking inspection"),
        Field("grades", "VARCHAR[]", "Each option's thinning, external and cracking grades, such as `A-C`"),
        Field(
            "df_totals", "DOUBLE[]", "The total damage factor that each option leaves at the plan date", NOT_NEGATIVE
        ),
    ),
    key=("component_id",),
    public=False,
)

GRADE_WORDING = Output(
    "grade_wording",
    "One row per grading scheme and grade: the sentence that describes such an inspection.",
    (Field("scheme", "VARCHAR", "The grading scheme"), GRADE, Field("wording", "VARCHAR", "The sentence")),
    key=("scheme", "grade"),
    public=False,
)

INSPECTION_PRICES = Output(
    "inspection_prices",
    "One row per site, component type, family and grade: the price that `inspection_options` uses.",
    (
        SITE,
        Field("component_type", "VARCHAR", "The API 581 component type"),
        Field(
            "family", "VARCHAR", "`thinning`, `external` or `cracking`", choices=("thinning", "external", "cracking")
        ),
        GRADE,
        Field("cost", "DOUBLE", "The price for one component", NOT_NEGATIVE),
        COST_BASIS,
    ),
    key=("site", "component_type", "family", "grade"),
)

ACCESS_PRICES = Output(
    "access_prices",
    "One row per equipment in `access_costs`: what `rbi optimise` pays, once, to reach it.",
    (EQUIPMENT_ID, Field("access_cost", "DOUBLE", "The price of access", NOT_NEGATIVE)),
    key=("equipment_id",),
)

INSPECTION_OPTIONS = Output(
    "inspection_options",
    "One row per component and inspection that would lower its area risk. A component's options are alternatives: "
    "do not add them up. A component at or below t_min has none, since it needs repair.",
    (
        COMPONENT_ID,
        Field("option_id", "VARCHAR", "Names the option within its component, such as `thinning A + external C`"),
        *GRADE_FIELDS,
        Field("cost", "DOUBLE", "The sum of its grades' prices, without access"),
        COST_BASIS,
        Field("risk_reduction_m2_per_yr", "DOUBLE", "How far it lowers the area risk at the plan date"),
        RISK_AFTER,
        DF_AFTER,
        Field("meets_targets", "BOOLEAN", "Every target is met at the plan date"),
        PLANNED_DATE,
        EQUIPMENT_ID,
        SITE,
        SCOPE,
    ),
    key=("component_id", "option_id"),
    stored=False,
)

PLANNING_OUTPUTS: tuple[Output, ...] = (
    RISK_MATRIX,
    INSPECTION_PLAN,
    FORECAST_CURVES,
    RISK_FORECAST,
    OPTION_LISTS,
    GRADE_WORDING,
    INSPECTION_PRICES,
    ACCESS_PRICES,
    INSPECTION_OPTIONS,
)
