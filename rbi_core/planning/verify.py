"""Which walls must be measured again before their results can be trusted."""

import polars as pl

# A component's list of readings that put its wall in doubt. Each has at least `cml_id`, `future_date` and
# `legible_mm`.
WALLS_IN_DOUBT = "walls_in_doubt"


# A reading that is unused only for its `future_date` counts if that is after the plan date. A nearer one is no sign
# of a mistake, since a run may be backdated. Nor does a guess at a cell that cannot be read bring a date forward.
IS_TO_VERIFY = (pl.col("future_date") > pl.col("plan_date")).fill_null(True) & pl.col("legible_mm").is_null()


def walls_in_doubt(components: pl.DataFrame) -> pl.DataFrame:
    """One row per reading, with its `component_key`."""
    return (
        components.select("component_key", "plan_date", WALLS_IN_DOUBT)
        .drop_nulls(WALLS_IN_DOUBT)
        .explode(WALLS_IN_DOUBT)
        .unnest(WALLS_IN_DOUBT)
    )


def cmls_to_verify(components: pl.DataFrame) -> pl.DataFrame:
    """One row per component that has any: their ids, as one text."""
    return (
        walls_in_doubt(components)
        .filter(IS_TO_VERIFY)
        .select("component_key", "cml_id")
        .unique()
        .sort(pl.col("cml_id").str.len_chars(), "cml_id")
        .group_by("component_key")
        .agg(cmls_to_verify=pl.col("cml_id").str.join(", "))
    )


def with_known_cmls_to_verify(components: pl.DataFrame, cml_ids: str | None) -> pl.DataFrame:
    """Take a published `cmls_to_verify` as given, where the unused readings behind it are not to hand."""
    doubt = pl.struct(
        cml_id=pl.lit(cml_ids, pl.String), future_date=pl.lit(None, pl.Date), legible_mm=pl.lit(None, pl.Float64)
    )
    return components if cml_ids is None else components.with_columns(pl.concat_list(doubt).alias(WALLS_IN_DOUBT))


def with_verification_due(plans: pl.DataFrame) -> pl.DataFrame:
    """Bring the due date forward to the as-of date. The inspection that is planned keeps its own day."""
    comes_forward = pl.col("cmls_to_verify").is_not_null() & ~pl.col("overdue").fill_null(False)
    return plans.with_columns(
        due_date=pl.when(comes_forward).then("as_of").otherwise("due_date"),
        due_reason=pl.when(comes_forward).then(pl.lit("verify")).otherwise("due_reason"),
        overdue=comes_forward | pl.col("overdue"),
    )
