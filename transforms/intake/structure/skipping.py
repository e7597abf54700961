"""The rows that `skip` in a [[files]] block leaves out."""

import polars as pl

from transforms.intake.log import SheetLog
from transforms.intake.structure.placing import positions_of
from transforms.intake.structure.recognise import Found
from transforms.intake.text import quoted, shown_cells
from transforms.settings.files import FileRule
from transforms.settings.patterns import matches_pattern


def without_skipped(rows: pl.DataFrame, block: str, found: Found, rule: FileRule, log: SheetLog) -> pl.DataFrame:
    """`block` is the column that parts the rows at each empty one. A blank cell matches only the empty pattern."""
    reasons, values = [], []
    for key, patterns in rule.skip.items():
        for at in positions_of(key, found.header.stacks):
            cell = shown_cells(pl.col(str(at)))
            tests = [cell.is_not_null() & matches_pattern(cell, each) if each else cell.is_null() for each in patterns]
            words = f"Its {quoted(found.fields[at].title)} matches `skip` in rbi.toml, so it was not read."
            reasons.append(pl.when(pl.any_horizontal(tests)).then(pl.lit(words)))
            values.append(pl.when(pl.any_horizontal(tests)).then(cell))
    if not reasons:
        return rows
    reason = pl.coalesce(reasons)
    is_skipped = rows.select(reason.is_not_null()).to_series()
    log.report(rows.filter(is_skipped), "warning", "skipped_row", reason, value=pl.coalesce(values))
    return _with_ids_handed_down(rows, is_skipped, block, found, log).filter(~is_skipped)


def _with_ids_handed_down(
    rows: pl.DataFrame, is_skipped: pl.Series, block: str, found: Found, log: SheetLog
) -> pl.DataFrame:
    """An id typed once, in a skipped row, is also that of the blanks below. They must not take an earlier one."""
    if not any(column.name == "component_id" and column.required for column in found.table.columns):
        return rows
    by_meaning = {field.meaning: field for field in reversed(found.fields)}
    owners = ("component_id",) if "component_id" in found.meanings else ("equipment_id", "part")
    # A run is some skipped rows and the record after them.
    run = pl.lit((~is_skipped).cum_sum().shift(fill_value=0))
    is_same_owner = pl.lit(~is_skipped)
    for meaning in (*owners, "cml_id" if "cml_id" in by_meaning else "location"):
        if (field := by_meaning.get(meaning)) is None:
            continue
        cell = pl.col(field.key)
        above = cell.forward_fill().shift().over(block, run)
        if meaning != "component_id":
            takes = is_same_owner & cell.is_null() & above.is_not_null()
            taken = rows.with_columns(taken=pl.when(takes).then(above))
            message = "It is blank, and was taken from the skipped row above. Fill it in, if that is wrong."
            about: dict[str, str | pl.Expr] = {"source_column": field.title, "value": shown_cells(pl.col("taken"))}
            log.report(taken.drop_nulls("taken"), "warning", "assumed_value", message, **about)
            rows = taken.with_columns(pl.coalesce(cell, "taken")).drop("taken")
        is_same_owner &= cell.is_null() | (cell == cell.forward_fill().shift())
    return rows
