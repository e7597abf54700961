"""An estimated corrosion rate for steel in wet carbon dioxide.

Units: °C, bar, Pa of wall shear, and mm a year.
Source: API RP 581 (2016) Part 2, by way of api581-engine. The pH equation has a second source.
Manual: docs/method/damage.md#an-estimated-rate-in-wet-co2
"""

import polars as pl

from rbi_core.arithmetic import smallest
from rbi_core.constants import Constants
from rbi_core.damage.curves import on_surface
from rbi_core.damage.mechanism import Assumption, Quantity
from rbi_core.damage.service import STEEL_OR_UNKNOWN, partial_pressure_kpa, with_service
from rbi_core.damage.terms import worked_out
from rbi_core.doubts import DOUBT_SCHEMA, is_faulty, or_default, raise_doubts
from rbi_core.units import ROUNDED_PSI_PER_BAR, ZERO_C_K, fahrenheit
from rbi_core.workings import Row, Working, figure

ESTIMATE = "estimated_rate_mm_yr"
KPA_PER_BAR = 100
FREE_WATER = Assumption("free_water", True)
WALL_SHEAR = Assumption("wall_shear_pa", 150.0)
HAS_CO2 = pl.col("co2_mol_pct") > 0


def saturated_ph(temperature_c: pl.Expr, co2_bar: pl.Expr) -> pl.Expr:
    """The pH of condensed water at this temperature in °C, under this partial pressure of CO2 in bar.

    Calculated independently, at 140 °F and 29 psi.

    >>> round(pl.select(saturated_ph(pl.lit(60.0), pl.lit(2.0))).item(), 2)
    3.74
    """
    return 2.8686 + 0.7931 * fahrenheit(temperature_c).log10() - 0.57 * (ROUNDED_PSI_PER_BAR * co2_bar).log10()


def fugacity_bar(temperature_c: pl.Expr, co2_bar: pl.Expr) -> pl.Expr:
    """The partial pressure of CO2 in bar, corrected for a real gas."""
    return co2_bar * 10 ** (co2_bar.clip(upper_bound=250) * (0.0031 - 1.4 / (temperature_c + ZERO_C_K)))


