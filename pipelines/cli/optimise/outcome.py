"""Read the options, solve for the budget and for others near it, and fetch the chosen rows."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import polars as pl
from duckdb import DuckDBPyConnection

from rbi_core.planning.budget import Selection, best_selection, build_menu, down_the_ranking
from transforms.registry.ids import match_key_sql

BUDGET_SHARES = (0.1, 0.25, 0.5, 1.0, 1.5, 2.0)
# The other budgets only sketch the curve, so each gets this share of the time.
SKETCH_TIME_SHARE = 0.1
STDOUT = 1

# Two sites may use one tag, so equipment is told apart by site too.
OPTIONS = f"""
    WITH components AS (
        SELECT
            component_id,
            dense_rank() OVER (ORDER BY component_id) AS component,
            dense_rank() OVER (ORDER BY {match_key_sql("site")}, {match_key_sql("equipment_id")}) AS equipment,
            coalesce(access_cost, $access_cost) AS access_cost,
            plan_risk_m2_per_yr AS risk
        FROM component_risk LEFT JOIN access_prices USING (equipment_id)
    )
    SELECT component_id, option_id, component, equipment, cost, risk_reduction_m2_per_yr AS reduction, access_cost, risk
    FROM inspection_options JOIN components USING (component_id)
    ORDER BY component, df_after, option_id DESC
"""
CHOSEN = """
    SELECT options.*, chosen_options.equipment, chosen_options.access_cost
    FROM inspection_options AS options JOIN chosen_options USING (component_id, option_id)
    ORDER BY risk_reduction_m2_per_yr DESC, component_id
"""


@dataclass(frozen=True)
class Point:
    """What one budget buys: at best, and by working down the risk ranking."""

    budget: float
    best: Selection
    inspections: int
    ranking_reduction: float


@dataclass(frozen=True)
class Outcome:
    """`chosen` has rows of `inspection_options`; and `access_cost`, once per equipment, if any is paid."""

    chosen: pl.DataFrame
    asked: Point
    curve: list[Point]
    options: int


def optimise(connection: DuckDBPyConnection, budget: float, access_cost: float, seconds: float) -> Outcome:
    options = connection.sql(OPTIONS, params={"access_cost": access_cost}).pl()
    menu = build_menu(options.drop("component_id", "option_id"))

    def point(amount: float) -> Point:
        best = best_selection(menu, amount, seconds if amount == budget else seconds * SKETCH_TIME_SHARE)
        return Point(amount, best, len(menu.rows_of(best.picks)), menu.reduction_of(down_the_ranking(menu, amount)))

    with _solver_silenced():
        points = {amount: point(amount) for amount in sorted({share * budget for share in BUDGET_SHARES})}
    picked = options.select("component_id", "option_id", "equipment", "access_cost")[
        menu.rows_of(points[budget].best.picks)
    ]
    return Outcome(_full_rows(connection, picked), points[budget], list(points.values()), options.height)


def _full_rows(connection: DuckDBPyConnection, picked: pl.DataFrame) -> pl.DataFrame:
    connection.register("chosen_options", picked)
    rows: pl.DataFrame = connection.sql(CHOSEN).pl()
    connection.unregister("chosen_options")
    if not rows["access_cost"].sum():
        return rows.drop("equipment", "access_cost")
    return rows.with_columns(pl.col("access_cost") * pl.col("equipment").is_first_distinct()).drop("equipment")


@contextmanager
def _solver_silenced() -> Iterator[None]:
    """HiGHS prints debugging lines from C++, whatever its options say."""
    sys.stdout.flush()
    terminal, nowhere = os.dup(STDOUT), os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, STDOUT)
    try:
        yield
    finally:
        os.dup2(terminal, STDOUT)
        os.close(terminal)
        os.close(nowhere)
