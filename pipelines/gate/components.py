"""Follow each register row to its component, and each component to its risk or its reason."""

import polars as pl

from pipelines.gate.samples import Sample, as_output, commonest, stacked, suspects
from transforms.registry.ids import match_key
from transforms.registry.source import SHEET, SOURCE

RESULT_COLUMNS = ("component_id", "equipment_id", "status", "reason", "pof_per_yr", "area_m2", "risk_m2_per_yr")
ID = pl.col("component_id")


def profile_components(components: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """Also gives the shard's `ids`. They are the same from day to day, so the tasks that take them are reused."""
    rows = components.with_columns(pl.col("component_id", "equipment_id", "status", "reason").cast(pl.String))
    samples = [
        Sample("statuses", f"{name} (component_risk.status)", status)
        for name, status in suspects(rows.select(ID, "status"), pl.col("status").is_null()).iter_rows()
    ]
    # The assessment makes this same single multiplication, so the two agree to the last bit.
    risks = rows.select(ID, risk="risk_m2_per_yr", product=pl.col("pof_per_yr") * pl.col("area_m2"))
    samples += [
        Sample("risks", f"{name} (component_risk.risk_m2_per_yr = {risk}, not {due})", number=risk, expected=due)
        for name, risk, due in suspects(risks, pl.col("risk").ne_missing(pl.col("product"))).iter_rows()
    ]
    is_assessed = pl.col("status") == "assessed"
    endings = rows.select(
        ID,
        column=pl.when(is_assessed).then(pl.lit("pof_per_yr")).otherwise(pl.lit("reason")),
        cell=pl.when(is_assessed)
        .then(pl.col("pof_per_yr").cast(pl.String))
        .when(pl.col("reason") != "")
        .then("reason"),
    )
    samples += [
        Sample("endings", f"{name} (component_risk.{column})", cell)
        for name, column, cell in suspects(endings, pl.col("cell").is_null()).iter_rows()
    ]
    ids = rows.select(ID, match=match_key(ID), equipment=match_key(pl.col("equipment_id")))
    return as_output(samples) | {"ids": ids}


def profile_ids(shards: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """No id may repeat, even in another shard or another spelling."""
    ids = stacked(shards)
    picked = pl.concat([ids.filter(ID.is_null()).head(1), commonest(ids.drop_nulls(), ["match"])])
    return as_output(Sample("ids", f"{name} (component_risk.component_id)", key) for name, key in picked.iter_rows())


def sort_register_rows(parts: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    rows = stacked(parts).select(
        "is_tag_only", pl.col(SHEET).cast(pl.String), pl.col("source_row").cast(pl.Int32), match=match_key(ID)
    )
    return {"named": rows.drop_nulls("match"), "nameless": rows.filter(pl.col("match").is_null()).select(SOURCE)}


def follow_named_rows(parts: list[pl.DataFrame], shards: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """An equipment's row ends in the results of its components."""
    ids, tag = stacked(shards), pl.col("match")
    is_found = tag.is_in(ids["match"].implode()) | (pl.col("is_tag_only") & tag.is_in(ids["equipment"].implode()))
    return _register_samples(stacked(parts).with_columns(ends_in=pl.when(is_found).then(tag)))


def errors_of_rows(findings: list[pl.DataFrame], rows: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    errors = stacked(findings).filter(pl.col("severity") == "error")
    errors = errors.select(pl.col(SHEET).cast(pl.String), "source_row", ends_in=pl.col("code").cast(pl.String))
    return {"errors": errors.join(stacked(rows), SOURCE, "semi", nulls_equal=True, maintain_order="left")}


def follow_nameless_rows(rows: list[pl.DataFrame], errors: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """Only a row with no id may end in an error alone."""
    ended = stacked(rows).join(stacked(errors), SOURCE, "left", nulls_equal=True, maintain_order="left_right")
    return _register_samples(ended)


def _register_samples(rows: pl.DataFrame) -> dict[str, pl.DataFrame]:
    picked = suspects(rows, pl.col("ends_in").is_null()).select("source_file", "source_row", "ends_in")
    return as_output(Sample("register_rows", f"{file} row {row}", end) for file, row, end in picked.iter_rows())
