"""The areas in which steam, acid or caustic injures people.

Units: kg/s, kg, kPag and m². The acid fit takes psig and lb/s inside.
Source: API RP 581 (2016) Level 1. Steam has two sources, and acid only api581-engine.
Manual: docs/method/consequence.md#steam-acid-and-caustic
"""

import polars as pl

from rbi_core.arithmetic import blend
from rbi_core.consequence.release import instantaneous_share
from rbi_core.kinds import IS_COURSE
from rbi_core.units import ROUNDED_LB_PER_KG, ROUNDED_PSI_PER_KPA

ACID_FIT_RANGE_KPAG = (103.4, 413.7)

CARRIED = ["is_steam", "acid_pressure_kpag"]


def steam_area_m2(rate_kg_s: pl.Expr, mass_kg: pl.Expr) -> pl.Expr:
    """The m² in which steam injures, from its rate in kg/s and its mass in kg.

    Calculated independently, for a release that is fast enough to be instantaneous: 9.744 x 1,000^0.6384.

    >>> round(pl.select(steam_area_m2(pl.lit(30.0), pl.lit(1000.0))).item())
    802
    """
    return blend(instantaneous_share(rate_kg_s), 9.744 * mass_kg**0.6384, 0.123 * rate_kg_s)


def acid_area_m2(rate_kg_s: pl.Expr, pressure_kpag: pl.Expr) -> pl.Expr:
    """The m² in which a spray injures. The fit holds only within ACID_FIT_RANGE_KPAG."""
    psig = ROUNDED_PSI_PER_KPA * pressure_kpag
    exponent = 0.31 - 0.00032 * (psig - 40) ** 2
    return 0.01858 * (2696 - 21.9 * psig + 1.474 * psig**2) * (ROUNDED_LB_PER_KG * rate_kg_s) ** exponent


def with_spray(components: pl.DataFrame) -> pl.DataFrame:
    """Adds the CARRIED columns. `acid_pressure_kpag` is null for any other fluid."""
    fluid = pl.col("fluid")
    held_kpag = pl.col("operating_pressure_kpag").clip(*ACID_FIT_RANGE_KPAG)
    return components.with_columns(
        is_steam=(fluid == "Steam") | ((fluid == "Water") & (pl.col("stored_phase") == "gas")),
        acid_pressure_kpag=pl.when(fluid == "Acid").then(
            pl.when(IS_COURSE).then(ACID_FIT_RANGE_KPAG[0]).otherwise(held_kpag)
        ),
    )


def with_nonflammable_area(holes: pl.DataFrame) -> pl.DataFrame:
    rate, acid_pressure = pl.col("rate_kg_s"), pl.col("acid_pressure_kpag")
    return holes.with_columns(
        area_injury_nonflammable_m2=pl.when("is_steam")
        .then(steam_area_m2(rate, pl.col("released_mass_kg")))
        .when(acid_pressure.is_not_null())
        .then(acid_area_m2(rate, acid_pressure))
        .otherwise(0.0)
    )
