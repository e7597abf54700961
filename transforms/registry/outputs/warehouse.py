"""Views of the run history, and roll-ups."""

from transforms.registry.model import COMPONENT_ID, SOURCE_FIELDS, Field, Output

RUN_ID = Field("run_id", "INTEGER", "The published run: 1, 2, 3...")
AS_OF = Field("as_of", "DATE", "The day that the run assessed")
SITE = Field("site", "VARCHAR", "The site")
UNIT = Field("unit", "VARCHAR", "The process unit")
SOURCE_FILE = SOURCE_FIELDS[0]
RISK_LEVEL = Field("risk_level", "VARCHAR", "`low`, `medium`, `medium_high` or `high`")
DF_TOTAL = Field("df_total", "DOUBLE", "The total damage factor")
RISK = Field("risk_m2_per_yr", "DOUBLE", "POF times the consequence area")
DUE_DATE = Field(
    "due_date",
    "DATE",
    "The earliest of the retirement, target and code dates; no later than the as-of date for a wall to verify",
)
COMPONENTS = Field("components", "BIGINT", "The number of components")
OVERDUE = Field("overdue", "BIGINT", "Components whose due date is not after the as-of date")
TOTAL_RISK = Field("risk_m2_per_yr", "DOUBLE", "The sum of the risks that are known; null if none is")

RUNS = Output(
    "runs",
    "One row per published run. The last is the one that the other views show.",
    (
        RUN_ID,
        AS_OF,
        Field("published_at", "TIMESTAMP", "When it was published, in UTC"),
        Field("product_version", "VARCHAR", "The release of rbi-warehouse that made it"),
        Field("settings", "VARCHAR", "The settings with their defaults, and each site's own keys, as JSON"),
        Field("input_fingerprint", "VARCHAR", "SHA-256 over the names and contents of the folder's files"),
        Field("constants_overridden", "VARCHAR", "The constant tables that the folder replaced; null if none"),
        COMPONENTS,
        Field("readings", "BIGINT", "The number of readings stored"),
        Field("accept_shrink", "BOOLEAN", "It was run with --accept-shrink"),
    ),
    key=("run_id",),
    stored=False,
)

RUN_FILES = Output(
    "run_files",
    "One row per published run and file in its folder.",
    (
        RUN_ID,
        SOURCE_FILE,
        Field("size_bytes", "BIGINT", "Its size"),
        Field("sha256", "VARCHAR", "The SHA-256 of its contents"),
    ),
    key=("run_id", "source_file"),
    stored=False,
)

RUN_CHECKS = Output(
    "run_checks",
    "One row per published run and expectation of the publish gate.",
    (
        RUN_ID,
        Field("check_name", "VARCHAR", "The Dagster asset check that it is part of"),
        Field("rule", "VARCHAR", "What must hold, in words"),
        Field("expectation", "VARCHAR", "The Great Expectations type"),
        Field("passed", "BOOLEAN", "False only for a loss that --accept-shrink let through"),
        Field("examined", "BIGINT", "The cells that it judged: those that decide the rule, such as extremes"),
        Field("unexpected", "BIGINT", "Those that broke the rule"),
        Field("detail", "VARCHAR", "The first few that did"),
    ),
    key=("run_id", "rule"),
    stored=False,
)

RISK_HISTORY = Output(
    "risk_history",
    "One row per component and published run. Filter on run_id before summing.",
    (
        RUN_ID,
        AS_OF,
        COMPONENT_ID,
        SITE,
        Field("status", "VARCHAR", "`assessed` or `incomplete`"),
        DF_TOTAL,
        Field("pof_per_yr", "DOUBLE", "The probability of failure"),
        Field("area_m2", "DOUBLE", "The consequence area"),
        RISK,
        RISK_LEVEL,
        Field("financial_risk_per_yr", "DOUBLE", "POF times the financial consequence"),
        DUE_DATE,
        Field("due_reason", "VARCHAR", "Which of those dates it is"),
        Field("action", "VARCHAR", "What the plan asked for"),
    ),
    key=("run_id", "component_id"),
    stored=False,
)


def _before_and_now(field: Field) -> tuple[Field, Field]:
    return Field(f"previous_{field.name}", field.type, f"`{field.name}` in the run before"), field


RISK_CHANGES = Output(
    "risk_changes",
    "One row per component whose risk, damage factor, status, action or due date differs from the run before.",
    (
        COMPONENT_ID,
        SITE,
        *(field for now in (RISK, RISK_LEVEL, DF_TOTAL, DUE_DATE) for field in _before_and_now(now)),
        Field(
            "causes",
            "VARCHAR",
            "`added`; `removed`; any of `new readings`, `new inspection`, `changed register` and `changed settings`, "
            "with commas; or, with none of those, `product version`, `time alone` or `other input`",
        ),
        Field("current_attention", "VARCHAR", "`component_risk.attention`: what its present risk level does not show"),
    ),
    key=("component_id",),
    stored=False,
)

