"""A unit's material properties: its own where it gives them, else those of the listed material."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import is_faulty
from rbi_core.fire.steps import IS_FROM_MEMORY, TracedStep, apply_steps
from rbi_core.tables import look_up

PROPERTIES = (
    "phase",
    "nfpa_health",
    "nfpa_flammability",
    "nfpa_instability",
    "heat_of_combustion_kj_kg",
    "flash_point_c",
    "boiling_point_c",
    "autoignition_c",
    "mie_mj",
    "flame_reactivity",
    "density_kg_m3",
    "molar_mass_kg_kmol",
    "heat_capacity_ratio",
)
IS_GAS = pl.col("phase") == "gas"
IS_LIQUID = pl.col("phase") == "liquid"
# A blank flash point means that there is none, as for a gas, unless it or the material is faulty.
FLASH_POINT_IS_UNKNOWN = pl.col("flash_point_c").is_null() & (is_faulty("flash_point_c") | is_faulty("material"))


def material_key(name: pl.Expr) -> pl.Expr:
    """`Crude oil` is `crude_oil`."""
    return name.str.to_lowercase().str.replace_all(r"[\s_-]", "")


def with_properties(units: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Also `is_listed` and `listed_factor`: the material factor before the unit's temperature is allowed for."""
    table = constants.table("fire/materials").with_columns(material_key(pl.col("material")))
    material = pl.col("material_key")

    def listed(name: str, step: str, dtype: pl.DataType) -> TracedStep:
        rows = table.filter(pl.col("property") == name)
        value = pl.col("value") if dtype == pl.String else pl.col("value").cast(pl.Float64).cast(dtype)
        return TracedStep(
            step,
            look_up(rows, value, material=material).cast(dtype),
            from_memory=look_up(rows, IS_FROM_MEMORY, material=material),
        )

    units = units.with_columns(material_key=material_key(pl.col("material")))
    return apply_steps(
        units.with_columns(is_listed=material.is_in(table["material"].unique().to_list()).fill_null(False)),
        *(listed(name, name, units.schema[name]) for name in PROPERTIES),
        listed("material_factor", "listed_factor", pl.Float64()),
    )
