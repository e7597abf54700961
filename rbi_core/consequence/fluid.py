"""Properties of the representative fluid.

Units: K, and J/(mol K). The ratio k has none.
Source: API RP 581 (2016) Level 1, by way of published papers and api581-engine. The inert gases, ammonia and chlorine
    are from memory.
Manual: docs/method/consequence.md#vessels-and-pipes
"""

import polars as pl

from rbi_core.constants import BUILT_IN, Constants
from rbi_core.kinds import IS_TANK
from rbi_core.tables import with_table_columns
from rbi_core.units import ROUNDED_GAS_CONSTANT_J_MOL_K, ZERO_C_K

# A liquid that boils above this stays liquid once it is out.
AMBIENT_C = 26.7
HEAT_CAPACITY_RANGE_K = (200.0, 1000.0)
DEFAULT_HEAT_CAPACITY_RATIO = 1.4
NUMBERS = ("flammable_type", "molar_mass_kg_kmol", "liquid_density_kg_m3", "boiling_point_c", "autoignition_c")
CP_TERMS = ("cp_a", "cp_b", "cp_c", "cp_d", "cp_e")
INERT_GASES = ("Air", "Nitrogen", "Argon", "Helium", "CO2")

DENSITY_KG_M3 = pl.col("liquid_density_kg_m3")


def with_inert_gases(fluids: pl.DataFrame) -> pl.DataFrame:
    """An owner's table of fluids need not list the inert gases. One that it lists, in any letter case, is theirs."""
    is_listed = pl.col("fluid").str.to_lowercase().is_in(fluids["fluid"].str.to_lowercase().to_list())
    inert = BUILT_IN.table("fluids").filter(pl.col("fluid").is_in(INERT_GASES) & ~is_listed)
    return pl.concat([fluids, inert], how="vertical_relaxed")


def heat_capacity_ratio(temperature_k: pl.Expr) -> pl.Expr:
    """k = Cp / (Cp - R) of the ideal gas."""
    t = temperature_k.clip(*HEAT_CAPACITY_RANGE_K)
    a, b, c, d, e = (pl.col(term) for term in CP_TERMS)
    cubic = a + t * (b + t * (c + t * d))
    hyperbolic = a + b * ((c / t) / (c / t).sinh()) ** 2 + d * ((e / t) / (e / t).cosh()) ** 2
    cp_j_mol_k = pl.when(pl.col("cp_form") == "cubic").then(cubic).otherwise(hyperbolic)
    ratio = 1 / (1 - ROUNDED_GAS_CONSTANT_J_MOL_K / cp_j_mol_k)
    return pl.when(pl.col("cp_form").is_null()).then(DEFAULT_HEAT_CAPACITY_RATIO).otherwise(ratio)


def with_fluid(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds the fluid's properties and `final_phase`. A tank's contents count as stored liquid."""
    stays_liquid = (pl.col("ambient_phase") == "liquid") | (pl.col("boiling_point_c") > AMBIENT_C)
    fluids = constants.table("fluids").select(
        "fluid",
        pl.col(*NUMBERS, *CP_TERMS).cast(pl.Float64),
        pl.col("cp_form").cast(pl.String),
        stays_liquid=stays_liquid.fill_null(False),
    )
    is_liquid = (pl.col("stored_phase") == "liquid") & pl.col("stays_liquid")
    return (
        with_table_columns(components, fluids, "fluid")
        .with_columns(stored_phase=pl.when(IS_TANK).then(pl.lit("liquid")).otherwise("stored_phase"))
        .with_columns(
            final_phase=pl.when(is_liquid).then(pl.lit("liquid")).when(~is_liquid).then(pl.lit("gas")),
            heat_capacity_ratio=heat_capacity_ratio(pl.col("operating_temperature_c") + ZERO_C_K),
        )
        .drop(*CP_TERMS, "cp_form")
    )