def with_co2_rate(components: pl.DataFrame, constants: Constants) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Raises `estimated_rate_mm_yr` to the CO2 rate, and gives the doubts that its defaults bring.

    Where CO2 may corrode but its rate cannot be had, the estimate becomes null and is listed in `faulty`, since the
    owner's own figure could be the lower one.
    """
    wet = _wet_steel(components)
    if wet.is_empty():
        return components, DOUBT_SCHEMA.to_frame()
    rate = pl.col("co2_rate_mm_yr")
    rates = _with_rate(wet, _steps(constants)).select("component_key", rate, is_lost=rate.is_null())
    listed = pl.concat_list(pl.col("faulty").fill_null([]), pl.lit(ESTIMATE))
    raised = (
        components.lazy()
        .join(rates, on="component_key", how="left", maintain_order="left")
        .with_columns(faulty=pl.when(pl.col("is_lost") & ~is_faulty(ESTIMATE)).then(listed).otherwise("faulty"))
        .select("faulty", pl.when(~is_faulty(ESTIMATE)).then(pl.max_horizontal(ESTIMATE, rate)).alias(ESTIMATE))
        .collect(engine="in-memory")
    )
    return components.with_columns(raised), raise_doubts(wet, [FREE_WATER.doubt, WALL_SHEAR.doubt])


def co2_workings(components: pl.DataFrame, constants: Constants) -> list[Working]:
    """The steps to the CO2 rate, for those of the components that have one."""
    wet, steps = _wet_steel(components), _steps(constants)
    if wet.is_empty():
        return []
    rows = _with_rate(wet, steps).collect(engine="in-memory")
    return [Working("Estimated rate in wet CO2", rows, [quantity.step for quantity in steps])]


def _wet_steel(components: pl.DataFrame) -> pl.DataFrame:
    """Those that CO2 corrodes, or might but for a faulty cell: `corrodes` is then null."""
    candidates = with_service(components.filter(HAS_CO2 | is_faulty("co2_mol_pct")))
    corrodes = HAS_CO2 & FREE_WATER.filled & STEEL_OR_UNKNOWN.holds
    return candidates.with_columns(corrodes=corrodes).filter(pl.col("corrodes").fill_null(True))


def _with_rate(wet: pl.DataFrame, steps: list[Quantity]) -> pl.LazyFrame:
    return worked_out(wet.lazy().with_columns(WALL_SHEAR.filled), steps)


def _steps(constants: Constants) -> list[Quantity]:
    held_c, co2_bar, fugacity = pl.col("held_c"), pl.col("co2_bar"), pl.col("fugacity_bar")
    factor = on_surface(constants.table("damage/co2_factor"), "factor", temperature_c=held_c, ph=pl.col("co2_ph"))
    shear = (pl.col("wall_shear_pa").clip(1, 150) / 19) ** (0.146 + 0.0324 * fugacity.log10())
    glycol = ((1 - or_default("glycol_pct", 0.0) / 100) ** 1.6).clip(lower_bound=0.008)
    inhibitor = 1 - or_default("inhibitor_efficiency_pct", 0.0) / 100
    rate = pl.col("co2_factor") * fugacity**0.62 * pl.col("shear_factor") * pl.col("protection_factor")
    return [
        Quantity(
            "held_c",
            pl.col("operating_temperature_c").clip(20, 150),
            "Temperature",
            "C",
            "min(max({operating_temperature_c}, 20), 150)",
        ),
        Quantity(
            "co2_bar",
            partial_pressure_kpa("co2_mol_pct").clip(lower_bound=0) / KPA_PER_BAR,
            "Partial pressure of CO2",
            "bar",
            _pressure_in_words,
        ),
        Quantity("co2_ph", or_default("water_ph", saturated_ph(held_c, co2_bar)), "pH", "", _ph_in_words),
        Quantity(
            "fugacity_bar",
            fugacity_bar(held_c, co2_bar),
            "Fugacity of CO2",
            "bar",
            "{co2_bar} x 10^(min({co2_bar}, 250) x (0.0031 - 1.4 / ({held_c} + 273.15)))",
        ),
        Quantity("co2_factor", factor, "Rate factor", equation="co2_factor.csv at {held_c} C and pH {co2_ph}"),
        Quantity(
            "shear_factor",
            shear,
            "Factor for flow",
            equation="(min(max({wall_shear_pa}, 1), 150) / 19)^(0.146 + 0.0324 x log10({fugacity_bar}))",
        ),
        Quantity(
            "protection_factor",
            smallest(glycol, inhibitor),
            "Credit for glycol or inhibitor",
            "",
            _protection_in_words,
            idle_at=1,
        ),
        Quantity(
            "co2_rate_mm_yr",
            # A full vacuum holds no CO2, and has no logarithm.
            pl.when("corrodes").then(pl.when(fugacity <= 0).then(0.0).otherwise(rate)),
            "Corrosion rate",
            "mm/yr",
            "{co2_factor} x {fugacity_bar}^0.62 x {shear_factor} x {protection_factor}",
        ),
    ]


def _pressure_in_words(row: Row) -> str:
    return f"max(0, {{co2_mol_pct}} / 100 x ({figure(row['operating_pressure_kpag'] or 0)} + 101.325) / 100)"


def _ph_in_words(row: Row) -> str:
    saturated = "2.8686 + 0.7931 x log10(1.8 x {held_c} + 32) - 0.57 x log10(14.5038 x {co2_bar}); saturated water"
    return saturated if row["water_ph"] is None else "from the register"


def _protection_in_words(row: Row) -> str:
    glycol, inhibitor = (figure(row[name] or 0) for name in ("glycol_pct", "inhibitor_efficiency_pct"))
    return f"min(max(0.008, (1 - {glycol} / 100)^1.6), 1 - {inhibitor} / 100)"
