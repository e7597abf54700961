"""Names that are probably one thing typed in two ways.

They stay apart, since only the owner knows. But apart, a layer keeps credit that it shares with its cause, a history
loses failures, and a function loses a subsystem or a scenario, with no other sign of it.
"""

import polars as pl

from transforms.intake.tables import Validated
from transforms.registry.inputs.lopa import FAILURES, LOPA, PROTECTION_LAYERS, SIF
from transforms.registry.source import SOURCE
from transforms.safety.rows import PLACE, Check, Log, rows_of, tag_keys

NAME = pl.col("name")


def warn_of_lookalikes(validated: Validated, log: Log) -> None:
    scenarios, layers, subsystems, failures = (
        rows_of(table, validated) for table in (LOPA, PROTECTION_LAYERS, SIF, FAILURES)
    )
    functions = [_mentions(subsystems, "sif_id", "sif_id"), _mentions(scenarios, "scenario_id", "sif_id")]
    _warn(pl.concat(functions), "they are separate functions, each judged without the other's rows", log)
    tags = [
        _mentions(failures, "tag", "tag"),
        _mentions(scenarios, "scenario_id", "cause_tag"),
        _mentions(subsystems, "sif_id", "tags"),
        _mentions(layers, "scenario_id", "tags"),
    ]
    _warn(pl.concat(tags), "they are separate items, independent and with separate histories", log)


def _mentions(rows: pl.DataFrame, record_id: str, column: str) -> pl.DataFrame:
    named = rows.drop_nulls(column).with_columns(name=tag_keys(column), record=record_id, column=pl.lit(column))
    return named.select(*SOURCE, "record", "column", "name").explode("name")


def _skeleton(name: pl.Expr) -> pl.Expr:
    """`fcv-010` and `fcv 10` are both `fcv.10`, but `v-1-2` is not `v-12`."""
    runs = name.str.replace_all(r"(^|\D)0+(\d)", "${1}${2}").str.extract_all(r"\p{L}+|\d+")
    return runs.list.join(".").replace("", None)


def _warn(mentions: pl.DataFrame, effect: str, log: Log) -> None:
    """At the first use of each name that is like an earlier one, or that holds another, as `pt-1/pt-2` does."""
    names = mentions.unique("name", keep="first", maintain_order=True)
    others = names.select(skeleton=_skeleton(NAME), other=NAME, other_place=PLACE)
    others = others.drop_nulls("skeleton").unique("skeleton", keep="first", maintain_order=True)
    whole = names.with_columns(skeleton=_skeleton(NAME))
    pieces = (
        names.with_columns(skeleton=NAME.str.extract_all(r"[^\s/&+|]+"))
        .explode("skeleton")
        .filter(pl.col("skeleton") != NAME, pl.col("skeleton").str.contains(r"\p{L}.*\d"))
        .with_columns(_skeleton(pl.col("skeleton")))
    )
    alike = (
        pl.concat([whole, pieces])
        .join(others, on="skeleton", maintain_order="left")
        .filter(pl.col("other") != NAME)
        .unique("name", keep="first", maintain_order=True)
    )
    message = pl.format(
        f"{{}} is like {{}} in {{}}, but as typed {effect}. If they are one, spell them alike; split tags by ;.",
        NAME.str.to_uppercase(),
        pl.col("other").str.to_uppercase(),
        "other_place",
    )
    log.warn(
        alike, "record", Check("similar_id", pl.col("column"), NAME.is_not_null(), message, NAME.str.to_uppercase())
    )
