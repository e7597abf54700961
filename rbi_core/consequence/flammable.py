"""The areas in which a fire or explosion damages plant and injures people.

Units: kg/s, kg, °C and m².
Source: API RP 581 (2016) Level 1, by way of published papers and api581-engine.
Manual: docs/method/consequence.md#fire-and-explosion
"""

from itertools import product

import polars as pl

from rbi_core.arithmetic import blend
from rbi_core.consequence.release import INSTANTANEOUS_MASS_KG, instantaneous_share
from rbi_core.constants import Constants
from rbi_core.dates import TOLERANCE
from rbi_core.tables import with_table_columns
from rbi_core.units import ROUNDED_LB_PER_KG

AUTOIGNITION_BAND_K = 55.6
MITIGATION_CREDITS = {"blowdown": 0.25, "deluge": 0.20, "foam": 0.15, "monitors": 0.05, "none": 0.0}
AREA_OF_EFFECT = {"damage": "area_damage_m2", "injury": "area_injury_flammable_m2"}
RELEASES = ("continuous", "instantaneous")
CURVES = tuple(product(AREA_OF_EFFECT, RELEASES, ("likely", "not_likely")))

CARRIED = ["flammable_type", "flammable_curves", "autoignition_fraction", "mitigation_fraction"]


def energy_efficiency(mass_kg: pl.Expr) -> pl.Expr:
    """What the instantaneous area of a release of this many kg is divided by.

    Calculated independently: 4 log(90,848 lb) - 15.

    >>> round(pl.select(energy_efficiency(pl.lit(41_201.0))).item(), 2)
    4.83
    """
    is_large = mass_kg > INSTANTANEOUS_MASS_KG + TOLERANCE
    return pl.when(is_large).then(4 * (ROUNDED_LB_PER_KG * mass_kg).log10() - 15).otherwise(1.0)


def _curve_sets(constants: Constants) -> pl.DataFrame:
    """One row per fluid and final phase, with a and b of each of its eight curves."""

    def constant(name: str, effect: str, release: str, autoignition: str) -> pl.Expr:
        chosen = pl.col(name).cast(pl.Float64).filter(effect=effect, release=release, autoignition=autoignition)
        return chosen.first().alias(f"{name}_{effect}_{release}_{autoignition}")

    return (
        constants.table("flammable_constants")
        .group_by("fluid", final_phase="phase", maintain_order=True)
        .agg(constant(name, *curve) for curve in CURVES for name in ("a_m2", "b"))
    )


def with_ignition(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds the CARRIED columns, which all the holes of a component share."""
    excess_k = pl.col("operating_temperature_c") - pl.col("autoignition_c")
    gradual = ((excess_k + AUTOIGNITION_BAND_K) / (2 * AUTOIGNITION_BAND_K)).clip(0, 1)
    sudden = (excess_k >= -TOLERANCE).cast(pl.Float64)
    credit = pl.col("mitigation").replace_strict(MITIGATION_CREDITS, default=None, return_dtype=pl.Float64)
    # Blowdown helps only where the leak can be isolated from a distance.
    earns = (pl.col("mitigation") != "blowdown") | (pl.col("isolation") != "C")
    curve_rows = _curve_sets(constants).select("fluid", "final_phase").with_row_index("flammable_curves")
    return with_table_columns(components, curve_rows, "fluid", "final_phase").with_columns(
        autoignition_fraction=pl.when(pl.col("flammable_type") == 0).then(gradual).otherwise(sudden),
        mitigation_fraction=credit * earns.cast(pl.Float64),
    )


def with_flammable_areas(holes: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds `area_damage_m2` and `area_injury_flammable_m2` to each hole; 0 for a fluid that does not burn.

    Calculated independently, for 41,201 kg of cool LPG under deluge: 0.8 x 9.702 x 41,201^0.75 / 4.833.

    >>> lpg = pl.DataFrame({"fluid": "C3-C4", "final_phase": "gas", "mitigation": "deluge", "isolation": "C"})
    >>> lpg = lpg.with_columns(flammable_type=0, operating_temperature_c=20.0, autoignition_c=369.0)
    >>> hole = lpg.with_columns(release_type=pl.lit("instantaneous"), rate_kg_s=500.0, released_mass_kg=41_201.0)
    >>> round(with_flammable_areas(with_ignition(hole, Constants()), Constants())["area_injury_flammable_m2"].item())
    4644
    """
    curves = _curve_sets(constants)

    def curve_area(effect: str, release: str, autoignition: str) -> pl.Expr:
        a_m2, b = (
            pl.lit(curves[f"{name}_{effect}_{release}_{autoignition}"]).gather("flammable_curves")
            for name in ("a_m2", "b")
        )
        return a_m2 * (b * pl.col(f"log_{release}")).exp()

    def ignited_area(effect: str, release: str) -> pl.Expr:
        likely, not_likely = (curve_area(effect, release, case) for case in ("likely", "not_likely"))
        area = blend(pl.col("autoignition_fraction"), likely, not_likely)
        return area / pl.col("energy_efficiency") if release == "instantaneous" else area

    def blended_area(effect: str) -> pl.Expr:
        continuous, instantaneous = (pl.col(f"{effect}_{release}_m2") for release in RELEASES)
        area = blend(pl.col("instantaneous_fraction"), instantaneous, continuous) * (1 - pl.col("mitigation_fraction"))
        return pl.when(pl.col("flammable_type").is_null()).then(0.0).otherwise(area)

    return (
        holes.lazy()
        .with_columns(
            instantaneous_fraction=pl.when(pl.col("release_type") == "instantaneous")
            .then(1.0)
            .when(pl.col("flammable_type") == 0)
            .then(instantaneous_share(pl.col("rate_kg_s")))
            .otherwise(0.0),
            energy_efficiency=energy_efficiency(pl.col("released_mass_kg")),
            # Four curves share each logarithm, which is cheaper than four powers.
            log_continuous=pl.col("rate_kg_s").log(),
            log_instantaneous=pl.col("released_mass_kg").log(),
        )
        .with_columns(
            ignited_area(effect, release).alias(f"{effect}_{release}_m2")
            for effect, release in product(AREA_OF_EFFECT, RELEASES)
        )
        .with_columns(blended_area(effect).alias(area) for effect, area in AREA_OF_EFFECT.items())
        .collect(engine="in-memory")
    )
