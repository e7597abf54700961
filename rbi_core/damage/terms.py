"""One procedure of one mechanism, made ready for the components that it governs."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

import polars as pl

from rbi_core.damage.credit import summarise_inspections
from rbi_core.damage.mechanism import Group, Mechanism, Procedure, Quantity
from rbi_core.damage.walls import with_candidate_walls
from rbi_core.dates import TOLERANCE
from rbi_core.doubts import raise_doubts
from rbi_core.thickness.cmls import OTHER_WALLS, WALL_COLUMNS

QUERY_COLUMNS = ("date", "planned", "planned_date")


@dataclass(frozen=True)
class Term:
    """`rows` holds the procedure's inputs and fixed quantities, sorted by `component_key`.

    A procedure for wall loss has a row for each CML that may give the largest factor, the governing one first.
    """

    mechanism: str
    title: str
    group: Group
    procedure: Procedure
    rows: pl.DataFrame

    @cached_property
    def parameters(self) -> pl.DataFrame:
        """The few columns of `rows` that a query needs."""
        return self.rows.select(_inputs(self.procedure.dated, known=QUERY_COLUMNS) if self.procedure.dated else ["df"])

    @cached_property
    def _stages(self) -> list[list[pl.Expr]]:
        return _in_stages(self.procedure.dated)

    def dated(self, rows: pl.DataFrame) -> pl.LazyFrame:
        """Works out the dated quantities, for rows of this term that have the QUERY_COLUMNS too."""
        return _apply(rows.lazy(), self._stages)

    def on(self, day: pl.Expr, planned: int = 0, planned_date: date | None = None) -> pl.DataFrame:
        """Every quantity for every component on that day. `planned` is a place in `credit.PLANNED_GRADES`."""
        done = day if planned_date is None else pl.lit(planned_date)
        queries = self.rows.with_columns(date=day, planned=pl.lit(planned, pl.UInt8), planned_date=done)
        return self.dated(queries).collect(engine="in-memory")

    def worst_on(self, day: pl.Expr, planned: int = 0, planned_date: date | None = None) -> pl.DataFrame:
        """Of `on`, each component's row with the largest factor; the first of equals, or one that has no factor."""
        rows = self.on(day, planned, planned_date).with_columns(pl.col("df").fill_nan(None))
        if self.procedure.walls is None:
            return rows
        df = pl.col("df").fill_null(float("inf"))
        is_largest = df >= df.max().over("component_key") * (1 - TOLERANCE)
        return rows.filter(is_largest).filter(pl.col("component_key").is_first_distinct())

    def subset(self, keys: pl.Series) -> Self:
        return replace(self, rows=self.rows.filter(pl.col("component_key").is_in(keys.implode())))


def prepare_term(
    mechanism: Mechanism, procedure: Procedure, components: pl.DataFrame, governed: pl.Series, inspections: pl.DataFrame
) -> tuple[Term, pl.DataFrame]:
    """The term for the `governed` components, and the doubts that its assumptions raise."""
    scheme = pl.lit(None, pl.String) if mechanism.scheme is None else mechanism.scheme
    fixed = [*procedure.fixed, Quantity("scheme", scheme)]
    doubts = [assumption.doubt for assumption in procedure.assumptions]
    filled = [assumption.filled for assumption in procedure.assumptions]
    wanted = {"component_key", "as_of", "plan_date", *_inputs([*fixed, *procedure.dated], known=QUERY_COLUMNS)}
    texts = [step.equation for step in (*fixed, *procedure.dated) if isinstance(step.equation, str)]
    wanted.update(re.findall(r"{(\w+)}", " ".join(texts)))
    wanted.update(name for value in (*filled, *(doubt.when for doubt in doubts)) for name in value.meta.root_names())
    wanted.update(name for doubt in procedure.doubts for name in doubt.when.meta.root_names())
    wanted.update((OTHER_WALLS, *WALL_COLUMNS) if procedure.walls else ())
    wanted -= {step.column for step in (*fixed, *procedure.dated)}

    rows = components.select(name for name in components.columns if name in wanted).filter(governed)
    assumed = raise_doubts(rows, doubts)
    counted = summarise_inspections(inspections, mechanism.name)
    ready = rows.lazy().join(counted, on="component_key", how="left", maintain_order="left")
    rows = ready.with_columns(pl.col("^count_.$").fill_null(0), *filled).collect(engine="in-memory")
    if procedure.walls:
        rows = with_candidate_walls(rows, procedure.walls.severity, procedure.walls.may_drop)
    rows = worked_out(rows.lazy(), fixed).collect(engine="in-memory").rechunk()
    term = Term(mechanism.name, mechanism.title, mechanism.group, procedure, rows)
    return term, pl.concat([assumed, raise_doubts(rows, procedure.doubts)])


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
