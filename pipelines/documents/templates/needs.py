"""The register cells that stand between each component and a risk.

A run names what it stumbled on. This also looks ahead, to what it would ask for next, and drops what will follow from
another cell, such as strengths from the material.
"""

from collections.abc import Mapping

import polars as pl

from rbi_core.consequence.financial import PRICES
from rbi_core.doubts import is_blank, is_faulty
from rbi_core.kinds import IS_BOTTOM, IS_COURSE, IS_TANK, KIND
from rbi_core.steel import FILLED, HOTTEST_RULE_C, STRENGTHS, with_strengths
from rbi_core.thickness.required import IS_UNDER_VACUUM
from transforms.registry.inputs.components import COMPONENTS
from transforms.settings.basis import DatedBasis
from transforms.settings.model import AssessmentSettings

# A cell is needed; or is needed only in some cases, which its row does not yet tell; or is faulty in its own sheet.
NEEDED, PERHAPS, FAULTY = "needed", "perhaps", "faulty"
REGISTER_COLUMNS = [column.name for column in COMPONENTS.columns]
PRICES_IN_SETTINGS = [name for name in PRICES if name not in REGISTER_COLUMNS]

NEEDS_MONEY = IS_BOTTOM.fill_null(False) | pl.col("financial_risk_target_per_yr").is_not_null()
# Null, in these tests, is "it depends on a cell that is still blank".
DEPENDS = pl.lit(None, pl.Boolean)


def incomplete_components(tables: Mapping[str, pl.DataFrame], basis: DatedBasis) -> pl.DataFrame:
    """A row for each: its register cells, its site's settings, and what its readings and its steel give."""
    gaps, constants = tables["register_gaps"], basis.constants
    named = gaps.group_by("component_id").agg(
        named=pl.col("column_name").filter("is_blank"), faulty=pl.col("column_name").filter(~pl.col("is_blank"))
    )
    cmls = (
        tables["cml_status"]
        .group_by(pl.col("component_id").cast(pl.String))
        .agg(cml_lacks_rate=pl.col("rate_mm_yr").has_nulls(), cml_lacks_t_min=pl.col("t_min_mm").has_nulls())
    )
    rows = (
        tables["component_risk"]
        .filter(status="incomplete")
        .select("component_id", "reason", wall_rate="rate_mm_yr", wall_t_min="t_min_mm")
        .join(
            tables["register"].drop("faulty").with_columns(in_register=True),
            "component_id",
            "left",
            maintain_order="left",
        )
        .join(named, "component_id", "left", maintain_order="left")
        .join(cmls, "component_id", "left", maintain_order="left")
        .join(
            constants.table("failure_frequencies").select("component_type", "kind"),
            "component_type",
            "left",
            maintain_order="left",
        )
        .with_columns(pl.col("in_register").fill_null(False), pl.col("named", "faulty").fill_null([]))
    )
    return with_strengths(_with_settings(rows, basis), constants)


def _with_settings(rows: pl.DataFrame, basis: DatedBasis) -> pl.DataFrame:
    site = pl.col("site").fill_null("default")
    by_site = {name: basis.settings.for_site(name) for name in rows.select(site.unique()).to_series()}
    for key in AssessmentSettings.model_fields:
        given = {name: str(value) for name, keys in by_site.items() if (value := getattr(keys, key)) is not None}
        setting = site.replace_strict(given, default=None, return_dtype=pl.String)
        # Only the edition's value matters; of the others, that there is one.
        rows = rows.with_columns(setting.alias(f"{key}_of_site" if key in REGISTER_COLUMNS else key))
    return rows


def needed_cells(components: pl.DataFrame) -> pl.DataFrame:
    """`component_id`, and NEEDED, PERHAPS, FAULTY or null under each register column that some row needs."""
    tests = _essentials() | _wall() | _strengths() | _money()
    needs = components.select(
        "component_id",
        *(
            _need(name, tests.get(name, pl.col("named").list.contains(name)), components.columns)
            for name in REGISTER_COLUMNS
            if name != "component_id"
        ),
    )
    return needs.select(name for name in needs.columns if name == "component_id" or needs[name].count())


def lacking_prices(components: pl.DataFrame) -> list[str]:
    """The prices that a financial target needs, and that only rbi.toml can give."""
    costed = components.filter(NEEDS_MONEY & ~IS_BOTTOM.fill_null(False))
    return [
        name
        for name in PRICES_IN_SETTINGS
        if costed.filter(~IS_TANK | (name != "cleanup_cost_per_m3"))[name].has_nulls()
    ]


