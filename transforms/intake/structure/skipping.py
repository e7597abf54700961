"""The rows that `skip` in a [[files]] block leaves out."""

import polars as pl

from transforms.intake.formats.sheet import Sheet
from transforms.intake.formats.shown_ids import shown_column
from transforms.intake.log import SheetLog
from transforms.intake.structure.placing import positions_of
from transforms.intake.structure.recognise import Found
from transforms.intake.text import quoted, shown_cells, without_zero_decimals
from transforms.registry.ids import match_key
from transforms.settings.files import FileRule
from transforms.settings.patterns import matches_pattern


def without_skipped(
    sheet: Sheet, rows: pl.DataFrame, block: str, found: Found, rule: FileRule, log: SheetLog
) -> pl.DataFrame:
    """`block` is the column that parts the rows at each empty one. A blank cell matches only the empty pattern."""
    reasons, values = [], []
    for key, patterns in rule.skip.items():
        for at in positions_of(key, found.header.stacks):
            cell, *others = _spellings(sheet, rows, at, found)
            tests = [cell.is_null()] if "" in patterns else []
            tests += [
                cell.is_not_null() & matches_pattern(spelling, pattern)
                for pattern in filter(None, patterns)
                for spelling in (cell, *others)
            ]
            words = f"Its {quoted(found.fields[at].title)} matches `skip` in rbi.toml, so it was not read."
            reasons.append(pl.when(pl.any_horizontal(tests)).then(pl.lit(words)))
            values.append(pl.when(pl.any_horizontal(tests)).then(cell))
    if not reasons:
        return rows
    marked = rows.with_columns(reason=pl.coalesce(reasons), matched=pl.coalesce(values))
    is_skipped = marked["reason"].is_not_null()
    log.report(marked.filter(is_skipped), "warning", "skipped_row", pl.col("reason"), value=pl.col("matched"))
    return _with_ids_handed_down(sheet, rows, is_skipped, block, found, log).filter(~is_skipped)


def _as_shown(sheet: Sheet, rows: pl.DataFrame, at: int, found: Found) -> pl.Expr:
    """A data sheet's one record has its formats already."""
    return pl.lit(shown_column(sheet, rows, at)) if found.record is None else pl.col(str(at))


def _spellings(sheet: Sheet, rows: pl.DataFrame, at: int, found: Found) -> list[pl.Expr]:
    """The cell as it is shown, and what else a pattern may call it. The id 1.10 is not 1.1, but the amount is."""
    cell = shown_cells(_as_shown(sheet, rows, at, found))
    fields = [found.fields[at], *(join.field for join in found.joins if at in join.sources)]
    if not any(field.is_name for field in fields):
        return [cell, shown_cells(pl.col(str(at)))]
    # An export writes ="007" to keep Excel from making it 7.
    name = cell.str.replace('^="([^"]+)"$', "${1}")
    return [name, without_zero_decimals(name)] if any(field.is_cml for field in fields) else [name]


def _with_ids_handed_down(
    sheet: Sheet, rows: pl.DataFrame, is_skipped: pl.Series, block: str, found: Found, log: SheetLog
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
        above = pl.col("shown").forward_fill().shift().over(block, run)
        if meaning == "cml_id" and "location" in by_meaning:
            place = match_key(pl.col(by_meaning["location"].key))
            place_above = pl.when(cell.is_not_null()).then(place.fill_null("")).forward_fill().shift().over(block, run)
            is_same_owner &= place.is_null() | (place == place_above)
        if meaning != "component_id":
            takes = is_same_owner & cell.is_null() & above.is_not_null()
            taken = rows.with_columns(shown=_as_shown(sheet, rows, field.position, found))
            taken = taken.with_columns(taken=pl.when(takes).then(above)).drop("shown")
            message = "It is blank, and was taken from the skipped row above. Fill it in, if that is wrong."
            about: dict[str, str | pl.Expr] = {"source_column": field.title, "value": shown_cells(pl.col("taken"))}
            log.report(taken.drop_nulls("taken"), "warning", "assumed_value", message, **about)
            rows = taken.with_columns(pl.coalesce(cell, "taken")).drop("taken")
        is_same_owner &= cell.is_null() | (cell == cell.forward_fill().shift())
    return rows
