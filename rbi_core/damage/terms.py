"""One law of one mechanism, made ready for the components that it governs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import polars as pl

from rbi_core.damage.credit import summarise_inspections
from rbi_core.damage.mechanism import Group, Law, Mechanism, Quantity
from rbi_core.doubts import raise_doubts

QUERY_COLUMNS = ("date", "planned", "planned_date")


@dataclass(frozen=True)
class Term:
    """`rows` holds the law's inputs and fixed quantities, sorted by `component_key`."""

    mechanism: str
    title: str
    group: Group
    law: Law
    rows: pl.DataFrame

    @cached_property
    def parameters(self) -> pl.DataFrame:
        """The few columns of `rows` that a query needs."""
        return self.rows.select(_inputs(self.law.dated, known=QUERY_COLUMNS) if self.law.dated else ["df"])

    @cached_property
    def _stages(self) -> list[list[pl.Expr]]:
        return _in_stages(self.law.dated)

    def dated(self, rows: pl.DataFrame) -> pl.LazyFrame:
        """Works out the dated quantities, for rows of this term that have the QUERY_COLUMNS too."""
        return _apply(rows.lazy(), self._stages)

    def on(self, day: pl.Expr) -> pl.DataFrame:
        """Every quantity for every component on that day, with no planned inspection."""
        queries = self.rows.with_columns(date=day, planned=pl.lit(0, pl.UInt8), planned_date=day)
        return self.dated(queries).collect(engine="in-memory")

    def subset(self, keys: pl.Series) -> Self:
        return replace(self, rows=self.rows.filter(pl.col("component_key").is_in(keys.implode())))


def prepare_term(
    mechanism: Mechanism, law: Law, components: pl.DataFrame, governed: pl.Series, inspections: pl.DataFrame
) -> tuple[Term, pl.DataFrame]:
    """The term for the `governed` components, and the doubts that its assumptions raise."""
    scheme = pl.lit(None, pl.String) if mechanism.scheme is None else mechanism.scheme
    fixed = [*law.fixed, Quantity("scheme", scheme)]
    doubts = [assumption.doubt for assumption in law.assumptions]
    filled = [assumption.filled for assumption in law.assumptions]
    wanted = {"component_key", "as_of", "plan_date", *_inputs([*fixed, *law.dated], known=QUERY_COLUMNS)}
    wanted.update(name for step in (*fixed, *law.dated) for name in re.findall(r"{(\w+)}", step.equation))
    wanted.update(name for value in (*filled, *(doubt.when for doubt in doubts)) for name in value.meta.root_names())
    wanted -= {step.column for step in (*fixed, *law.dated)}

    rows = components.select(name for name in components.columns if name in wanted).filter(governed)
    history = summarise_inspections(inspections, mechanism.name)
    ready = rows.lazy().join(history, on="component_key", how="left", maintain_order="left")
    ready = worked_out(ready.with_columns(pl.col("^count_.$").fill_null(0), *filled), fixed)
    term = Term(mechanism.name, mechanism.title, mechanism.group, law, ready.collect(engine="in-memory").rechunk())
    return term, raise_doubts(rows, doubts)


def worked_out(rows: pl.LazyFrame, quantities: Sequence[Quantity]) -> pl.LazyFrame:
    return _apply(rows, _in_stages(quantities))


def _inputs(quantities: Iterable[Quantity], known: Iterable[str]) -> list[str]:
    """The columns that these quantities read, and do not work out themselves."""
    inputs: dict[str, None] = {}
    made = set(known)
    for quantity in quantities:
        inputs.update(dict.fromkeys(name for name in quantity.value.meta.root_names() if name not in made))
        made.add(quantity.column)
    return list(inputs)


def _in_stages(quantities: Sequence[Quantity]) -> list[list[pl.Expr]]:
    """Each quantity in the first stage after those that it reads, so that a query takes few passes."""
    stage_of: dict[str, int] = {}
    stages: list[list[pl.Expr]] = []
    for quantity in quantities:
        stage = max((stage_of.get(name, -1) for name in quantity.value.meta.root_names()), default=-1) + 1
        stage_of[quantity.column] = stage
        if stage == len(stages):
            stages.append([])
        stages[stage].append(quantity.value.alias(quantity.column))
    return stages


def _apply(rows: pl.LazyFrame, stages: Iterable[list[pl.Expr]]) -> pl.LazyFrame:
    for stage in stages:
        rows = rows.with_columns(stage)
    return rows
