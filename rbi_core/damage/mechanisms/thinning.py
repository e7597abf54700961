"""Internal thinning, which every component has.

Units: mm, mm a year, and years. A damage factor has none.
Source: API RP 581 (2016) Part 2, by way of published papers and api581-engine. Tank bottoms and monitoring are from the
    package alone.
Manual: docs/method/damage.md#thinning
"""

from dataclasses import replace

import polars as pl

from rbi_core.arithmetic import either
from rbi_core.constants import Constants
from rbi_core.damage import service, wall_loss
from rbi_core.damage.mechanism import Assumption, Condition, Mechanism, Procedure, Quantity, SpecialCase
from rbi_core.damage.rules import factor, product_in_words
from rbi_core.dates import years_between
from rbi_core.doubts import or_default
from rbi_core.kinds import IS_KNOWN_BOTTOM, IS_TANK
from rbi_core.tables import look_up
from rbi_core.thickness.life import wall_loss_mm
from rbi_core.workings import Row

LOWEST_DF = 0.1
SETTLEMENT = Assumption("settlement", "not_evaluated")
SCHEME = (
    pl.when(IS_KNOWN_BOTTOM)
    .then(pl.lit("tank_bottom"))
    .otherwise(or_default("thinning_type", "general").fill_null("local"))
)


def conditions(_: Constants) -> list[Condition]:
    return []


def procedure(constants: Constants) -> Procedure:
    # Without cladding, Art is a straight line in time. One that starts higher and is steeper stays higher.
    slope = pl.when(pl.col("cladding_left_mm") == 0).then(pl.col("base_rate_mm_yr") / wall_loss.THICKNESS_MM)
    walls = wall_loss.every_cml(slope, slope * years_between(pl.col("thickness_date"), pl.col("as_of")))
    return _adjusted(replace(wall_loss.reliability_base(), walls=walls), constants, _construction(constants))


def procedure_2008(constants: Constants) -> Procedure:
    return _adjusted(wall_loss.base_2008(constants), constants, _construction(constants))


def tank_bottom_procedure(constants: Constants) -> Procedure:
    tank = _construction(constants)
    settled = replace(
        tank,
        value=tank.value * factor(constants, "settlement"),
        equation=product_in_words(constants, "tank_welded", "api653_maintained", "settlement"),
    )
    return replace(_adjusted(wall_loss.tank_bottom_base(constants), constants, settled), assumptions=[SETTLEMENT])


def _construction(constants: Constants) -> Quantity:
    built = factor(constants, "tank_welded") * factor(constants, "api653_maintained")
    # Of an unknown type, it may be a tank: that matters only if the factor would not be 1.
    value = pl.when(built == 1).then(1.0).otherwise(either(IS_TANK, built, 1.0))
    in_words = product_in_words(constants, "tank_welded", "api653_maintained")
    return Quantity(
        "tank_factor",
        value,
        "Factor for a tank's construction",
        equation=lambda row: "not a tank, or welded and kept to API 653" if row["tank_factor"] == 1 else in_words(row),
        idle_at=1,
    )


def _adjusted(base: Procedure, constants: Constants, tank: Quantity) -> Procedure:
    layout = either(pl.col("injection_point"), 3.0, 1.0) * either(pl.col("deadleg"), 3.0, 1.0)
    credit = look_up(
        constants.table("damage/online_monitoring"),
        "factor",
        corrosion_service=pl.col("corrosion_service"),
        online_monitoring=pl.col("online_monitoring"),
    )
    monitoring = pl.when(pl.col("online_monitoring") == "none").then(1.0).otherwise(credit)
    fixed = [
        Quantity(
            "layout_factor",
            layout,
            "Factor for layout",
            equation="3 for an injection point ({injection_point}), times 3 for a dead leg ({deadleg})",
            idle_at=1,
        ),
        tank,
        Quantity(
            "monitoring_factor",
            monitoring,
            "Credit for on-line monitoring",
            equation="online_monitoring.csv for {online_monitoring}, in {corrosion_service} service",
            idle_at=1,
        ),
        Quantity("adjustment", pl.col("layout_factor") * pl.col("tank_factor") / pl.col("monitoring_factor")),
    ]
    loss = Quantity("loss_mm", wall_loss_mm(pl.col("age_yr")), "Wall lost", "mm", _loss_in_words)
    df = Quantity(
        "df",
        (pl.col("base_df") * pl.col("adjustment")).clip(lower_bound=LOWEST_DF),
        "Damage factor",
        equation="max(0.1, {base_df} x {layout_factor} x {tank_factor} / {monitoring_factor})",
    )
    return Procedure(
        [*fixed, *base.fixed],
        [wall_loss.age(), loss, *base.dated, df],
        falling_stretch=base.falling_stretch,
        walls=base.walls,
    )


def _loss_in_words(row: Row) -> str:
    if row["base_rate_mm_yr"] == row["rate_mm_yr"] or (row["cladding_left_mm"] and not row["rate_mm_yr"]):
        return "{rate_mm_yr} x {age_yr}"
    if row["cladding_left_mm"] == 0:
        return "{base_rate_mm_yr} x {age_yr}; the cladding is gone"
    bare_yr = "max(0, {age_yr} - {cladding_left_mm} / {rate_mm_yr})"
    return (
        f"{{rate_mm_yr}} x {{age_yr}} + ({{base_rate_mm_yr}} - {{rate_mm_yr}}) x {bare_yr}; faster under the cladding"
    )


MECHANISM = Mechanism(
    "thinning",
    "Thinning",
    "thinning",
    conditions,
    procedure,
    special_cases=[SpecialCase(IS_KNOWN_BOTTOM, tank_bottom_procedure), SpecialCase(service.IS_2008, procedure_2008)],
    scheme=SCHEME,
)
