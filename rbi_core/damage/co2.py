"""An estimated corrosion rate for steel in wet carbon dioxide."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.curves import on_surface
from rbi_core.damage.mechanism import Assumption
from rbi_core.damage.service import STEEL_OR_UNKNOWN, partial_pressure_kpa, with_service
from rbi_core.doubts import DOUBT_SCHEMA, is_faulty, or_default, raise_doubts

ESTIMATE = "estimated_rate_mm_yr"
KPA_PER_BAR = 100
PSI_PER_BAR = 14.5038
ASSUMPTIONS = (Assumption("free_water", True), Assumption("wall_shear_pa", 150.0))


def saturated_ph(temperature_c: pl.Expr, co2_bar: pl.Expr) -> pl.Expr:
    """The pH of condensed water under this partial pressure of CO2."""
    return 2.8686 + 0.7931 * (1.8 * temperature_c + 32).log10() - 0.57 * (PSI_PER_BAR * co2_bar).log10()


def fugacity_bar(temperature_c: pl.Expr, co2_bar: pl.Expr) -> pl.Expr:
    return co2_bar * 10 ** (co2_bar.clip(upper_bound=250) * (0.0031 - 1.4 / (temperature_c + 273.15)))


def with_co2_rate(components: pl.DataFrame, constants: Constants) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Raises `estimated_rate_mm_yr` to the CO2 rate, and gives the doubts that its defaults bring.

    Where CO2 may corrode but its rate cannot be had, the estimate becomes null and is listed in `faulty`, since the
    owner's own figure could be the lower one.
    """
    candidates = components.filter((pl.col("co2_mol_pct") > 0) | is_faulty("co2_mol_pct"))
    if candidates.is_empty():
        return components, DOUBT_SCHEMA.to_frame()
    corrodes = (pl.col("co2_mol_pct") > 0) & ASSUMPTIONS[0].filled & STEEL_OR_UNKNOWN.holds
    wet = with_service(candidates).with_columns(corrodes=corrodes).filter(pl.col("corrodes").fill_null(True))
    rates = _rates(wet.with_columns(assumption.filled for assumption in ASSUMPTIONS), constants)
    estimates = components.select("component_key", ESTIMATE, "faulty").join(
        rates, on="component_key", how="left", maintain_order="left"
    )
    newly_faulty = pl.col("rate_is_unknown") & ~is_faulty(ESTIMATE)
    listed = pl.concat_list(pl.col("faulty").fill_null([]), pl.lit(ESTIMATE))
    raised = estimates.with_columns(faulty=pl.when(newly_faulty).then(listed).otherwise("faulty")).select(
        "faulty", pl.when(~is_faulty(ESTIMATE)).then(pl.max_horizontal(ESTIMATE, "co2_rate_mm_yr")).alias(ESTIMATE)
    )
    return components.with_columns(raised), raise_doubts(wet, [assumption.doubt for assumption in ASSUMPTIONS])


def _rates(wet: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    temperature_c, co2_bar, fugacity = pl.col("held_c"), pl.col("co2_bar"), pl.col("fugacity_bar")
    factor = on_surface(constants.table("damage/co2_factor"), "factor", temperature_c=temperature_c, ph=pl.col("ph"))
    shear = (pl.col("wall_shear_pa").clip(1, 150) / 19) ** (0.146 + 0.0324 * fugacity.log10())
    glycol = ((1 - or_default("glycol_pct", 0.0) / 100) ** 1.6).clip(lower_bound=0.008)
    inhibitor = 1 - or_default("inhibitor_efficiency_pct", 0.0) / 100
    protection = pl.when(glycol <= inhibitor).then(glycol).when(glycol > inhibitor).then(inhibitor)
    # A full vacuum holds no CO2, and has no logarithm.
    rate = pl.when(fugacity <= 0).then(0.0).otherwise(factor * fugacity**0.62 * shear * protection)
    return (
        wet.lazy()
        .with_columns(
            held_c=pl.col("operating_temperature_c").clip(20, 150),
            co2_bar=partial_pressure_kpa("co2_mol_pct").clip(lower_bound=0) / KPA_PER_BAR,
        )
        .with_columns(
            ph=or_default("water_ph", saturated_ph(temperature_c, co2_bar)),
            fugacity_bar=fugacity_bar(temperature_c, co2_bar),
        )
        .select("component_key", co2_rate_mm_yr=pl.when("corrodes").then(rate))
        .with_columns(rate_is_unknown=pl.col("co2_rate_mm_yr").is_null())
        .collect(engine="in-memory")
    )
