"""From the Dow exposure radius to property damage, outage and business interruption.

Units: US dollars, m and days.
Source: the Dow Fire and Explosion Index, 7th edition, at second hand. The manual marks what is from memory.
Manual: docs/method/fire.md#the-dow-index
"""

from functools import reduce
from operator import mul

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import is_faulty
from rbi_core.fire.steps import IS_FROM_MEMORY, TracedStep, apply_steps, from_memory_names, joined
from rbi_core.safety.limits import rounded, total
from rbi_core.tables import look_up

# Foundations, roads and buried lines survive a fire.
DAMAGEABLE_SHARE = 0.82
# Of the production's value: its fixed costs and profit.
LOST_SHARE = 0.7
DAYS_PER_MONTH = 30
CREDIT_FACTORS = ("c1", "c2", "c3")

GIVES_REPLACEMENT = pl.col("replacement_value_usd").is_not_null() | is_faulty("replacement_value_usd")
GIVES_COST = pl.col("original_cost_usd").is_not_null() | is_faulty("original_cost_usd")
TAKES_PLOT = ~GIVES_REPLACEMENT & ~GIVES_COST


def with_values(rows: pl.DataFrame) -> pl.DataFrame:
    """Units or plot items, with `equipment_usd`: null if the row gives neither amount for it."""
    escalated = DAMAGEABLE_SHARE * pl.col("original_cost_usd") * pl.col("escalation")
    return apply_steps(
        rows,
        TracedStep("escalation", pl.lit(1.0)),
        TracedStep("product_value_usd", pl.lit(0.0)),
        TracedStep(
            "equipment_usd",
            pl.when(GIVES_REPLACEMENT).then("replacement_value_usd").otherwise(escalated),
            needs_if={
                "replacement_value_usd": GIVES_REPLACEMENT,
                **dict.fromkeys(("original_cost_usd", "escalation"), ~GIVES_REPLACEMENT),
            },
        ),
    )


def plot_values(units: pl.DataFrame, items: pl.DataFrame) -> pl.DataFrame:
    """By `unit_key`: `plot_usd` within the exposure radius, unless `items_in_doubt` names set-aside items.

    `items` are `with_values`, and have `is_sound` and a `label`. A unit with no item in reach has no row.
    """
    exposed = units.filter(TAKES_PLOT).select("unit_key", "site_key", "x_m", "y_m", "exposure_radius_m").drop_nulls()
    value_usd = pl.col("equipment_usd").fill_null(0) + pl.col("product_value_usd")
    places = items.select("site_key", "label", "is_sound", "radius_m", east="x_m", north="y_m", value_usd=value_usd)
    distance_m = ((pl.col("east") - pl.col("x_m")) ** 2 + (pl.col("north") - pl.col("y_m")) ** 2).sqrt()
    is_outside = rounded(distance_m - pl.col("radius_m")) > rounded(pl.col("exposure_radius_m"))
    is_sound = pl.col("is_sound")
    return (
        exposed.join(places, on="site_key")
        .filter(~is_outside.fill_null(False))
        .group_by("unit_key")
        .agg(
            plot_usd=pl.when(is_sound.all()).then(total(pl.col("value_usd"))),
            items_in_doubt=pl.col("label").filter(~is_sound).unique().sort(),
        )
    )


def with_losses(units: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """`units` has its index, its values, `plot_usd`, `site_has_plot` and `price_ratio`."""
    equipment_usd = pl.when(TAKES_PLOT).then("plot_usd").otherwise("equipment_usd")
    on_plot = TAKES_PLOT & pl.col("site_has_plot")
    damage_usd, outage_days = pl.col("actual_mppd_usd"), pl.col("outage_days")

    def of_curve(value: str | pl.Expr) -> pl.Expr:
        return look_up(constants.table("fire/outage_curves"), value, outage_case=pl.col("outage_case"))

    log_outage = of_curve("b0") + of_curve("b1") * (damage_usd / pl.col("price_ratio") / 1e6).log10()
    units = apply_steps(
        _with_credits(units, constants.table("fire/credits")),
        TracedStep(
            "exposed_equipment_usd",
            equipment_usd,
            needs_if={"equipment_usd": ~TAKES_PLOT, **dict.fromkeys(("x_m", "y_m", "exposure_radius_m"), on_plot)},
        ),
        TracedStep(
            "exposed_value_usd",
            pl.col("exposed_equipment_usd") + pl.col("product_value_usd"),
            ("exposed_equipment_usd", "product_value_usd"),
        ),
        TracedStep(
            "base_mppd_usd",
            pl.col("exposed_value_usd") * pl.col("dow_damage_factor"),
            ("dow_damage_factor", "exposed_value_usd"),
        ),
        TracedStep(
            "actual_mppd_usd", pl.col("base_mppd_usd") * pl.col("credit_factor"), ("base_mppd_usd", "credit_factor")
        ),
        TracedStep(
            "outage_days",
            pl.when(damage_usd == 0).then(0.0).otherwise(10**log_outage),
            ("actual_mppd_usd", "outage_case"),
            from_memory=(damage_usd > 0) & of_curve(IS_FROM_MEMORY),
        ),
        TracedStep(
            "business_interruption_usd",
            outage_days / DAYS_PER_MONTH * pl.col("monthly_production_usd") * LOST_SHARE,
            from_memory=pl.lit(True),
        ),
    )
    later = from_memory_names("outage_days", "business_interruption_usd")
    return units.with_columns(from_memory=joined(pl.col("from_memory"), later))


def _with_credits(units: pl.DataFrame, credits: pl.DataFrame) -> pl.DataFrame:
    def factor_step(factor: str) -> TracedStep:
        lowest = dict(credits.filter(pl.col("factor") == factor).select("column", "lowest").iter_rows())
        product = reduce(mul, (pl.col(name).clip(floor) for name, floor in lowest.items()), pl.lit(1.0))
        return TracedStep(factor, pl.when(pl.col("credit_factor").is_null()).then(product), needs=tuple(lowest))

    overall = TracedStep("credit_factor", reduce(mul, map(pl.col, CREDIT_FACTORS)), needs=CREDIT_FACTORS)
    return apply_steps(units, *map(factor_step, CREDIT_FACTORS), overall)