ROLL_UP_FIELDS = (
    COMPONENTS,
    Field("incomplete", "BIGINT", "Components that lack an input"),
    Field("without_risk", "BIGINT", "Components with no area risk. The sums leave them out"),
    Field("high_risk", "BIGINT", "Components whose risk level is `high`"),
    OVERDUE,
    TOTAL_RISK,
    Field("plan_risk_m2_per_yr", "DOUBLE", "That sum at the plan date, with no inspection"),
    Field("financial_risk_per_yr", "DOUBLE", "The sum of the financial risks that are known"),
    Field("next_due_date", "DATE", "The earliest due date"),
)

ATTENTION_COUNTS = (
    Field("to_repair", "BIGINT", "Components whose `attention` is `repair`, whatever their risk level"),
    Field("to_verify", "BIGINT", "Components whose `attention` is `verify`"),
    Field("needing_attention", "BIGINT", "Components with any `attention`"),
)

EQUIPMENT_RISK = Output(
    "equipment_risk",
    "One row per site, unit and piece of equipment: its components, summed.",
    (
        SITE,
        UNIT,
        Field("equipment_id", "VARCHAR", "The vessel, line or tank"),
        *ROLL_UP_FIELDS,
        Field("least_remaining_life_yr", "DOUBLE", "The shortest remaining life of its components"),
        Field("highest_risk_level", "VARCHAR", "The highest risk level of its components"),
        Field("riskiest_component_id", "VARCHAR", "Its component with the highest area risk"),
        *ATTENTION_COUNTS,
        Field("gravest_attention", "VARCHAR", "The gravest `attention` of its components; null if none has one"),
    ),
    key=("site", "unit", "equipment_id"),
    stored=False,
)
UNIT_RISK = Output(
    "unit_risk",
    "One row per site and process unit: its components, summed.",
    (SITE, UNIT, *ROLL_UP_FIELDS, *ATTENTION_COUNTS),
    key=("site", "unit"),
    stored=False,
)
SITE_RISK = Output(
    "site_risk",
    "One row per site: its components, summed.",
    (SITE, *ROLL_UP_FIELDS, *ATTENTION_COUNTS),
    key=("site",),
    stored=False,
)

MATRIX_COUNTS = Output(
    "matrix_counts",
    "One row per cell of the 5x5 matrix, empty or not. A component that lacks a category is in no cell.",
    (
        Field("pof_category", "INTEGER", "The row, 1 to 5"),
        Field("cof_category", "VARCHAR", "The column, A to E"),
        RISK_LEVEL,
        COMPONENTS,
        TOTAL_RISK,
        *ATTENTION_COUNTS,
    ),
    key=("pof_category", "cof_category"),
    stored=False,
)

INSPECTION_BACKLOG = Output(
    "inspection_backlog",
    "One row per site and calendar quarter in which components fall due. Overdue ones stay in their own quarter.",
    (
        SITE,
        Field("quarter_start", "DATE", "The quarter's first day"),
        Field("quarter", "VARCHAR", "The quarter, as 2026-Q3"),
        COMPONENTS,
        OVERDUE,
        Field("repairs", "BIGINT", "Components to repair or replace"),
        Field("risk_based_inspections", "BIGINT", "Components that need a graded inspection to hold a target"),
        TOTAL_RISK,
    ),
    key=("site", "quarter_start"),
    stored=False,
)

DATA_QUALITY = Output(
    "data_quality",
    "One row per file that was read or has a finding.",
    (
        SOURCE_FILE,
        Field("table_names", "VARCHAR", "The input tables that it was read as; null if it was not recognised"),
        Field("rows_read", "BIGINT", "Records read"),
        Field("rows_accepted", "BIGINT", "Records accepted"),
        Field("rows_set_aside", "BIGINT", "Records set aside"),
        Field("rows_without_reading", "BIGINT", "Records that hold a mark such as N/A in place of a thickness"),
        Field("set_aside_pct", "DOUBLE", "Records set aside, of those read"),
        Field("errors", "BIGINT", "Findings of severity `error`"),
        Field("warnings", "BIGINT", "Findings of severity `warning`"),
        Field("main_problem", "VARCHAR", "The code of the commonest error, else of the commonest warning"),
    ),
    key=("source_file",),
    stored=False,
)

HISTORY_VIEWS = (RUNS, RUN_FILES, RUN_CHECKS, RISK_HISTORY, RISK_CHANGES)
ROLL_UPS = (EQUIPMENT_RISK, UNIT_RISK, SITE_RISK, MATRIX_COUNTS, INSPECTION_BACKLOG, DATA_QUALITY)
WAREHOUSE_OUTPUTS: tuple[Output, ...] = (*ROLL_UPS, *HISTORY_VIEWS)
