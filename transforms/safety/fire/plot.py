"""The rows of `plot_items`, checked and valued."""

import polars as pl

from rbi_core.fire.losses import GIVES_REPLACEMENT, TAKES_PLOT, with_values
from transforms.intake.tables import Validated
from transforms.registry.inputs.fire import PLOT_ITEMS
from transforms.safety.fire.suggestions import nearest_sentence
from transforms.safety.rows import IS_SOUND, PLACE, Check, Log, distinct, is_given, key_of, repeated_id, rows_of

AMOUNTS = ("replacement_value_usd", "original_cost_usd", "product_value_usd")
NO_ESCALATION = Check(
    "assumed_value",
    "escalation",
    ~GIVES_REPLACEMENT & pl.col("original_cost_usd").is_not_null() & ~is_given("escalation"),
    "original_cost_usd has no escalation, so 1 is assumed, and an old cost understates the loss. "
    "Give the cost index now over then, or replacement_value_usd.",
)


def warn_of_items_on_no_site(items: pl.DataFrame, units: pl.DataFrame, log: Log) -> None:
    """A blank or mistyped site takes an item off the plot that it stands on. Once for each such site."""
    sites = units.filter(TAKES_PLOT)["site"].unique()
    if sites.is_empty():
        return
    strays = items.join(units, on="site_key", how="anti", maintain_order="left")
    message = pl.format(
        "No process unit is on site {}, so no fire reaches its items. {}Correct the site if they stand on that plot.",
        "site",
        nearest_sentence("site", strays["site"], sites),
    )
    is_first = pl.col("site_key").is_first_distinct()
    log.warn(strays, "item_id", Check("unknown_reference", "site", is_first, message, pl.col("site")))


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
