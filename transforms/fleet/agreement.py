"""Rows that speak of one component. A cell on which they disagree is faulty in all of them."""

import polars as pl

from rbi_core.doubts import is_faulty
from rbi_core.steel import steel_key
from transforms.findings.rows import all_findings, findings_for
from transforms.fleet.filling import CELLS, with_faults
from transforms.registry.ids import match_key
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SHEET, SOURCE
from transforms.registry.units import ROUNDING


def agreed_rows(rows: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """One row for each `match` and sheet, in the order of their sources, and the findings."""
    rows = rows.sort(SOURCE)
    in_sheet = ["match", *SHEET]
    is_repeated = rows.select(pl.struct(in_sheet).is_duplicated()).to_series()
    findings = []
    if is_repeated.any():
        repeated = rows.filter(is_repeated)
        names = _given(repeated)
        shared_faults = {name: is_faulty(name).any().over(in_sheet) for name in names}
        repeated, found = _without_conflicts(repeated, {name: _is_retyped(name) for name in names}, in_sheet)
        merged = with_faults(repeated, shared_faults).filter(pl.struct(in_sheet).is_first_distinct())
        rows = pl.concat([rows.filter(~is_repeated), merged]).sort(SOURCE)
        findings.append(found)
    if rows["match"].is_duplicated().any():
        tests = {name: _is_contradicted(name, rows.schema[name]) for name in _given(rows)}
        rows, found = _without_conflicts(rows, tests, ["match"])
        findings.append(found)
    return rows, all_findings(findings)


def _given(rows: pl.DataFrame) -> list[str]:
    faults = set(rows["faulty"].explode().drop_nulls().unique())
    return [name for name in CELLS if rows[name].count() or name in faults]


def _is_retyped(name: str) -> pl.Expr:
    """A sheet has the same columns in every row, so there a blank differs from a value."""
    cell, default = pl.col(name), COMPONENTS.column(name).default
    return (cell if default is None else cell.fill_null(default)).n_unique() > 1


def _is_contradicted(name: str, dtype: pl.DataType) -> pl.Expr:
    cell = pl.col(name)
    if dtype == pl.Float64:
        return ~cell.max().is_close(cell.min(), rel_tol=ROUNDING)
    if dtype == pl.String:
        cell = steel_key(cell) if name == "material" else match_key(cell)
    return cell.drop_nulls().n_unique() > 1


def _without_conflicts(
    rows: pl.DataFrame, tests: dict[str, pl.Expr], group: list[str]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    if not tests:
        return rows, all_findings([])
    verdicts = rows.group_by(group).agg(test.fill_null(False).alias(name) for name, test in tests.items())
    differs = rows.select(group).join(verdicts, on=group, how="left", nulls_equal=True, maintain_order="left")
    names = [name for name in tests if differs[name].any()]
    if not names:
        return rows, all_findings([])
    # A size that nothing may need is no error yet: `derived` reports it if a rule does.
    counted = [name for name in names if not COMPONENTS.column(name).only_derives]
    findings = _conflict_findings(rows, differs, counted, group) if counted else all_findings([])
    return with_faults(rows, {name: pl.lit(differs[name]) for name in names}), findings


def _conflict_findings(rows: pl.DataFrame, differs: pl.DataFrame, names: list[str], group: list[str]) -> pl.DataFrame:
    """On each row that is party to a conflict, but the first."""
    is_party = {name: pl.lit(differs[name]) & (pl.col(name).is_not_null() | (len(group) > 1)) for name in names}
    listed = pl.concat_list(pl.when(test).then(pl.lit(name)) for name, test in is_party.items()).list.drop_nulls()
    parties = rows.select("match", "component_id", *SOURCE, column=listed).explode("column").drop_nulls("column")
    place = pl.format(
        "{}{}, row {}", "source_file", pl.format(", sheet {}", "source_sheet").fill_null(""), "source_row"
    )
    later = (
        parties.with_columns(first_place=place.first().over(*group, "column"))
        .filter(~pl.struct(*group, "column").is_first_distinct())
        .group_by("component_id", *SOURCE, "first_place", maintain_order=True)
        .agg(columns=pl.col("column").unique(maintain_order=True).str.join(", "))
    )
    remedy = "Keep one row." if len(group) > 1 else "Mend or clear the wrong cell."
    message = pl.format(
        f"{{}} is also in {{}}, and the rows differ in {{}}. Those cells are not used. {remedy}",
        "component_id",
        "first_place",
        "columns",
    )
    return findings_for(
        later, "error", "duplicate_component", message, source_column="component_id", value=pl.col("component_id")
    )
