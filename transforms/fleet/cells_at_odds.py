"""Register cells that are each possible, but that the rest of their row makes unlikely. The limits are ours."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.compare import above, below
from rbi_core.damage.mechanisms import htha
from rbi_core.doubts import SUSPECT, Doubt, or_default
from rbi_core.kinds import IS_COURSE, IS_TANK, KIND
from transforms.fleet.wrong_units import IS_SMALL_BORE

FLUID, TOXIC, TYPE = pl.col("fluid"), pl.col("toxic"), pl.col("component_type")
INSIDE, OUTSIDE, NOMINAL = pl.col("inside_diameter_mm"), pl.col("outside_diameter_mm"), pl.col("nominal_thickness_mm")
TOXIC_PCT, FILL_M = pl.col("toxic_mass_pct"), pl.col("fill_height_m")

# A stream is not named after a trace. A toxic one may be, down to where its share looks like a fraction.
LEAST_OWN_GAS_PCT, LEAST_OWN_TOXIC_PCT = 10.0, 1.0
DIAMETER_TOLERANCE = 0.02
# A size between two types may be given either. These are the outside diameters of the types on each side.
NEIGHBOURING_PIPES_MM = {
    "PIPE-1": (0.0, 60.3),
    "PIPE-2": (33.4, 114.3),
    "PIPE-4": (60.3, 168.3),
    "PIPE-6": (114.3, 219.1),
    "PIPE-8": (168.3, 273.0),
    "PIPE-10": (219.1, 323.8),
    "PIPE-12": (273.0, 406.4),
    "PIPE-16": (323.8, 508.0),
    "PIPEGT16": (323.8, float("inf")),
}
LEAST_SHARE_OF_DENSITY = 0.8
# A tank is at least one plate high, unless it is very small.
ONE_COURSE_M, LEAST_HEIGHT_IN_BORES = 2.4, 0.5


def cells_at_odds(constants: Constants) -> list[Doubt]:
    return [*_with_the_fluid(constants), *_diameters(), *_tanks(constants)]


def _with_the_fluid(constants: Constants) -> list[Doubt]:
    def denied(column: str, applies: pl.Expr, substance: pl.Expr | str, effect: str) -> Doubt:
        named = pl.lit(substance) if isinstance(substance, str) else substance
        message = f"The row names {{}}, but {column} says that there is little or none, which {effect}. Check both."
        return Doubt(SUSPECT, column, applies, pl.format(message, named))

    def holds(substance: str) -> pl.Expr:
        return FLUID.eq(substance) | TOXIC.eq(substance)

    toxics = constants.table("consequence/toxic")["toxic"].unique().to_list()
    is_own_share = FLUID.is_in(toxics) & (TOXIC.fill_null(FLUID) == FLUID)
    is_hot = pl.max_horizontal("operating_temperature_c", "max_temperature_c") > htha.LOWEST_C
    is_wet = (FLUID == "Water") | pl.col("free_water")
    is_sensitised = or_default("material_class", pl.col("steel_family")).is_in(["austenitic_stainless", "nickel_alloy"])
    return [
        denied(
            "toxic_mass_pct",
            (TOXIC.is_not_null() & (TOXIC_PCT == 0)) | (is_own_share & (TOXIC_PCT <= LEAST_OWN_TOXIC_PCT)),
            TOXIC.fill_null(FLUID),
            "shrinks the toxic cloud",
        ),
        denied(
            "h2_mol_pct",
            (FLUID == "H2") & is_hot & (pl.col("h2_mol_pct") < LEAST_OWN_GAS_PCT),
            "H2",
            "may hide its attack",
        ),
        denied("co2_mol_pct", (FLUID == "CO2") & (pl.col("co2_mol_pct") < LEAST_OWN_GAS_PCT), "CO2", "lowers its rate"),
        denied("hf_present", holds("HF") & ~pl.col("hf_present"), "HF", "rules out cracking"),
        denied(
            "h2s_in_water_ppm",
            holds("H2S") & is_wet & (pl.col("h2s_in_water_ppm") == 0),
            "H2S and water",
            "rules out cracking",
        ),
        denied(
            "sulfur_exposure", holds("H2S") & is_sensitised & ~pl.col("sulfur_exposure"), "H2S", "rules out cracking"
        ),
        denied(
            "free_water",
            (FLUID == "Water") & (pl.col("co2_mol_pct") > 0) & ~pl.col("free_water"),
            "Water",
            "rules out CO2 corrosion",
        ),
    ]


def _diameters() -> list[Doubt]:
    smaller_mm, larger_mm = (
        TYPE.replace_strict({name: sizes[side] for name, sizes in NEIGHBOURING_PIPES_MM.items()}, default=None)
        for side in (0, 1)
    )
    fits_type = OUTSIDE.is_between((1 + DIAMETER_TOLERANCE) * smaller_mm, (1 - DIAMETER_TOLERANCE) * larger_mm)
    return [
        Doubt(
            SUSPECT,
            "inside_diameter_mm",
            above((OUTSIDE - INSIDE - 2 * NOMINAL).abs(), pl.max_horizontal(NOMINAL, DIAMETER_TOLERANCE * OUTSIDE)),
            pl.format(
                "A bore of {} mm and two walls of {} mm do not make the outside diameter of {} mm. "
                "Check all three, since they set t_min and the leaks.",
                *(size.round(1) for size in (INSIDE, NOMINAL, OUTSIDE)),
            ),
        ),
        Doubt(
            SUSPECT,
            "outside_diameter_mm",
            (KIND == "pipe") & ~fits_type & ~IS_SMALL_BORE,
            pl.format(
                "An outside diameter of {} mm is not that of a {}. Check both: the diameter sets t_min, and the type "
                "sets the failure frequency.",
                OUTSIDE.round(1),
                TYPE,
            ),
        ),
    ]


def _tanks(constants: Constants) -> list[Doubt]:
    fluids = constants.table("fluids")
    gravity = FLUID.replace_strict(fluids["fluid"], fluids["liquid_density_kg_m3"] / 1000, default=None)
    level = pl.when(IS_COURSE).then(TYPE).str.strip_prefix("COURSE-").cast(pl.Int32, strict=False).fill_null(0)
    tank_fill_m = pl.when(IS_TANK).then(FILL_M)
    # The components of an equipment are in one shard.
    higher_fill_m = tank_fill_m.cum_max(reverse=True).over("site", "equipment_id", order_by=[level, -FILL_M])
    is_shallow = pl.min_horizontal(ONE_COURSE_M, LEAST_HEIGHT_IN_BORES * INSIDE / 1000) > FILL_M
    return [
        Doubt(
            SUSPECT,
            "specific_gravity",
            IS_COURSE & below(pl.col("specific_gravity"), LEAST_SHARE_OF_DENSITY * gravity),
            pl.format(
                "A specific gravity of {} is far below the {} of {}, and shrinks t_min. Check it and the fluid.",
                pl.col("specific_gravity").round(3),
                gravity.round(2),
                FLUID,
            ),
        ),
        Doubt(
            SUSPECT,
            "fill_height_m",
            (TYPE.is_in(["COURSE-1", "TANKBOTTOM"]) & is_shallow) | below(FILL_M, higher_fill_m),
            pl.format(
                "A fill height of {} m is very low for a {} of this tank, and shrinks t_min and the leaks. "
                "Give the highest liquid level above this part's bottom.",
                FILL_M.round(2),
                TYPE,
            ),
        ),
    ]
