"""The columns of each sheet."""

from dataclasses import dataclass
from typing import Literal

from pipelines.documents.display_units import display_unit

Kind = Literal["text", "prose", "code", "date", "wall", "rate", "years", "risk", "whole"]

# Intake passes over a sheet whose first cell starts so, and over a column whose header starts with `Ref:`.
FOR_REFERENCE = "For reference"


@dataclass(frozen=True)
class SheetColumn:
    """`name` is the query's column, whose ending gives the unit. `width` is in characters. An entry is left blank."""

    label: str
    name: str
    kind: Kind
    width: float
    is_entry: bool = False
    choices: tuple[str, ...] = ()

    def header(self, us_units: bool) -> str:
        unit = display_unit(self.name)
        return f"{self.label} ({unit.us if us_units else unit.si})" if unit else self.label


@dataclass(frozen=True)
class Layout:
    name: str
    title: str
    help: str
    columns: tuple[SheetColumn, ...]


COMPONENT = SheetColumn("Component", "component_id", "prose", 20)
PLACE = SheetColumn("Site / unit", "place", "prose", 22)

DUE_LIST = Layout(
    "Due list",
    f"{FOR_REFERENCE}: due list",
    "Every component: walls to repair or verify first, then the overdue, those with no date, and the rest by due date. "
    "A blank figure is not known, never zero.",
    (
        COMPONENT,
        SheetColumn("Site / unit", "place", "prose", 13),
        SheetColumn("When", "timing", "text", 10),
        SheetColumn("Due date", "due_date", "date", 10),
        SheetColumn("Due for", "due_reason", "code", 13),
        SheetColumn("Action", "action", "code", 12),
        SheetColumn("Risk level", "risk_level", "code", 12),
        SheetColumn("Attention", "attention", "code", 11),
        SheetColumn("Area risk", "risk_m2_per_yr", "risk", 8),
        SheetColumn("Financial risk per year", "financial_risk_per_yr", "risk", 9),
        SheetColumn("Scope", "scope", "prose", 58),
        SheetColumn("Doubts", "doubts", "prose", 22),
    ),
)

CML_STATUS = Layout(
    "CML status",
    f"{FOR_REFERENCE}: CML status",
    "CMLs with no date first, then by due date. Life counts from the last reading.",
    (
        COMPONENT,
        PLACE,
        SheetColumn("CML", "cml_id", "prose", 10),
        SheetColumn("Last read", "last_date", "date", 10),
        SheetColumn("Last wall", "last_thickness_mm", "wall", 9),
        SheetColumn("t-min", "t_min_mm", "wall", 9),
        SheetColumn("Long-term rate", "long_term_rate_mm_yr", "rate", 12),
        SheetColumn("Short-term rate", "short_term_rate_mm_yr", "rate", 12),
        SheetColumn("Governing rate", "rate_mm_yr", "rate", 12),
        SheetColumn("Basis", "rate_basis", "code", 11),
        SheetColumn("Life (years)", "remaining_life_yr", "years", 9),
        SheetColumn("Retirement", "retirement_date", "date", 12),
        SheetColumn("Code due", "code_due_date", "date", 10),
    ),
)

FINDINGS = Layout(
    "Findings",
    f"{FOR_REFERENCE}: findings in the input",
    "By cause, worst first. An error set its row or cell aside; a warning did not.",
    (
        SheetColumn("Severity", "severity", "code", 10),
        SheetColumn("Kind", "code", "code", 16),
        SheetColumn("About", "subject", "prose", 18),
        SheetColumn("File", "source_file", "prose", 22),
        SheetColumn("Sheet", "source_sheet", "prose", 12),
        SheetColumn("Row", "source_row", "whole", 8),
        SheetColumn("Column", "source_column", "prose", 18),
        SheetColumn("Value", "value", "prose", 12),
        SheetColumn("What is wrong, and how to mend it", "message", "prose", 64),
    ),
)

CAMPAIGN = Layout(
    "Thickness next campaign",
    "Next campaign",
    "Fill in the shaded cells and leave the rest blank. For more points on a CML, copy its row. "
    "Then save this workbook in the input folder.",
    (
        SheetColumn("Component ID", "component_id", "prose", 26),
        SheetColumn("CML ID", "cml_id", "prose", 10),
        SheetColumn("Date", "date", "date", 13, is_entry=True),
        SheetColumn("Thickness", "thickness_mm", "wall", 12, is_entry=True),
        SheetColumn("Point", "point", "text", 9, is_entry=True),
        SheetColumn("Status", "status", "text", 11, is_entry=True, choices=("renewed", "verified", "excluded")),
        SheetColumn("Ref: site / unit", "place", "prose", 24),
        SheetColumn("Ref: last read", "last_date", "date", 10),
        SheetColumn("Ref: last wall", "last_thickness_mm", "wall", 11),
        SheetColumn("Ref: t-min", "t_min_mm", "wall", 11),
        SheetColumn("Ref: due by", "due_date", "date", 10),
    ),
)
