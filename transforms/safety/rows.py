"""What the tables of the safety studies share: marking faulty rows, repeated rows and ids, and lists of tags.

A row is faulty when it has a `reason`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import polars as pl

from transforms.findings.rows import all_findings, findings_for
from transforms.intake.tables import Validated
from transforms.registry.ids import match_key
from transforms.registry.model import Table
from transforms.registry.source import SHEET, SOURCE

IS_SOUND = pl.col("reason").is_null()
STATUS = pl.when(IS_SOUND).then(pl.lit("assessed")).otherwise(pl.lit("incomplete")).alias("status")
PLACE = pl.format("{} row {}", pl.concat_str(SHEET, separator=", sheet ", ignore_nulls=True), "source_row")
MOST_NAMED = 5


@dataclass(frozen=True)
class Check:
    """A finding for each row where `when` holds. `column` is the one to mend."""

    code: str
    column: str | pl.Expr
    when: pl.Expr
    message: str | pl.Expr
    value: pl.Expr | None = None


class Log:
    """The findings of a study, as they are made."""

    def __init__(self) -> None:
        self._parts: list[pl.DataFrame] = []

    @property
    def findings(self) -> pl.DataFrame:
        return all_findings(self._parts)

    def warn(self, rows: pl.DataFrame, record_id: str, *checks: Check) -> None:
        for check in checks:
            fields = {"source_column": check.column, "value": check.value, "record_id": pl.col(record_id)}
            self._parts.append(findings_for(rows.filter(check.when), "warning", check.code, check.message, **fields))

    def reject(self, rows: pl.DataFrame, record_id: str, *checks: Check) -> pl.DataFrame:
        """The rows, with each error's message added to their `reason`."""
        for check in checks:
            if (faulty := rows.filter(check.when)).is_empty():
                continue
            fields = {"source_column": check.column, "value": check.value, "record_id": pl.col(record_id)}
            self._parts.append(findings_for(faulty, "error", check.code, check.message, **fields))
            rows = with_reason(rows, check.when, check.message)
        return rows


def rows_of(table: Table, validated: Validated) -> pl.DataFrame:
    """Every row, with a `reason` on those that the reader or the contract found fault with."""
    rows = pl.concat([validated.accepted[table.name], validated.set_aside[table.name]])
    reason = pl.format("Missing or unusable: {}.", pl.col("faulty").list.join(", "))
    return rows.with_columns(reason=pl.when(pl.col("faulty").list.len() > 0).then(reason))


def with_reason(rows: pl.DataFrame, when: pl.Expr, reason: str | pl.Expr) -> pl.DataFrame:
    text = pl.lit(reason) if isinstance(reason, str) else reason
    longer = pl.concat_str("reason", text, separator=" ", ignore_nulls=True)
    return rows.with_columns(reason=pl.when(when).then(longer).otherwise("reason"))


def is_given(column: str) -> pl.Expr:
    """The cell was filled in, usably or not."""
    return pl.col(column).is_not_null() | pl.col("faulty").list.contains(column).fill_null(False)


def key_of(column: str) -> pl.Expr:
    return match_key(pl.col(column))


def tag_keys(column: str) -> pl.Expr:
    """The cell's tags as a sorted list, which is empty for a blank.

    Commas and line breaks split too: two tags read as one would hide what they share.
    """
    tags = key_of(column).fill_null("").str.extract_all(r"[^;,\r\n]+").list.eval(pl.element().str.strip_chars())
    return tags.list.filter(pl.element() != "").list.unique().list.sort()


def distinct(rows: pl.DataFrame, table: Table, also: Sequence[str] = ()) -> pl.DataFrame:
    """Identical rows count once. Letter case, a unit's rounding error and unknown columns make no difference.

    Faulty rows that lack an id are all kept, since each casts doubt on the record beside it.
    """

    def comparable(name: str) -> pl.Expr:
        if rows.schema[name] == pl.Float64:
            return pl.col(name).round_sig_figs(12)
        return pl.col(name).list.join(";") if rows.schema[name] == pl.List else key_of(name)

    names = [*(column.name for column in table.columns), "faulty", *also]
    lacks_id = ~IS_SOUND & pl.col(table.columns[0].name).is_null()
    return rows.filter(pl.struct(map(comparable, names)).is_first_distinct() | lacks_id)


def repeated_id(column: str, *keys: str) -> Check:
    """For rows that are already distinct."""
    has_id = pl.all_horizontal(pl.col(keys).is_not_null())
    message = pl.format(f"Rows that differ share the {column} {{}}. Give each its own, or delete one.", column)
    return Check("duplicate_id", column, has_id & (pl.len().over(keys) > 1), message, pl.col(column))


def one_row_each(rows: pl.DataFrame, key: str, shown: Iterable[str]) -> pl.DataFrame:
    """The first row of each key. Where its rows disagree, the `shown` columns are null."""
    agreed = (pl.when(key_of(name).n_unique().over(key) == 1).then(name).alias(name) for name in shown)
    rows = rows.drop_nulls(key)
    if rows[key].is_unique().all():
        return rows
    return rows.with_columns(*agreed, reason=all_reasons().over(key)).unique(key, keep="first", maintain_order=True)


def all_reasons() -> pl.Expr:
    """Of the rows of one record; null if all are sound."""
    reasons = pl.col("reason").drop_nulls().unique(maintain_order=True)
    return pl.when(reasons.len() > 0).then(reasons.head(MOST_NAMED).str.join(" "))


def likeliest(key: str) -> pl.Expr:
    """A row with no id most likely belongs to the record above it, or at the top of a sheet to the one below.

    That record would look safer without the row.
    """
    return pl.col(key).forward_fill().backward_fill().over(SHEET)


def reasons_by(rows: pl.DataFrame, id_column: str, key: str) -> pl.DataFrame:
    """Each `key` with its first spelling and `reason`, for a record that takes several rows."""
    stray = pl.format(f"{{}} has no {id_column}, and may belong here.", PLACE)
    return (
        rows.with_columns(
            likeliest(key),
            reason=pl.when(pl.col(key).is_null()).then(stray).otherwise("reason"),
        )
        .drop_nulls(key)
        .group_by(key, maintain_order=True)
        .agg(
            pl.col(id_column, *SOURCE).filter(pl.col(id_column).is_not_null()).first(),
            reason=all_reasons(),
        )
    )


def left_join(rows: pl.DataFrame, others: pl.DataFrame, key: str | Sequence[str]) -> pl.DataFrame:
    return rows.join(others, on=key, how="left", maintain_order="left")


def figure(value: str | pl.Expr) -> pl.Expr:
    """A number for a message."""
    number = pl.col(value) if isinstance(value, str) else value
    return number.round_sig_figs(4).cast(pl.String).str.strip_suffix(".0")
