"""What the consequence assumed, and which inputs it lacked."""

import polars as pl

from rbi_core.consequence.financial import DEFAULT_MATERIAL, IS_COSTED, PRICES
from rbi_core.consequence.fluid import INERT_GASES
from rbi_core.consequence.spill import DEFAULT_SENSITIVITY, IS_WATER
from rbi_core.consequence.tank_bottom import WATER_VISCOSITY_PA_S, listed_viscosity_pa_s
from rbi_core.consequence.toxic import CARRIES_ANOTHER_TOXIC, SHARE_OF_NOTHING
from rbi_core.constants import Constants
from rbi_core.doubts import ASSUMED, INCOMPLETE, MISSING, Doubt, is_blank, is_faulty, raise_doubts
from rbi_core.kinds import IS_BOTTOM, IS_COURSE, IS_TANK

# A warning: the component stays complete, unless it is ranked or planned by money.
MISSING_COST = "missing_cost"

NEEDS_MONEY = IS_BOTTOM | pl.col("financial_risk_target_per_yr").is_not_null()
WHY_MONEY = pl.when(IS_BOTTOM).then(pl.lit("ranking a tank bottom")).otherwise(pl.lit("the financial target"))
NO_FAULTY_CELL = pl.col("faulty").list.len().fill_null(0) == 0


def _null(column: str) -> pl.Expr:
    return pl.col(column).is_null()


def _needs_for_money(column: str, when: pl.Expr) -> Doubt:
    return Doubt(INCOMPLETE, column, NEEDS_MONEY & when, WHY_MONEY + f" needs {column}")


