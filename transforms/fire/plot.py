"""The rows of `plot_items`, checked and valued."""

import polars as pl

from rbi_core.fire.losses import GIVES_REPLACEMENT, with_values
from transforms.registry.inputs.fire import PLOT_ITEMS
from transforms.stages import Validated
from transforms.study_rows import IS_SOUND, PLACE, Check, Log, distinct, is_given, key_of, repeated_id, rows_of

AMOUNTS = ("replacement_value_usd", "original_cost_usd", "product_value_usd")
NO_ESCALATION = Check(
    "assumed_value",
    "escalation",
    ~GIVES_REPLACEMENT & pl.col("original_cost_usd").is_not_null() & ~is_given("escalation"),
    "original_cost_usd has no escalation, so 1 is assumed, and an old cost understates the loss. "
    "Give the cost index now over then, or replacement_value_usd.",
)


def valued_items(validated: Validated, log: Log) -> pl.DataFrame:
    """Set-aside items stay, since a fire that reaches one has no known value."""
    rows = distinct(rows_of(PLOT_ITEMS, validated), PLOT_ITEMS)
    no_amount = Check(
        "missing_value",
        AMOUNTS[0],
        ~pl.any_horizontal(map(is_given, AMOUNTS)),
        f"The item has no value. Give at least one of {', '.join(AMOUNTS)}.",
    )
    rows = rows.with_columns(site_key=key_of("site"), item_key=key_of("item_id"))
    rows = log.reject(rows, "item_id", repeated_id("item_id", "site_key", "item_key"), no_amount)
    log.warn(rows.filter(IS_SOUND), "item_id", NO_ESCALATION)
    return with_values(rows).with_columns(is_sound=IS_SOUND, label=pl.coalesce("item_id", pl.format("at {}", PLACE)))
