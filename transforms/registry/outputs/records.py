"""The inputs as understood, and the findings."""

from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.inputs.inspections import INSPECTIONS
from transforms.registry.inputs.thickness import THICKNESS
from transforms.registry.model import (
    COMPONENT_ID,
    NOT_NEGATIVE,
    SOURCE_FIELDS,
    Field,
    Kind,
    Output,
    SqlType,
    Table,
)

SQL_TYPES: dict[Kind, SqlType] = {"number": "DOUBLE", "integer": "INTEGER", "date": "DATE", "flag": "BOOLEAN"}
EXTRA = Field("extra", "VARCHAR", "The row's unknown columns, as JSON")


def input_fields(table: Table) -> tuple[Field, ...]:
    """Codes that an owner's constants can extend are left open."""
    return tuple(
        Field(
            column.name,
            SQL_TYPES.get(column.kind, "VARCHAR"),
            column.meaning,
            column.bounds if column.kind in ("number", "integer") else None,
            () if column.choices_from else column.choices,
        )
        for column in table.columns
    )


REGISTER = Output(
    "register",
    "One row per component in the register, as understood and completed, in SI. See also `filled_cells`.",
    (
        *input_fields(COMPONENTS),
        EXTRA,
        Field("faulty", "VARCHAR[]", "The columns whose cells were missing, unreadable, impossible or in conflict"),
        *SOURCE_FIELDS,
    ),
    key=("component_id",),
)

FILLED_CELLS = Output(
    "filled_cells",
    "One row per register cell that was blank and took a value. A built-in one is listed only if it warned.",
    (
        COMPONENT_ID,
        Field("register_column", "VARCHAR", "The column, by its name in `register`"),
        Field(
            "origin",
            "VARCHAR",
            "`sheet`, `equipment`, `defaults`, `derived`, `implied`, `site_key` or `built_in`",
            choices=("sheet", "equipment", "defaults", "derived", "implied", "site_key", "built_in"),
        ),
        Field("value", "VARCHAR", "The value that it took, in SI"),
        Field("source_file", "VARCHAR", "The file of the row that gave it, if a row did"),
        Field("source_sheet", "VARCHAR", "That row's sheet, for a workbook"),
        Field("source_row", "INTEGER", "That row, as an editor numbers it", NOT_NEGATIVE),
    ),
    key=("component_id", "register_column"),
)

REGISTER_GAPS = Output(
    "register_gaps",
    "One row per register cell that keeps its component incomplete.",
    (
        COMPONENT_ID,
        Field("column_name", "VARCHAR", "The column"),
        Field("is_blank", "BOOLEAN", "Another sheet can give it. A faulty cell must be mended where it stands"),
    ),
    key=("component_id", "column_name"),
    public=False,
)

INSPECTION_HISTORY = Output(
    "inspection_history",
    "One row per inspection and mechanism, as understood.",
    (
        *input_fields(INSPECTIONS),
        Field("in_period", "BOOLEAN", "It lies from the in-service date to the as-of date, so it can earn credit"),
        Field("credited_grade", "VARCHAR", "The grade that the damage factor counts; null if the record earns nothing"),
        EXTRA,
        *SOURCE_FIELDS,
    ),
    key=("component_id", "date", "mechanism"),
)

CML_KEY = Field("cml_key", "BIGINT", "Joins a reading to its CML, within one run", NOT_NEGATIVE)
SOURCE_KEY = Field("source_key", "BIGINT", "Joins a reading to its file and sheet, within one run", NOT_NEGATIVE)
CML_ID = Field("cml_id", "VARCHAR", "The condition monitoring location")
READING_FIELDS = (
    Field("point", "VARCHAR", "The point within the CML"),
    Field("date", "DATE", "The day of the reading"),
    Field(
        "thickness_mm",
        "DOUBLE",
        "The measured wall, reduced if the steel was hot",
        THICKNESS.column("thickness_mm").bounds,
    ),
    Field("used", "BOOLEAN", "It is dated within service and by the as-of date, and is neither excluded nor set aside"),
    Field(
        "status",
        "VARCHAR",
        "`renewed`, `verified` or `excluded`, if the file says so",
        choices=THICKNESS.column("status").choices,
    ),
    Field(
        "nominal_thickness_mm",
        "DOUBLE",
        "The CML's nominal wall, if this row gives one",
        THICKNESS.column("nominal_thickness_mm").bounds,
    ),
    Field(
        "t_min_mm", "DOUBLE", "The CML's least wall allowed, if this row gives one", THICKNESS.column("t_min_mm").bounds
    ),
    EXTRA,
    Field(
        "metal_temperature_when_read_c",
        "DOUBLE",
        "The steel's temperature, if this row gives one",
        THICKNESS.column("metal_temperature_when_read_c").bounds,
    ),
    Field(
        "as_read_mm",
        "DOUBLE",
        "The reading as it came, before any reduction for hot steel",
        THICKNESS.column("thickness_mm").bounds,
    ),
)

# Millions of readings are stored on integer keys; the `readings` view puts the names back.
READING_STORES = (
    Output("cml_names", "One row per CML.", (CML_KEY, COMPONENT_ID, CML_ID), key=("cml_key",), public=False),
    Output("reading_sources", "One row per sheet of readings.", (SOURCE_KEY, *SOURCE_FIELDS[:2]), public=False),
    Output(
        "reading_values", "One row per reading.", (CML_KEY, *READING_FIELDS, SOURCE_KEY, SOURCE_FIELDS[2]), public=False
    ),
)

READINGS = Output(
    "readings",
    "One row per reading, in use or not. A row with a missing or unreadable cell is in `findings` instead.",
    (COMPONENT_ID, CML_ID, *READING_FIELDS, *SOURCE_FIELDS),
    stored=False,
)

FINDINGS = Output(
    "findings",
    "One row per problem in the input.",
    (
        Field(
            "severity",
            "VARCHAR",
            "`error`: the row or cell was set aside. `warning`: it was used",
            choices=("error", "warning"),
        ),
        Field("code", "VARCHAR", "The kind of problem"),
        *SOURCE_FIELDS,
        Field("source_column", "VARCHAR", "The column, by its header in the file if it has one"),
        Field("value", "VARCHAR", "The value at fault"),
        COMPONENT_ID,
        Field("record_id", "VARCHAR", "For a safety study: the scenario, SIF, tag, process unit, tree or item"),
        Field("message", "VARCHAR", "What is wrong, and how to mend it"),
    ),
)

INPUT_SHEETS = Output(
    "input_sheets",
    "One row per table read from a file or sheet. Rows read = accepted + set aside + without a reading.",
    (
        *SOURCE_FIELDS[:2],
        Field("table_name", "VARCHAR", "The input table that it was read as"),
        Field("rows_read", "BIGINT", "Records read; each cell of a grid or wide layout is one", NOT_NEGATIVE),
        Field("rows_accepted", "BIGINT", "Records accepted", NOT_NEGATIVE),
        Field("rows_set_aside", "BIGINT", "Records set aside, each with a finding of severity `error`", NOT_NEGATIVE),
        Field(
            "rows_without_reading",
            "BIGINT",
            "Records that hold a mark such as N/A in place of a thickness",
            NOT_NEGATIVE,
        ),
    ),
)

RECORD_OUTPUTS = (
    REGISTER,
    FILLED_CELLS,
    REGISTER_GAPS,
    INSPECTION_HISTORY,
    *READING_STORES,
    READINGS,
    FINDINGS,
    INPUT_SHEETS,
)
