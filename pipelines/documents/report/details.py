"""The component pages, most pressing first, in blocks that the browser unpacks only when one is opened."""

from collections.abc import Iterator, Sequence

import polars as pl
from duckdb import DuckDBPyConnection

from transforms.findings.causes import CAUSE_RANK_SQL
from transforms.findings.refusal import Refusal, nearest
from transforms.registry.ids import match_key

MOST_COMPONENTS = 5_000
BLOCK_COMPONENTS = 100
# One component with a huge scan must not take the room of all the others. Its page says what was cut.
MOST_CMLS = 500
MOST_READINGS = 3_000
MOST_RECORDS = 200

QUERIES = {
    "risk": "from component_risk semi join wanted using (component_id) order by component_id",
    "plan": "from inspection_plan semi join wanted using (component_id) order by component_id",
    "register": "from register semi join wanted using (component_id) order by component_id",
    "forecast": """
        select component_id, date, df_total, planned_df_total
        from risk_forecast semi join wanted using (component_id) order by component_id, date
    """,
    "damage": """
        select component_id, mechanism, df, plan_df
        from damage_factors semi join wanted using (component_id) order by component_id, plan_df desc, mechanism
    """,
    "unknown": """
        select component_id, mechanism, reason from mechanism_screening semi join wanted using (component_id)
        where result = 'unknown' order by all
    """,
    "cmls": """
        select
            component_id, cml_id, last_date, last_thickness_mm, t_min_mm, rate_mm_yr, rate_basis, remaining_life_yr,
            retirement_date, code_due_date, count(*) over (partition by component_id) as total,
            row_number() over (partition by component_id order by retirement_date, last_thickness_mm, cml_id) as place
        from cml_status semi join wanted using (component_id)
        qualify place <= {most_cmls} order by component_id, place
    """,
    # If readings must be cut, those of the CMLs that retire first stay, and of these the latest and thinnest.
    "readings": """
        select
            component_id, cml_id, point, date, thickness_mm, used, status, source_file, source_sheet, source_row,
            count(*) over (partition by component_id) as total
        from readings semi join wanted using (component_id) left join cml_status using (component_id, cml_id)
        qualify row_number() over (
            partition by component_id
            order by retirement_date, last_thickness_mm, cml_id, date desc, thickness_mm, source_file, source_row
        ) <= {most_readings}
        order by component_id, cml_id, date, point, source_file, source_row
    """,
    # The pattern lets a warehouse of the first release, which has only the first of the three, be read too.
    "inspections": """
        select
            component_id, date, mechanism, columns('^(effectiveness|credited_grade|cracks_left)$'),
            method, report, note, in_period,
            source_file, source_sheet, source_row, count(*) over (partition by component_id) as total
        from inspection_history semi join wanted using (component_id)
        qualify row_number() over (partition by component_id order by date desc, mechanism) <= {most_records}
        order by component_id, date desc, mechanism
    """,
    "findings": """
        select *, count(*) over (partition by component_id) as total
        from findings semi join wanted using (component_id)
        qualify row_number() over (
            partition by component_id order by {cause_rank}, code, source_file, source_row, message
        ) <= {most_records}
        order by component_id, {cause_rank}, code, source_file, source_row, message
    """,
}


def most_pressing(fleet: pl.DataFrame, asked_for: Sequence[str]) -> pl.Series:
    """The ids asked for, then the heads of six rankings in turn: no one ranking holds every kind of component."""
    money = pl.when(pl.col("risk_m2_per_yr").is_null()).then("financial_risk_per_yr")
    rankings = (
        pl.col("risk_m2_per_yr").rank("ordinal", descending=True),
        pl.col("plan_risk_m2_per_yr").rank("ordinal", descending=True),
        money.rank("ordinal", descending=True),
        pl.col("due_date").rank("ordinal"),
        pl.when(pl.col("attention").is_in(["repair", "verify"])).then("attention").rank("ordinal"),
        pl.when(pl.col("status") == "incomplete").then("component_id").rank("ordinal"),
    )
    is_asked_for = pl.col("component_id").is_in([_spelling(fleet, typed) for typed in asked_for])
    ranked = fleet.sort(~is_asked_for, pl.min_horizontal(rankings), "component_id", nulls_last=True)
    return ranked["component_id"].head(max(MOST_COMPONENTS, len(asked_for)))


def _spelling(fleet: pl.DataFrame, typed: str) -> str:
    found = fleet.filter(match_key(pl.col("component_id")) == match_key(pl.lit(typed)))
    if found.is_empty():
        suggestion = nearest(typed, fleet["component_id"])
        hint = f" Did you mean {suggestion!r}?" if suggestion else ""
        raise Refusal(f"The warehouse has no component {typed!r}.{hint}")
    return str(found["component_id"][0])


def detail_blocks(
    connection: DuckDBPyConnection, ids: pl.Series
) -> Iterator[tuple[pl.Series, dict[str, pl.DataFrame]]]:
    """Each block's ids and tables, in the order of `ids`."""
    limits = {"most_cmls": MOST_CMLS, "most_readings": MOST_READINGS, "most_records": MOST_RECORDS}
    connection.register("wanted", ids.to_frame())
    try:
        tables = {
            name: connection.sql(query.format(cause_rank=CAUSE_RANK_SQL, **limits)).pl()
            for name, query in QUERIES.items()
        }
    finally:
        connection.unregister("wanted")
    for start in range(0, ids.len(), BLOCK_COMPONENTS):
        block = ids.slice(start, BLOCK_COMPONENTS)
        is_in_block = pl.col("component_id").is_in(block.implode())
        yield block, {name: frame.filter(is_in_block) for name, frame in tables.items()}
