"""Thickness surveys and inspection records, drawn from each component's hidden corrosion rate."""

import numpy as np
import polars as pl

from pipelines.demo.layout import IS_BOTTOM, IS_NEGLECTED, IS_PIPE, IS_TANK, YOUNGEST_YR
from pipelines.demo.recipe import Dice, Recipe
from rbi_core.dates import years_between

LONGEST_GAP_YR = 4.0
GAUGE_ERROR_MM = 0.02
# A healthy CML has lost at most this share of its spare wall.
HEALTHY_LOSS = 0.55
# The components with one CML at which corrosion has lately sped up.
TROUBLED_SHARE = 0.025
TROUBLE_YR = 9.0
GRADED_CAMPAIGNS = 3
# Of the neglected parts that are insulated, those that a survey reads through a plug, with no look at the metal.
UNSTRIPPED_SHARE = 0.15


def survey_date(recipe: Recipe, campaign: int) -> pl.Expr:
    """Campaigns count from 1. They lie closer together if there are many, so that all fall within service."""
    gap_yr = min(LONGEST_GAP_YR, (YOUNGEST_YR - 3) / max(recipe.campaigns - 1, 1))
    return recipe.years_before(pl.col("survey_lag_yr") + gap_yr * (recipe.campaigns - campaign))


def place_cmls(components: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    """One row per CML, with its true wall as built, its steady rate, and the extra rate of a trouble spot."""
    dice = Dice(recipe, "trouble", components.height)
    weights = components.select(pl.when(IS_PIPE).then(2.0).otherwise(3.0)).to_series().to_numpy()
    counts = 1 + dice.generator.multinomial(
        components.height * (recipe.cmls_per_component - 1), weights / weights.sum()
    )
    owners = components.select(
        pl.col("component_id", "site").cast(pl.Categorical),
        "in_service_date",
        "survey_lag_yr",
        "is_missed",
        "nominal_thickness_mm",
        "spare_mm",
        "rate_mm_yr",
        is_troubled=dice.chance(TROUBLED_SHARE),
    )
    cmls = owners[np.repeat(np.arange(owners.height), counts)].with_columns(
        cml_id=pl.Series(np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts) + 1)
    )
    dice = Dice(recipe, "cmls", cmls.height)
    age_yr = years_between(pl.col("in_service_date"), survey_date(recipe, recipe.campaigns))
    spare_mm, rate = pl.col("spare_mm"), pl.col("rate_mm_yr")
    # Trouble has taken most of the spare wall by the last survey, and now and then all of it.
    trouble_mm = pl.min_horizontal(spare_mm * dice.uniform(0.55, 1.03), 0.75 * pl.col("nominal_thickness_mm"))
    return cmls.with_columns(
        rate_mm_yr=pl.min_horizontal(
            rate * dice.scatter(0.25), spare_mm * HEALTHY_LOSS * dice.uniform(0.7, 1) / age_yr
        ),
        built_mm=pl.col("nominal_thickness_mm") + dice.uniform(-0.05, 0.25),
    ).with_columns(
        trouble_mm_yr=pl.when(pl.col("is_troubled") & (pl.col("cml_id") == 1))
        .then((trouble_mm - rate * age_yr).clip(lower_bound=0) / TROUBLE_YR)
        .otherwise(0.0)
    )


def read_cmls(cmls: pl.DataFrame, recipe: Recipe, campaign: int) -> pl.DataFrame:
    """One campaign's readings. `site` and `is_missed` come along for sorting them into files and for missed visits."""
    day = pl.col("date")
    troubled_yr = (TROUBLE_YR - years_between(day, survey_date(recipe, recipe.campaigns))).clip(lower_bound=0)
    loss_mm = (
        pl.col("rate_mm_yr") * years_between(pl.col("in_service_date"), day) + pl.col("trouble_mm_yr") * troubled_yr
    )
    error_mm = Dice(recipe, f"gauge {campaign}", cmls.height).normal(GAUGE_ERROR_MM)
    return cmls.with_columns(date=survey_date(recipe, campaign)).select(
        "site",
        "is_missed",
        "component_id",
        "cml_id",
        day,
        thickness_mm=(pl.col("built_mm") - loss_mm + error_mm).round(2),
    )


def _outside_mechanism(recipe: Recipe) -> pl.Expr:
    if not recipe.all_columns:
        return pl.lit("external")
    is_bare, is_stainless = pl.col("insulation") == "none", pl.col("metal") == "stainless"
    return (
        pl.when(IS_BOTTOM | ~pl.col("operating_temperature_c").is_between(-12, 175))
        .then(None)
        .when(is_stainless)
        .then(pl.when(is_bare).then(pl.lit("external_clscc")).otherwise(pl.lit("cui_clscc")))
        .otherwise(pl.when(is_bare).then(pl.lit("external")).otherwise(pl.lit("cui")))
    )


def _campaign_inspections(components: pl.DataFrame, recipe: Recipe, campaign: int) -> pl.DataFrame:
    dice = Dice(recipe, f"inspections {campaign}", components.height)
    visits = components.with_columns(date=survey_date(recipe, campaign))
    was_missed = pl.col("is_missed") & (recipe.field_faults and campaign == recipe.campaigns)
    # A reading says nothing of the metal under the insulation, so a well-run plant looks there at each survey.
    # The timed fleets do not, which leaves them more to work out.
    is_unstripped = IS_NEGLECTED & Dice(recipe, "stripping", components.height).chance(UNSTRIPPED_SHARE)
    is_stripped = ~is_unstripped & recipe.field_faults

    def records(mechanism: pl.Expr, share: float, grade: pl.Expr, always: pl.Expr | bool = False) -> pl.DataFrame:
        done = (dice.chance(share) & (~IS_NEGLECTED | dice.chance(0.25)) | always) & ~was_missed
        rows = visits.select("component_id", "date", mechanism=mechanism, effectiveness=grade, done=done)
        return rows.filter("done").drop("done")

    thinning_grade = pl.when(IS_TANK).then(dice.pick(B=3, C=2)).otherwise(dice.pick(A=2, B=5, C=3))
    outside = _outside_mechanism(recipe)
    parts = [
        records(pl.lit("thinning"), 0.85, thinning_grade),
        records(outside, 0.75, dice.pick(A=3, B=5, C=2), always=is_stripped & (outside == "cui")),
    ]
    if recipe.all_columns:
        parts.append(records(pl.col("cracks"), 0.9, dice.pick(A=2, B=5, C=2)).explode("mechanism"))
    return pl.concat(parts).drop_nulls("mechanism")


def inspection_records(components: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    """Only the latest campaigns were graded."""
    campaigns = range(1, recipe.campaigns + 1)[-GRADED_CAMPAIGNS:]
    records = pl.concat(_campaign_inspections(components, recipe, campaign) for campaign in campaigns)
    return records.sort("date", "component_id", "mechanism")
