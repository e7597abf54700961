"""The synthetic register: how each component is protected, and what threatens it."""

import tomllib

import polars as pl

from pipelines.demo.design import with_design
from pipelines.demo.layout import IS_BOTTOM, IS_NEGLECTED, IS_PIPE, IS_TANK, lay_out
from pipelines.demo.recipe import PLANT_FOLDER, Dice, Recipe
from pipelines.demo.sites import SITES
from transforms.registry.inputs.components import COMPONENTS, CORROSION, DESIGN, IDENTITY, SERVICE

CORE_COLUMNS = (*IDENTITY, *DESIGN, *SERVICE, *CORROSION)

IS_HAZARDOUS = ~pl.col("fluid").is_in(["Water", "Steam", "Acid"])
IS_VOLATILE = pl.col("fluid").is_in(["C1-C2", "C3-C4", "H2", "H2S"])


def _yes_where(condition: pl.Expr) -> pl.Expr:
    return pl.when(condition).then(pl.lit("yes")).otherwise(pl.lit("no"))


def _by_hazard(volatile: str, flammable: str, harmless: str) -> pl.Expr:
    return (
        pl.when(IS_VOLATILE)
        .then(pl.lit(volatile))
        .when(IS_HAZARDOUS)
        .then(pl.lit(flammable))
        .otherwise(pl.lit(harmless))
    )


def _with_core_columns(components: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    dice = Dice(recipe, "core", components.height)
    climates = {name: site.climate for name, site in SITES.items()}
    return components.with_columns(
        detection=_by_hazard("B", "B", "C"),
        isolation=_by_hazard("B", "C", "C"),
        mitigation=pl.when(IS_TANK & IS_HAZARDOUS)
        .then(pl.lit("foam"))
        .otherwise(_by_hazard("deluge", "monitors", "none")),
        piping_class=pl.when(IS_PIPE).then(_by_hazard("1", "2", "3").cast(pl.Int64)),
        estimated_rate_mm_yr=pl.col("rate_mm_yr").round(2),
        rate_confidence=pl.when(IS_NEGLECTED).then(pl.lit("low")).otherwise(dice.pick(low=2, medium=5, high=3)),
        injection_point=_yes_where(IS_PIPE & (pl.col("thinning_type") == "local") & dice.chance(0.06)),
        deadleg=_yes_where(IS_PIPE & dice.chance(0.04)),
        external_driver=pl.when(IS_BOTTOM).then(pl.lit("none")).otherwise(pl.col("site").replace_strict(climates)),
        coating_quality=pl.when(IS_NEGLECTED).then(pl.lit("none")).otherwise(dice.pick(none=1, medium=4, high=10)),
        coating_date=recipe.years_before(dice.uniform(0.5, 14)).dt.month_start(),
        water_pooling=_yes_where(dice.chance(0.02)),
    ).with_columns(pl.when(pl.col("coating_quality") != "none").then("coating_date"))


def _environments() -> pl.DataFrame:
    """One row per environment, and one with no name for the plain services."""
    named = tomllib.loads((PLANT_FOLDER / "environments.toml").read_text(encoding="utf-8"))
    default = named.pop("default")
    rows = [{"environment": name, **default, **own} for name, own in named.items()]
    rows.append({"environment": None, **default})
    return pl.DataFrame(rows, infer_schema_length=None)


def _with_optional_columns(components: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    dice = Dice(recipe, "optional", components.height)
    is_insulated = ~pl.col("operating_temperature_c").is_between(0, 80)
    may_crack = pl.col("cracks").is_not_null()
    # Riverside has had no vibration survey, so piping fatigue is `unknown` there.
    is_surveyed = IS_PIPE & (pl.col("site") != "Riverside")
    shakes = IS_PIPE & (pl.col("layout") == "compressor") & dice.chance(0.3)

    def where(condition: pl.Expr, **columns: pl.Expr) -> list[pl.Expr]:
        return [pl.when(condition).then(value).alias(name) for name, value in columns.items()]

    return components.join(
        _environments(), "environment", "left", nulls_equal=True, maintain_order="left"
    ).with_columns(
        *where(
            is_insulated,
            insulation_condition=dice.pick(good=5, average=4, poor=1),
            complexity=dice.pick(low=3, average=5, high=2),
        ),
        *where(
            may_crack,
            hardness_hb=dice.uniform(170, 205).round(),
            steel_sulfur_pct=dice.uniform(0.002, 0.0105).round(3),
            seamless=_yes_where(IS_PIPE),
        ),
        *where(
            is_surveyed,
            fatigue_failures=(shakes & dice.chance(0.1)).cast(pl.Int64),
            shaking=pl.when(shakes).then(dice.pick(minor=3, moderate=1)).otherwise(pl.lit("none")),
            cyclic_source=pl.when(shakes).then(pl.lit("reciprocating")).otherwise(pl.lit("none")),
        ),
        *where(
            shakes,
            shaking_weeks=dice.uniform(4, 100).round(),
            fatigue_fix=dice.pick(none=1, experience=2, analysis=2),
            fittings=dice.uniform(3, 14).cast(pl.Int64),
            joint_type=dice.pick(socket_weld=1, tee=2, weldolet=3),
            small_branch=_yes_where(dice.chance(0.6)),
        ),
        *where(
            IS_BOTTOM,
            settlement=dice.pick(within=8, not_evaluated=1, exceeds=1),
            release_barrier=_yes_where(dice.chance(0.4)),
        ),
        *where(pl.col("lining") != "none", lining_date=recipe.years_before(dice.uniform(1, 12)).dt.month_start()),
        *where(pl.col("letter") == "P", outage_multiplier=pl.lit(0.0)),
        insulation=pl.when(is_insulated).then(dice.pick(mineral_wool=3, foamglass=1)).otherwise(pl.lit("none")),
        pwht=pl.when(IS_NEGLECTED).then(pl.lit("no")).otherwise("pwht"),
        min_temperature_c=pl.min_horizontal("min_temperature_c", "operating_temperature_c"),
        mdmt_c=pl.when(pl.col("metal") == "stainless").then(-196.0).otherwise("mdmt_c"),
    )


def build_components(recipe: Recipe) -> pl.DataFrame:
    """The register's columns, beside the hidden truth from which the records are drawn."""
    components = _with_core_columns(with_design(lay_out(recipe), recipe), recipe)
    return _with_optional_columns(components, recipe) if recipe.all_columns else components


def register_of(components: pl.DataFrame, recipe: Recipe) -> pl.DataFrame:
    columns = COMPONENTS.columns if recipe.all_columns else CORE_COLUMNS
    names = [column.name for column in columns if column.name in components.columns]
    return components.select(names[0], "description", *names[1:])
