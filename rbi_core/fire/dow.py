"""The Dow Fire and Explosion Index, 7th edition, as far as the exposure radius and the damage factor.

Units: m and °C. The index and its factors have none.
Source: the Dow Fire and Explosion Index, 7th edition, at second hand. The manual marks what is from memory.
Manual: docs/method/fire.md#the-dow-index
"""

from functools import reduce
from math import pi
from operator import add

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import is_faulty
from rbi_core.fire.materials import FLASH_POINT_IS_UNKNOWN
from rbi_core.fire.penalties import calculated_penalties
from rbi_core.fire.steps import IS_FROM_MEMORY, TracedStep, apply_steps, from_memory_names, is_from_memory, polynomial
from rbi_core.safety.limits import rounded
from rbi_core.tables import look_up

HIGHEST_F3 = 8
HIGHEST_RATING = 4
AMBIENT_TO_C = 60
RADIUS_M_PER_POINT = 0.256032
HAZARD_DEGREES = {60: "light", 96: "moderate", 127: "intermediate", 158: "heavy"}


def with_index(units: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """`units` has its material's properties. `from_memory` lists the steps so far."""
    factor_of = dict(constants.table("fire/penalties").select("column", "factor").iter_rows())
    calculated = calculated_penalties(constants)
    judged = [name for name in factor_of if name not in {step.name for step in calculated}]
    units = apply_steps(units, *calculated, *(TracedStep(name, pl.lit(0.0)) for name in judged))
    # A given factor stands in place of its penalties.
    units = units.with_columns(
        *(pl.when(pl.col(factor).is_null()).then(name).alias(name) for name, factor in factor_of.items()),
        *(is_from_memory(name) & pl.col(factor).is_null() for name, factor in factor_of.items()),
    )

    def factor_step(factor: str) -> TracedStep:
        penalties = tuple(name for name, its_factor in factor_of.items() if its_factor == factor)
        return TracedStep(factor, reduce(add, map(pl.col, penalties), pl.lit(1.0)), needs=penalties)

    product, f3, fei = pl.col("f1") * pl.col("f2"), pl.col("f3"), pl.col("fei")
    material_factor = pl.col("material_factor")
    units = apply_steps(
        units,
        *_material_factor_steps(constants.table("fire/material_factors")),
        factor_step("f1"),
        factor_step("f2"),
        TracedStep("f3", product.clip(upper_bound=HIGHEST_F3), ("f1", "f2"), from_memory=rounded(product) > HIGHEST_F3),
        TracedStep("fei", fire_explosion_index(material_factor, f3), ("material_factor", "f3")),
        TracedStep("exposure_radius_m", exposure_radius_m(fei), ("fei",)),
        TracedStep("dow_damage_factor", dow_damage_factor(material_factor, f3, constants), ("material_factor", "f3")),
    )
    return units.with_columns(
        fei_uncapped=material_factor * product,
        hazard_degree=hazard_degree(fei),
        exposure_area_m2=pi * pl.col("exposure_radius_m") ** 2,
        from_memory=from_memory_names("material_factor", *factor_of, "f3"),
    )


def fire_explosion_index(material_factor: pl.Expr, f3: pl.Expr) -> pl.Expr:
    """The material factor times F3, the unit's hazards.

    Calculated independently: methanol, with an F1 of 1.5 and an F2 of 3.

    >>> pl.select(fire_explosion_index(pl.lit(16), pl.lit(4.5))).item()
    72.0
    """
    return material_factor * f3


def exposure_radius_m(fei: pl.Expr) -> pl.Expr:
    """0.84 ft for each point of the index.

    Published, for a methanol terminal.

    >>> round(pl.select(exposure_radius_m(pl.lit(75.87214))).item(), 3)
    19.426
    """
    return RADIUS_M_PER_POINT * fei


def dow_damage_factor(material_factor: pl.Expr, f3: pl.Expr, constants: Constants) -> pl.Expr:
    """The share of the exposed value that a fire destroys. It has nothing to do with API 581's damage factor.

    Published, for methanol at the highest F3.

    >>> round(pl.select(dow_damage_factor(pl.lit(16), pl.lit(8), Constants())).item(), 2)
    0.67
    """
    # As floats, so that a factor between two rows is not cut down to the lower one.
    table = constants.table("fire/damage_factor_polynomials").cast({"material_factor": pl.Float64})
    return polynomial(f3, *(look_up(table, f"a{n}", material_factor=material_factor) for n in range(4)))


def hazard_degree(fei: pl.Expr) -> pl.Expr:
    whole = (rounded(fei) + 0.5).floor()
    degrees = (pl.when(whole <= highest).then(pl.lit(degree)) for highest, degree in HAZARD_DEGREES.items())
    return pl.coalesce(*degrees, pl.when(whole.is_not_null()).then(pl.lit("severe")))


def _material_factor_steps(table: pl.DataFrame) -> list[TracedStep]:
    temperature_c = rounded(pl.col("operating_temperature_c"))
    is_hot = temperature_c > AMBIENT_TO_C
    above_flash = temperature_c > rounded(pl.col("flash_point_c"))
    above_flash = pl.when(~FLASH_POINT_IS_UNKNOWN).then(above_flash.fill_null(False))
    above_autoignition = temperature_c > rounded(pl.col("autoignition_c"))

    def raised(rating: str, rises: pl.Expr) -> pl.Expr:
        value = pl.col(rating)
        return pl.when(value == HIGHEST_RATING).then(value).otherwise(value + (is_hot & rises).cast(pl.Int64))

    table = table.with_columns(ratings=pl.col("nfpa_flammability") * 10 + pl.col("nfpa_instability"))
    ratings = raised("nfpa_flammability", above_flash) * 10 + raised("nfpa_instability", above_autoignition)
    listed, rated = pl.col("listed_factor"), pl.col("rated_factor")
    return [
        TracedStep(
            "rated_factor",
            look_up(table, "material_factor", ratings=ratings),
            needs=("nfpa_flammability", "nfpa_instability", "operating_temperature_c"),
            needs_if={"flash_point_c": is_hot & FLASH_POINT_IS_UNKNOWN, "autoignition_c": is_hot},
            from_memory=look_up(table, IS_FROM_MEMORY, ratings=ratings)
            | is_from_memory("nfpa_flammability")
            | is_from_memory("nfpa_instability")
            | (is_hot & (is_from_memory("flash_point_c") | is_from_memory("autoignition_c"))),
        ),
        TracedStep(
            "material_factor",
            pl.when(rated.is_not_null() & ~is_faulty("material")).then(pl.max_horizontal(listed, rated)),
            needs=("material", "rated_factor"),
            from_memory=is_from_memory("listed_factor")
            | (is_from_memory("rated_factor") & (rated > listed).fill_null(True)),
        ),
    ]
