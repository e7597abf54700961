"""The status of each CML, and the one that governs its component.

Units: mm, mm a year, and years.
Source: our own rules.
Manual: docs/method/thickness.md#the-governing-cml
"""

import polars as pl

from rbi_core.doubts import ASSUMED, INCOMPLETE, Doubt, is_blank, or_default
from rbi_core.thickness.last_values import with_missed
from rbi_core.thickness.life import with_life
from rbi_core.thickness.rates import estimate_in_doubt, with_governing_rate
from rbi_core.thickness.required import with_cml_t_min
from rbi_core.thickness.series import starts_run

KINDS = pl.Enum(["vessel", "pipe", "tank_course", "tank_bottom"])
# What a damage factor reads of a CML, by its name in the component's row and in the CML's.
WALL_COLUMNS = {
    "wall_cml_id": "cml_id",
    "thickness_mm": "last_thickness_mm",
    "thickness_date": "last_date",
    **{name: name for name in ("t_min_mm", "rate_mm_yr", "cml_nominal_mm", "cladding_left_mm", "base_rate_mm_yr")},
}
# A list of those columns, for the CMLs that do not govern and have a rate and a t_min, in the order of their ids.
OTHER_WALLS = "other_walls"


def cml_inputs(components: pl.DataFrame) -> pl.DataFrame:
    """The few columns that a CML takes from its component."""
    return components.select(
        "component_key",
        "in_service_date",
        "nominal_thickness_mm",
        "estimated_rate_mm_yr",
        "minimum_rate_mm_yr",
        "gauge_error_mm",
        "max_interval_years",
        "design_t_min_mm",
        "stand_in_allowance_mm",
        "structural_minimum_mm",
        "injection_point",
        "piping_class",
        "release_barrier",
        kind=pl.col("kind").cast(KINDS, strict=False),
        estimate_in_doubt=estimate_in_doubt(),
        cladding_mm=or_default("cladding_thickness_mm", 0.0),
        cladding_base_rate_mm_yr=or_default("base_metal_rate_mm_yr", 0.0),
    )


def as_built(inputs: pl.DataFrame) -> pl.DataFrame:
    """Stands in for readings where there are none: the wall as it was built."""
    return inputs.with_columns(
        last_date="in_service_date",
        last_thickness_mm="nominal_thickness_mm",
        surveys=pl.lit(0, pl.Int32),
        renewed=False,
    )


def assess_cmls(cmls: pl.DataFrame) -> pl.DataFrame:
    """`cmls` has the columns of `with_earlier_values` and `cml_inputs`, `own_nominal_mm` and `own_t_min_mm`."""
    cmls = cmls.with_columns(cml_nominal_mm=pl.coalesce("own_nominal_mm", "nominal_thickness_mm"))
    return with_missed(with_life(with_cml_t_min(with_governing_rate(cmls))))


def governing_cmls(cmls: pl.DataFrame) -> pl.DataFrame:
    """One row per component: the CML that retires first, then the thinner, then the lower id as text.

    Another CML may be likelier to fail, so the row also lists its OTHER_WALLS.
    """
    never = 2**30
    rank = (
        pl.col("retirement_date")
        .to_physical()
        .fill_null(pl.when(pl.col("rate_mm_yr").is_null()).then(never + 1).otherwise(never))
    )
    cmls = cmls.with_columns(pl.col("cml_id").cast(pl.String), rank=rank)
    overall = cmls.group_by("component_key").agg(
        pl.col("rank", "code_due_date").min(),
        last_read_date=pl.col("last_date").max(),
        highest_rate_mm_yr=pl.col("rate_mm_yr").max(),
        least_t_min_mm=pl.col("t_min_mm").min(),
        lacks_rate=pl.col("rate_mm_yr").null_count() > 0,
        lacks_t_min=pl.col("t_min_mm").null_count() > 0,
        t_min_stands_in=pl.col("t_min_stands_in").any(),
    )
    walls = cmls.select("component_key", "rank", "remaining_life_yr", "retirement_date", **WALL_COLUMNS).with_row_index(
        "place"
    )
    governing = (
        walls.join(overall, on=["component_key", "rank"])
        .sort("component_key", pl.col("thickness_mm").round(9), "wall_cml_id")
        .filter(starts_run("component_key"))
        .with_columns(governing_cml_id="wall_cml_id")
    )
    is_other = pl.repeat(True, walls.height, eager=True).scatter(governing["place"].sort(), False)
    others = (
        walls.filter(is_other, pl.col("rate_mm_yr").is_not_null(), pl.col("t_min_mm").is_not_null())
        .sort("component_key", "wall_cml_id")
        .group_by("component_key", maintain_order=True)
        .agg(pl.struct(*WALL_COLUMNS).alias(OTHER_WALLS))
    )
    return governing.drop("rank", "place").join(others, on="component_key", how="left", maintain_order="left")


WALL_DOUBTS = (
    Doubt(
        INCOMPLETE,
        "estimated_rate_mm_yr",
        pl.col("lacks_rate"),
        "no corrosion rate: give estimated_rate_mm_yr, or two readings 182 days apart at every CML",
    ),
    Doubt(
        INCOMPLETE,
        "t_min_mm",
        pl.col("lacks_t_min"),
        "no t_min: give t_min_mm, the design data, or a corrosion_allowance_mm below the nominal thickness",
    ),
    Doubt(
        ASSUMED,
        "t_min_mm",
        pl.col("t_min_stands_in"),
        "The design data give no code thickness, so t_min is the nominal thickness less the corrosion allowance. "
        "Give t_min_mm, or the allowable stress and the design pressure (for a tank, fill height and gravity).",
        pl.col("t_min_mm"),
    ),
    Doubt(
        ASSUMED,
        "base_metal_rate_mm_yr",
        (pl.col("cladding_thickness_mm") > 0) & is_blank("base_metal_rate_mm_yr"),
        "base_metal_rate_mm_yr is blank, so the base metal is taken to corrode no faster than its cladding. Give it.",
        pl.col("rate_mm_yr"),
    ),
)