def _need(name: str, is_needed: pl.Expr, known: list[str]) -> pl.Expr:
    is_open = is_blank(name) & (pl.col(f"{name}_of_site").is_null() if f"{name}_of_site" in known else True)
    return (
        pl.when(is_faulty(name))
        .then(pl.lit(FAULTY))
        .when(is_open & is_needed)
        .then(pl.lit(NEEDED))
        .when(is_open & is_needed.is_null())
        .then(pl.lit(PERHAPS))
        .alias(name)
    )


def _essentials() -> dict[str, pl.Expr]:
    """A component of no known type is taken for a vessel or a pipe, as most are."""
    is_no_tank = ~IS_TANK.fill_null(False)
    has_size = pl.col("schedule").is_not_null()
    has_no_diameter = is_blank("inside_diameter_mm") & is_blank("outside_diameter_mm")
    by_outside = (KIND == "pipe").fill_null(False) | has_size
    return {
        **{column.name: pl.lit(True) for column in COMPONENTS.columns if column.required},
        **dict.fromkeys(("stored_phase", "operating_pressure_kpag", "component_mass_kg"), is_no_tank),
        "inside_diameter_mm": has_no_diameter & ~by_outside,
        "outside_diameter_mm": has_no_diameter & by_outside,
    }


def _needs_code_thickness() -> pl.Expr:
    """Without design data, the nominal wall less the corrosion allowance stands in for t_min."""
    allowance_mm = pl.col("corrosion_allowance_mm")
    will_stand_in = allowance_mm.is_not_null() & (allowance_mm < pl.col("nominal_thickness_mm")).fill_null(True)
    lacks = pl.coalesce("cml_lacks_t_min", pl.col("wall_t_min").is_null())
    return lacks & is_blank("t_min_mm") & ~will_stand_in & ~IS_BOTTOM.fill_null(False)


def _wall() -> dict[str, pl.Expr]:
    has_readings = pl.col("cml_lacks_rate").is_not_null()
    lacks_rate = pl.coalesce("cml_lacks_rate", pl.col("wall_rate").is_null())
    # One survey gives a rate against the wall as built, if it came long enough after the start of service.
    is_start_unknown = pl.col("in_service_date").is_null() | pl.col("nominal_thickness_mm").is_null()
    by_code, is_course = _needs_code_thickness(), IS_COURSE.fill_null(False)
    holds_pressure = (pl.col("design_pressure_kpag") > 0).fill_null(True)
    return {
        "estimated_rate_mm_yr": lacks_rate & pl.when(has_readings & is_start_unknown).then(DEPENDS).otherwise(True),
        "design_pressure_kpag": by_code & ~is_course & ~IS_UNDER_VACUUM,
        "specific_gravity": by_code & is_course,
        "t_min_mm": by_code & ~is_course & (~holds_pressure | IS_UNDER_VACUUM),
    }


def _strengths() -> dict[str, pl.Expr]:
    """The 2016 edition needs all three strengths, and a code thickness needs the allowable stress."""
    is_2016 = (pl.col("edition") == "2016") & ~IS_BOTTOM.fill_null(False)
    needs_allowable = (is_2016 | _needs_code_thickness()) & is_blank("allowable_stress_mpa")
    is_hot = pl.coalesce("design_temperature_c", "operating_temperature_c") > HOTTEST_RULE_C
    needs_strengths = (is_2016 | (needs_allowable & ~is_hot.fill_null(False))) & pl.any_horizontal(
        map(is_blank, STRENGTHS)
    )
    is_unlisted = pl.col("material").is_not_null() & pl.col("steel_family").is_null()
    # The material that is still to be typed may not be among the listed steels.
    by_hand = pl.when(pl.col("material").is_null()).then(DEPENDS).otherwise(is_unlisted)
    return {
        "material": needs_strengths,
        **dict.fromkeys(STRENGTHS, needs_strengths & by_hand),
        FILLED[-1]: needs_allowable & is_hot,
    }


def _money() -> dict[str, pl.Expr]:
    """A tank bottom is ranked by cost, as is any component under a financial target. Spilt water costs nothing."""
    is_bottom, spills = IS_BOTTOM.fill_null(False), pl.col("fluid").ne_missing("Water")
    has_safety_target = pl.col("safety_risk_target_per_yr").is_not_null()
    return {
        "fill_height_m": IS_COURSE.fill_null(False) | (is_bottom & spills),
        "production_cost_per_day": NEEDS_MONEY,
        "population_density_per_m2": (NEEDS_MONEY | has_safety_target) & ~is_bottom,
        "dike_escape_pct": NEEDS_MONEY & IS_TANK.fill_null(False) & spills,
        **dict.fromkeys(("soil_type", "groundwater_depth_m"), is_bottom & spills),
    }
