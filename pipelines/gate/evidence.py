"""The frames that the gate's rules judge.

Components are judged row by row. Every other table is first reduced to its extremes and counts, because Great
Expectations takes only pandas and charges by the expectation. Each frame's `subject` names a row in a message.
"""

import re
from collections.abc import Mapping

import polars as pl

from pipelines.gate.losses import Losses
from transforms.ids import match_key
from transforms.registry.model import Output
from transforms.registry.outputs import OUTPUTS

SOURCE_ROW = ("source_file", "source_sheet", "source_row")
ROUNDING = 1e-9
PROBABILITY = re.compile(r"p_.*|probability|importance|pfd_avg|(claimed|credited|layers)_pfd")
NOT_NEGATIVE = re.compile(
    r"(plan_)?df(_.*)?|fms|rate_mm_yr|remaining_life_yr|cost|.*_(per_yr|m2|kg|kg_s|usd|days|pfd|rrf|consequence)"
    r"|(last_)?thickness_mm|t_min_mm"
)
# These show what was read, and pandera has judged that.
INPUTS_SHOWN = ("register", "inspection_history")


def gather_evidence(
    tables: Mapping[str, pl.DataFrame], register_rows: pl.DataFrame, losses: Losses
) -> dict[str, pl.DataFrame]:
    """`register_rows` has the id and source of each row as it was read, before any stage could lose it."""
    components = tables["component_risk"]
    ids = components["component_id"].cast(pl.String)
    return {
        "components": _components(components),
        "tables": pl.DataFrame([_keys(OUTPUTS[name], rows, ids) for name, rows in tables.items()]),
        "columns": _columns(tables),
        "register_rows": _register_rows(register_rows, components, tables["findings"]),
        "losses": pl.DataFrame(
            {"subject": losses.in_words, "readings_pct": losses.readings_pct, "components_pct": losses.components_pct}
        ),
    }


def _components(components: pl.DataFrame) -> pl.DataFrame:
    risk, product = pl.col("risk_m2_per_yr"), pl.col("pof_per_yr") * pl.col("area_m2")
    relative_error = ((risk - product) / product).abs().fill_nan(1).fill_null(1)
    status = pl.col("status").cast(pl.String)
    has_reason = (status == "incomplete") & (pl.col("reason").cast(pl.String).str.len_bytes() > 0)
    has_result = (status == "assessed") & pl.col("pof_per_yr").is_not_null()
    return components.select(
        pl.col("component_id", "status", "cof_category", "risk_level").cast(pl.String),
        pl.col("pof_category").cast(pl.Float64),
        subject=pl.col("component_id").cast(pl.String),
        match_id=match_key(pl.col("component_id")),
        risk_error=pl.when(risk.eq_missing(product)).then(0.0).otherwise(relative_error),
        ends_in=pl.when(has_reason | has_result).then(status),
    )


def _keys(output: Output, rows: pl.DataFrame, component_ids: pl.Series) -> dict[str, object]:
    repeated = orphans = 0
    if output.key and not rows.is_empty():
        # A safety study's row that lacks its id is shown, as incomplete, with none.
        keys = rows.select(output.key).drop_nulls()
        # Unequal hashes prove unequal keys, and are much cheaper to compare.
        if keys.hash_rows().n_unique() < keys.height:
            repeated = keys.height - keys.n_unique()
        if output.key[0] == "component_id" and output.name != "inspection_history":
            owners = rows["component_id"].unique().cast(pl.String)
            orphans = int((~owners.is_in(component_ids.implode())).fill_null(True).sum())
    return {"subject": output.name, "repeated_keys": repeated, "orphans": orphans}


def _columns(tables: Mapping[str, pl.DataFrame]) -> pl.DataFrame:
    profiles = []
    for table, rows in tables.items():
        for column in rows.select(pl.col(pl.Float64), pl.col(pl.List(pl.Float64))):
            if column.null_count() == rows.height:
                continue
            values = column.explode() if column.dtype == pl.List else column
            is_probability = table not in INPUTS_SHOWN and PROBABILITY.fullmatch(column.name)
            has_floor = is_probability or (table not in INPUTS_SHOWN and NOT_NEGATIVE.fullmatch(column.name))
            profiles.append(
                (
                    f"{table}.{column.name}",
                    (~values.is_finite()).sum(),
                    values.min(),
                    values.max(),
                    -ROUNDING if has_floor else None,
                    1 + ROUNDING if is_probability else None,
                )
            )
    numbers = dict.fromkeys(("not_finite", "lowest", "highest", "least_allowed", "most_allowed"), pl.Float64)
    return pl.DataFrame(profiles, schema={"subject": pl.String, **numbers}, orient="row")


def _register_rows(rows: pl.DataFrame, components: pl.DataFrame, findings: pl.DataFrame) -> pl.DataFrame:
    """Only a row with no id may end in an error alone. An equipment's row ends in the results of its components."""
    errors = findings.filter(pl.col("severity") == "error").select(*SOURCE_ROW, has_error=True).unique()
    known, equipment = components.select(match_key(pl.col("component_id", "equipment_id")))
    tag = match_key(pl.col("component_id"))
    return rows.join(errors, on=SOURCE_ROW, how="left", nulls_equal=True, maintain_order="left").select(
        subject=pl.format("{} row {}", "source_file", "source_row"),
        ends_in=pl.when(tag.is_in(known.implode()) | (pl.col("is_tag_only") & tag.is_in(equipment.implode())))
        .then(pl.lit("result"))
        .when(pl.col("component_id").is_null() & pl.col("has_error"))
        .then(pl.lit("error")),
    )
