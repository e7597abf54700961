"""The order in which to read findings, wherever they are shown. The lowest rank is the worst."""

import polars as pl

# Warnings that come before any error: the wall may be thinner, or more cracked, than the results say.
GRAVE_CODES = ("verify_wall", "seems_thin", "uncounted_cracks", "unrecognised_file")
# Warnings that may hide a thin wall or a hazard. They follow the errors, and lead the other warnings.
PRESSING_CODES = (
    "sudden_loss",
    "understated_rate",
    "doubtful_frequency",
    "doubtful_part",
    "excess_credit",
    "before_service",
    "above_nominal",
    "missed_cml",
    "unknown_component",
    "unranked",
    "ambiguous_header",
    "suspect_value",
    "outside_range",
    "assumed_value",
)
ORDER = (*GRAVE_CODES, "error", *PRESSING_CODES)

# Both need the columns `severity` and `code`.
CAUSE_RANK = (
    pl.when(pl.col("severity") == "error")
    .then(pl.lit("error"))
    .otherwise(pl.col("code").cast(pl.String))
    .replace_strict(ORDER, range(1, len(ORDER) + 1), default=len(ORDER) + 1)
)
CAUSE_RANK_SQL = f"coalesce(list_position({list(ORDER)}, if(severity = 'error', 'error', code)), {len(ORDER) + 1})"
