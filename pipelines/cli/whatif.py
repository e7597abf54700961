"""A what-if's results, for the terminal."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import polars as pl

from pipelines.cli.terminal import action_in_words, counted, printable, table_lines
from rbi_core.workings import shown
from transforms.findings.causes import CAUSE_RANK
from transforms.whatif import Comparison
from transforms.whatif.compare import differs

# Up to this many components are shown in full, and up to LISTED one to a line.
DETAILED = 3
LISTED = 15
LABELS = {
    "status": "Status",
    "t_min_mm": "t_min, mm",
    "rate_mm_yr": "Corrosion rate, mm/yr",
    "remaining_life_yr": "Remaining life, yr",
    "df_total": "Total damage factor",
    "pof_per_yr": "POF, per yr",
    "area_m2": "Consequence area, m2",
    "risk_m2_per_yr": "Risk, m2/yr",
    "financial_risk_per_yr": "Financial risk, per yr",
    "safety_risk_per_yr": "Safety risk, injuries/yr",
    "risk_level": "Risk level",
    "attention": "Attention",
    "plan_risk_m2_per_yr": "Risk at the plan date, m2/yr",
    "target_date": "Target date",
    "code_due_date": "Code due date",
    "retirement_date": "Retirement date",
    "due_date": "Due date",
    "due_reason": "Due because of",
    "action": "Action",
}
WHEN = ("before", "after")


def comparison_lines(comparison: Comparison, as_of: date) -> Iterator[str]:
    rows = comparison.rows
    chosen, changed = rows.filter("chosen"), rows.filter("changed")
    yield f"What if, as of {as_of}: {counted(chosen.height, 'component')} chosen, {chosen['changed'].sum():,} changed."
    for column, value in comparison.values.items():
        yield printable(f"Read as {column} = {'blank' if value is None else shown(value)}")
    if others := rows.height - chosen.height:
        yield f"Also changed, by sharing an inventory group with them: {counted(others, 'component')}."
    if chosen.height <= DETAILED:
        for row in chosen.iter_slices(1):
            yield from _in_full(row)
        yield from _one_to_a_line(changed.filter(~pl.col("chosen")))
    else:
        yield from _one_to_a_line(changed)
    if rows.height > 1:
        yield from _totals(rows)
    yield ""
    if changed.is_empty():
        yield (
            "Nothing changes. A given value beats a derived one (t_min beats design pressure, readings beat an "
            "estimated rate, a cell beats a setting), and an inspection counts only for a mechanism that applies."
        )
    yield from _new_findings(comparison.findings)
    yield "Nothing was published, and no input file was changed."


def _in_full(row: pl.DataFrame) -> Iterator[str]:
    values = _in_words(row.row(0, named=True))
    moved = row.select(differs(name, row.schema[f"{name}_before"]).alias(name) for name in LABELS).row(0, named=True)
    table = [
        (label, _text(values[f"{name}_before"]), _text(values[f"{name}_after"]), "changed" if moved[name] else "")
        for name, label in LABELS.items()
        if any(values[f"{name}_{when}"] is not None for when in WHEN)
    ]
    yield ""
    yield from table_lines((values["component_id"], *WHEN, ""), table)
    for label, name in (("Incomplete", "reason"), ("Scope", "scope")):
        if values[f"{name}_after"]:
            yield printable(f"{label}, after: {values[f'{name}_after']}")


def _one_to_a_line(rows: pl.DataFrame) -> Iterator[str]:
    if rows.is_empty():
        return
    pairs = [f"{name}_{when}" for name in ("risk_m2_per_yr", "attention", "due_date", "action") for when in WHEN]
    header = ("component", "risk, m2/yr", "after", "attention", "after", "due date", "after", "action", "after")
    listed = map(_in_words, rows.head(LISTED).to_dicts())
    yield ""
    yield from table_lines(header, [[row[name] for name in ("component_id", *pairs)] for row in listed], figures=4)
    if rows.height > LISTED:
        yield f"... and {rows.height - LISTED:,} more, whose risk moves less. --out FILE.csv lists them all."


def _totals(rows: pl.DataFrame) -> Iterator[str]:
    """A risk that is lost on one side must not look like a risk that fell, so a sum needs both sides."""
    table: list[tuple[str, ...]] = []
    for name in ("risk_m2_per_yr", "plan_risk_m2_per_yr", "financial_risk_per_yr"):
        both = rows.select(f"{name}_{when}" for when in WHEN).drop_nulls()
        if not both.is_empty():
            which = "" if both.height == rows.height else f" (the {both.height:,} with one before and after)"
            table.append((LABELS[name] + which, *map(_text, both.sum().row(0))))
    for label, attention in (("To repair", "repair"), ("To verify", "verify")):
        table.append((label, *(f"{(rows[f'attention_{when}'] == attention).sum():,}" for when in WHEN)))
    table.append(("Overdue", *(f"{rows[f'overdue_{when}'].sum():,}" for when in WHEN)))
    table.append(("No due date", *(f"{rows[f'due_date_{when}'].null_count():,}" for when in WHEN)))
    table.append(("Incomplete", *(f"{(rows[f'status_{when}'] == 'incomplete').sum():,}" for when in WHEN)))
    yield ""
    yield from table_lines((f"All {rows.height:,} together", *WHEN), table)


def _new_findings(findings: pl.DataFrame) -> Iterator[str]:
    kinds = findings.group_by("severity", "code", "source_column", maintain_order=True).agg(
        pl.col("component_id").n_unique(), pl.col("message").first()
    )
    worst_first = kinds.sort(CAUSE_RANK, "component_id", descending=[False, True], maintain_order=True)
    for severity, _, _, components, message in worst_first.iter_rows():
        yield printable(f"New {severity}, on {counted(components, 'component')}: {message}")


def _in_words(row: dict[str, Any]) -> dict[str, Any]:
    return row | {
        f"action_{when}": action_in_words(row[f"action_{when}"], row[f"overdue_{when}"], row[f"attention_{when}"])
        for when in WHEN
    }


def _text(value: object) -> str:
    return "-" if value is None else shown(value)
