"""What the name of a steel says: its family, and the strengths that the register leaves blank.

Units: MPa and °C.
Source: the strengths, and the rule for allowable stress, are from memory.
Manual: docs/method/thickness.md#required-thickness
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import ASSUMED, Doubt, is_blank, or_default

# Above this, creep and the loss of yield make the simple rule for allowable stress unsafe.
HOTTEST_RULE_C = 260.0
STRENGTHS = ("yield_strength_mpa", "tensile_strength_mpa")
FILLED = (*STRENGTHS, "allowable_stress_mpa")


def steel_key(name: pl.Expr) -> pl.Expr:
    """ "ASME SA-516 Gr. 70" and "A516-70" are the same steel."""
    return (
        name.str.to_uppercase()
        .str.replace_all(r"[^A-Z0-9]", "")
        .str.replace_all("ASTM|ASME|GRADE|GR|TYPE|TP", "")
        .str.replace("^SA", "A")
    )


def is_unlisted(materials: pl.Series, constants: Constants) -> pl.Expr:
    """Whether `material`, which holds these names, is given but is not in steels.csv."""
    listed = constants.table("steels").select(steel_key(pl.col("material"))).to_series()
    names = materials.drop_nulls().unique().to_frame("name")
    unlisted = names.filter(~steel_key(pl.col("name")).is_in(listed.implode())).to_series()
    return pl.col("material").is_in(unlisted.implode()).fill_null(False)


def family_by_name(name: pl.Expr) -> pl.Expr:
    """The family that a plant's shorthand, such as SS316L or CS, leaves in no doubt; else null."""
    return (
        pl.when(name.str.contains("(^|[^0-9])(304|316|321|347)([^0-9]|$)"))
        .then(pl.lit("austenitic_stainless"))
        .when(name.str.contains(r"(?i)^\s*(CS|carbon\s+steel)\s*$"))
        .then(pl.lit("carbon_steel"))
    )


def with_strengths(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Fill the three strengths, marking each as `<column>_assumed`, and add `steel_family`."""
    steels = constants.table("steels").select(
        *(pl.col(name).cast(pl.Float64).alias(f"listed_{name}") for name in STRENGTHS),
        steel_key=steel_key(pl.col("material")),
        steel_family="family",
    )
    named = (
        components.select(pl.col("material").unique())
        .with_columns(steel_key=steel_key(pl.col("material")))
        .join(steels.sort("listed_yield_strength_mpa").unique("steel_key", keep="first"), on="steel_key")
        .drop("steel_key")
    )
    yield_mpa, tensile_mpa = (pl.col(name) for name in STRENGTHS)
    temperature_c = or_default("design_temperature_c", pl.col("operating_temperature_c"))
    has_rule = (temperature_c <= HOTTEST_RULE_C + 1e-9) & yield_mpa.is_not_null() & tensile_mpa.is_not_null()
    allowable_mpa = pl.when(has_rule).then(pl.min_horizontal(tensile_mpa / 3.5, 2 * yield_mpa / 3))
    return (
        components.join(named, on="material", how="left", maintain_order="left")
        .with_columns(is_blank(name).alias(f"{name}_assumed") for name in FILLED)
        .with_columns(or_default(name, pl.col(f"listed_{name}")) for name in STRENGTHS)
        .with_columns(or_default("allowable_stress_mpa", allowable_mpa))
        .with_columns(pl.col(f"{name}_assumed") & pl.col(name).is_not_null() for name in FILLED)
        .drop(f"listed_{name}" for name in STRENGTHS)
    )


STRENGTH_DOUBTS = tuple(
    Doubt(
        ASSUMED,
        name,
        pl.col(f"{name}_assumed"),
        pl.format(
            f"{name} is blank, so {{}} MPa is taken from {source}. Give the design value.", pl.col(name).round(1)
        ),
        pl.col(name),
    )
    for name, source in zip(FILLED, ("the material", "the material", "the yield and tensile strengths"), strict=True)
)

UNKNOWN_METAL = Doubt(
    ASSUMED,
    "material_class",
    is_blank("material_class") & pl.col("material").is_not_null() & pl.col("steel_family").is_null(),
    pl.format(
        "material_class is blank, and {} is not a listed steel, so it gives no strengths, and the mechanisms that "
        "depend on the metal are unknown. Give material_class, or translate the name in [codes.material].",
        "material",
    ),
)
