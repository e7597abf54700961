"""The area in which a toxic cloud injures people.

Units: kg/s, kg, seconds and m².
Source: API RP 581 (2016) Level 1, by way of api581-engine alone. The curves for H2S and HF are in doubt.
Manual: docs/method/consequence.md#toxic-clouds
"""

import numpy as np
import polars as pl

from rbi_core.arithmetic import blend
from rbi_core.constants import Constants
from rbi_core.doubts import is_blank, is_faulty, or_default
from rbi_core.tables import with_table_columns

LONGEST_RELEASE_S = 3600.0
CURVE_KEYS = ("toxic", "final_phase")

CARRIED = ["toxic_unknown"]

CARRIES_ANOTHER_TOXIC = pl.col("toxic").is_not_null() & pl.col("toxic").ne_missing(pl.col("fluid"))
SHARE_OF_NOTHING = (pl.col("toxic_mass_pct") > 0) & is_blank("toxic") & ~pl.col("fluid_is_toxic")


def with_toxicity(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    names = constants.table("consequence/toxic")["toxic"].unique().to_list()
    return components.with_columns(fluid_is_toxic=pl.col("fluid").is_in(names)).with_columns(
        toxic_unknown=is_faulty("toxic", "toxic_mass_pct") | SHARE_OF_NOTHING.fill_null(False)
    )


def _toxic_shares(components: pl.DataFrame) -> pl.DataFrame:
    """One row per component and toxic: the fluid itself, what it carries, or both."""
    known = components.lazy().filter(~pl.col("toxic_unknown"))
    share = or_default("toxic_mass_pct", 100.0) / 100
    own_share = pl.when(CARRIES_ANOTHER_TOXIC).then(1.0).otherwise(share)
    own = known.filter("fluid_is_toxic").select("row", "final_phase", toxic="fluid", toxic_fraction=own_share)
    carried = known.filter(CARRIES_ANOTHER_TOXIC).select("row", "final_phase", "toxic", toxic_fraction=share)
    return pl.concat([own, carried]).collect(engine="in-memory")


def _curves(constants: Constants) -> pl.DataFrame:
    """The table's rows for each toxic and final phase: those of that phase, or else those of its only phase."""
    phases = pl.DataFrame({"final_phase": ["gas", "liquid"]})
    matches = pl.col("phase") == pl.col("final_phase")
    return (
        constants.table("consequence/toxic")
        .with_columns(pl.col("duration_s", "a_m2", "b").cast(pl.Float64))
        .join(phases, how="cross", maintain_order="left")
        .filter(matches | ~matches.any().over(CURVE_KEYS))
    )


def _duration_spans(curves: pl.DataFrame) -> pl.DataFrame:
    """The continuous curves as spans of time, each with the curves at its ends. The first and last have only one."""
    points = curves.filter(release="continuous").select(*CURVE_KEYS, "duration_s", "a_m2", "b").sort("duration_s")
    before = points.unique(CURVE_KEYS, keep="first").filter(pl.col("duration_s") > 0)
    before = before.select(*CURVE_KEYS, from_s=pl.lit(0.0), to_s="duration_s", to_a_m2="a_m2", to_b="b")
    following = {"to_s": "duration_s", "to_a_m2": "a_m2", "to_b": "b"}
    between = points.select(
        *CURVE_KEYS,
        from_s=pl.col("duration_s").fill_null(0),
        from_a_m2="a_m2",
        from_b="b",
        **{name: pl.col(column).shift(-1).over(CURVE_KEYS) for name, column in following.items()},
    )
    return pl.concat([before, between], how="diagonal").sort("from_s")


def _cloud_area_m2() -> pl.Expr:
    time_s, share = pl.col("release_time_s"), pl.col("toxic_fraction")
    toxic_rate_kg_s = share * pl.col("release_rate_kg_s")
    earlier, later = (pl.col(f"{end}_a_m2") * toxic_rate_kg_s ** pl.col(f"{end}_b") for end in ("from", "to"))
    elapsed = (time_s - pl.col("from_s")) / (pl.col("to_s") - pl.col("from_s"))
    return (
        pl.when((share == 0) | (time_s == 0))
        .then(0.0)
        .when((pl.col("release_type") == "instantaneous") & pl.col("puff_a_m2").is_not_null())
        .then(pl.col("puff_a_m2") * (share * pl.col("released_mass_kg")) ** pl.col("puff_b"))
        .when(pl.col("to_s").is_null())
        .then(earlier)
        .when(pl.col("from_a_m2").is_null())
        # With this exponent the same mass, released faster, never gives a smaller area.
        .then(later * elapsed ** pl.col("to_b").clip(upper_bound=1))
        .otherwise(blend(elapsed, later, earlier))
    )


def toxic_clouds(components: pl.DataFrame, holes: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """One row per hole and toxic, with its area. `hole_row` is the hole's position in `holes`."""
    curves = _curves(constants)
    puffs = curves.filter(release="instantaneous").select(*CURVE_KEYS, puff_a_m2="a_m2", puff_b="b")
    shares = with_table_columns(_toxic_shares(components), puffs, *CURVE_KEYS)
    emptying_s = (pl.col("available_mass_kg") / pl.col("release_rate_kg_s")).fill_nan(0)
    release = ["release_rate_kg_s", "available_mass_kg", "released_mass_kg", "release_type", "duration_s"]
    return (
        holes.select("row", "hole", *release)
        .with_row_index("hole_row")
        .join(shares, on="row")
        .with_columns(release_time_s=pl.min_horizontal(LONGEST_RELEASE_S, "duration_s", emptying_s))
        .sort("release_time_s")
        .join_asof(
            _duration_spans(curves), left_on="release_time_s", right_on="from_s", by=CURVE_KEYS, check_sortedness=False
        )
        .with_columns(area_injury_toxic_m2=_cloud_area_m2())
    )


def with_toxic_area(holes: pl.DataFrame, clouds: pl.DataFrame) -> pl.DataFrame:
    """Adds each hole's `area_injury_toxic_m2`: that of its largest cloud, and 0 without one."""
    largest = np.zeros(holes.height)
    # A cloud with no curve is NaN here, which wins, so that the area stays unknown.
    with np.errstate(invalid="ignore"):
        np.maximum.at(largest, clouds["hole_row"].to_numpy(), clouds["area_injury_toxic_m2"].to_numpy())
    area = pl.lit(pl.Series(largest).fill_nan(None))
    return holes.with_columns(area_injury_toxic_m2=pl.when(~pl.col("toxic_unknown")).then(area))