def area_doubts(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """For every component in the register, once it has its areas."""
    vessel_inputs = pl.col("stored_phase", "operating_pressure_kpag", "component_mass_kg")
    has_inputs = pl.all_horizontal(
        pl.col("fluid", "operating_temperature_c", "inside_diameter_mm").is_not_null(),
        NO_FAULTY_CELL & ~pl.col("toxic_unknown") & ~IS_BOTTOM,
        pl.when(IS_COURSE).then(~_null("fill_height_m")).otherwise(pl.all_horizontal(vessel_inputs.is_not_null())),
    )
    viscosity_assumed = is_blank("viscosity_pa_s") & listed_viscosity_pa_s(constants).is_null() & ~IS_WATER
    doubts = [
        Doubt(
            MISSING,
            "fill_height_m",
            IS_COURSE & is_blank("fill_height_m"),
            "A tank course needs fill_height_m for its release. Give the highest liquid level above its bottom.",
        ),
        Doubt(
            MISSING,
            "toxic",
            SHARE_OF_NOTHING,
            "toxic_mass_pct is given, but no toxic is named. Name it in toxic, or clear the share.",
        ),
        Doubt(
            ASSUMED,
            "toxic_mass_pct",
            CARRIES_ANOTHER_TOXIC & is_blank("toxic_mass_pct") & ~IS_BOTTOM,
            pl.format("toxic_mass_pct is blank, so the stream is taken as 100 % {}. Give its share.", "toxic"),
            100.0,
        ),
        Doubt(
            ASSUMED,
            "viscosity_pa_s",
            viscosity_assumed & ~_null("leak_m3"),
            f"viscosity_pa_s is blank, so that of water ({WATER_VISCOSITY_PA_S} Pa s) is used. Give the fluid's.",
            WATER_VISCOSITY_PA_S,
        ),
        Doubt(
            ASSUMED,
            "fluid",
            pl.col("fluid").is_in(INERT_GASES) & _null("flammable_type") & ~pl.col("fluid_is_toxic"),
            pl.format(
                "Level 1 gives {} no consequence area, so only a toxic that it carries adds to the area risk. "
                "Judge blast, suffocation and cold apart, and go by the probability of failure and the code dates.",
                "fluid",
            ),
        ),
        Doubt(
            INCOMPLETE,
            "fluid",
            has_inputs & _null("area_m2"),
            "the constant tables give no consequence area for this fluid and service",
        ),
        Doubt(
            INCOMPLETE,
            "population_density_per_m2",
            ~_null("safety_risk_target_per_yr") & _null("population_density_per_m2") & ~IS_BOTTOM.fill_null(False),
            "the safety target needs population_density_per_m2",
        ),
        _needs_for_money("production_cost_per_day", ~IS_COSTED & IS_BOTTOM),
        Doubt(
            INCOMPLETE,
            "production_cost_per_day",
            NEEDS_MONEY & ~IS_COSTED & ~IS_BOTTOM.fill_null(False),
            f"the financial target needs prices: {', '.join(PRICES)}",
        ),
        _needs_for_money("fill_height_m", IS_BOTTOM & is_blank("fill_height_m") & ~IS_WATER),
    ]
    return raise_doubts(components, doubts)


def _lacking_inputs() -> dict[str, pl.Expr]:
    """For each input of the costs, whether a cost is null for want of it."""
    spill = _null("cost_environment") & IS_TANK
    leaves_dike = spill & pl.col("dike_escape_pct").ne_missing(0)
    leaves_site = leaves_dike & pl.col("spill_onsite_pct").ne_missing(100)
    costs_that_need = {
        "production_cost_per_day": _null("cost_outage"),
        "equipment_cost_per_m2": _null("cost_surroundings"),
        "cost_per_injury": _null("cost_injury"),
        "population_density_per_m2": _null("cost_injury"),
        "cleanup_cost_per_m3": _null("cost_environment") & ~IS_TANK,
        "outage_multiplier": _null("outage_days") & pl.col("mean_outage_days").ne_missing(0),
        "dike_escape_pct": spill,
        "soil_type": spill & IS_BOTTOM,
        "groundwater_depth_m": spill & IS_BOTTOM,
    }
    # These have a default, so only a faulty cell leaves a gap.
    costs_that_default = {
        "environmental_sensitivity": spill,
        "spill_onsite_pct": leaves_dike,
        "spill_offsite_pct": leaves_site,
        "viscosity_pa_s": spill & IS_BOTTOM,
        "toxic_mass_pct": _null("cost_injury"),
    }
    return {
        **{column: needed & _null(column) for column, needed in costs_that_need.items()},
        **{column: needed & is_faulty(column) for column, needed in costs_that_default.items()},
        "toxic": _null("cost_injury") & (is_faulty("toxic") | SHARE_OF_NOTHING),
        "cost_material": _null("material_factor"),
    }


def _assumed_costs() -> list[Doubt]:
    spill = IS_TANK & ~IS_WATER & ~_null("cost_environment")
    leaves_dike = spill & (pl.col("dike_escape_pct") > 0)
    return [
        Doubt(
            ASSUMED,
            "cost_material",
            is_blank("cost_material") & pl.col("metal_class").ne_missing(DEFAULT_MATERIAL) & ~_null("cost_repair"),
            pl.format(
                "cost_material is blank, so a repair is priced at {} times one in carbon steel. Give the material.",
                "material_factor",
            ),
            pl.format("{} times carbon steel", "material_factor"),
        ),
        Doubt(
            ASSUMED,
            "environmental_sensitivity",
            spill & is_blank("environmental_sensitivity"),
            f"environmental_sensitivity is blank, so {DEFAULT_SENSITIVITY} is used. Give low, medium or high.",
            DEFAULT_SENSITIVITY,
        ),
        Doubt(
            ASSUMED,
            "spill_onsite_pct",
            leaves_dike & is_blank("spill_onsite_pct"),
            "spill_onsite_pct is blank, so all that leaves the dike is taken to leave the site. Give the share.",
            0.0,
        ),
        Doubt(
            ASSUMED,
            "spill_offsite_pct",
            leaves_dike & pl.col("spill_onsite_pct").ne_missing(100) & is_blank("spill_offsite_pct"),
            "spill_offsite_pct is blank, so all that leaves the site is taken to reach water. Give the share.",
            0.0,
        ),
    ]


def cost_doubts(costed: pl.DataFrame) -> pl.DataFrame:
    """For the components that have a price, once they have their costs."""
    lacking = _lacking_inputs()
    names = [pl.when(lacks).then(pl.lit(column)) for column, lacks in lacking.items()]
    unpriced = costed.filter(_null("financial_consequence")).with_columns(first_lacking=pl.coalesce(names))
    warnings = unpriced.filter(~_null("first_lacking")).select(
        "component_key",
        code=pl.lit(MISSING_COST),
        column="first_lacking",
        message=pl.format(
            "There is no financial consequence without {}. Give what is missing, in rbi.toml or the register.",
            pl.concat_str(names, separator=", ", ignore_nulls=True),
        ),
        value=pl.lit(None, pl.String),
    )
    has_release = pl.when(IS_BOTTOM).then(~_null("volume_m3")).otherwise(~_null("area_m2"))
    unexplained = Doubt(
        INCOMPLETE,
        "component_type",
        _null("first_lacking") & has_release & NO_FAULTY_CELL,
        "the constant tables and prices give no finite cost",
    )
    needed = [_needs_for_money(column, lacks) for column, lacks in lacking.items()]
    return pl.concat([raise_doubts(costed, _assumed_costs()), warnings, raise_doubts(unpriced, [*needed, unexplained])])
