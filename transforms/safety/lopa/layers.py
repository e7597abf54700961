"""Protection layer rows: their types, their scenarios and the credit that they earn."""

import polars as pl

from rbi_core.safety.layers import MOST_BPCS_LAYERS, credit_layers
from rbi_core.safety.limits import rounded
from transforms.findings.refusal import Refusal
from transforms.registry.inputs.lopa import PROTECTION_LAYERS
from transforms.safety.rows import IS_SOUND, Check, Log, distinct, figure, key_of, left_join, repeated_id, tag_keys
from transforms.settings.basis import DatedBasis

CREDITS_TABLE = "safety/layer_credits"
CREDIT_SCHEMA = pl.Schema({"layer_type": pl.String, "default_pfd": pl.Float64, "best_pfd": pl.Float64})
# As with other codes, `Relief valve` is `relief_valve`.
TYPE_KEY = key_of("layer_type").str.replace_all(r"[\W_]", "").alias("type_key")


def layer_credits(basis: DatedBasis) -> pl.DataFrame:
    """One row per `type_key`: the constant table, with the types that rbi.toml replaces or adds."""
    table = basis.constants.table(CREDITS_TABLE).select(CREDIT_SCHEMA.names()).cast(CREDIT_SCHEMA)
    is_usable = pl.all_horizontal(pl.col("default_pfd", "best_pfd").is_between(0, 1, closed="right")).fill_null(False)
    if faulty := table.filter(~is_usable)["layer_type"].to_list():
        raise Refusal(
            f"constants/{CREDITS_TABLE}.csv: default_pfd and best_pfd of {faulty[0]} must be above 0 and at most 1."
        )
    own = [(name, credit.default_pfd, credit.best_pfd) for name, credit in basis.settings.lopa.credits.items()]
    return (
        pl.concat([table, pl.DataFrame(own, schema=CREDIT_SCHEMA, orient="row")])
        .group_by(TYPE_KEY, maintain_order=True)
        .agg(pl.last("default_pfd", "best_pfd"), known_type=pl.first("layer_type"))
    )


def read_layers(rows: pl.DataFrame, scenarios: pl.DataFrame, credits: pl.DataFrame, log: Log) -> pl.DataFrame:
    """The layers that are not set aside."""
    names = scenarios.select("scenario_key", known_scenario_id="scenario_id")
    rows = rows.with_columns(TYPE_KEY, scenario_key=key_of("scenario_id"), tags=tag_keys("tags"))
    rows = left_join(left_join(rows, credits, "type_key"), names, "scenario_key").with_columns(
        scenario_id=pl.coalesce("known_scenario_id", "scenario_id"),
        layer_type=pl.coalesce("known_type", "layer_type"),
        layer_id=pl.coalesce("layer_id", "known_type", "layer_type"),
        pfd=pl.coalesce("pfd", "default_pfd"),
    )
    rows = distinct(rows, PROTECTION_LAYERS).with_columns(layer_key=key_of("layer_id"), claimed_pfd="pfd")

    layer_type, scenario = pl.col("layer_type"), pl.col("scenario_id")
    bad_type = pl.format(
        "layer_type is {}, but it must be one of {}, or be added to lopa.credits in rbi.toml.",
        layer_type,
        pl.lit(", ".join(credits["known_type"].drop_nulls())),
    )
    no_scenario = pl.format("The lopa table has no scenario {}. Mend the scenario_id, or add that scenario.", scenario)
    is_bad_type = layer_type.is_not_null() & pl.col("known_type").is_null()
    is_stray = scenario.is_not_null() & pl.col("known_scenario_id").is_null()
    return log.reject(
        rows,
        "scenario_id",
        Check("bad_value", "layer_type", is_bad_type, bad_type, layer_type),
        Check("unknown_reference", "scenario_id", is_stray, no_scenario, scenario),
        repeated_id("layer_id", "scenario_key", "layer_key"),
    ).filter(IS_SOUND)


def credited_layers(layers: pl.DataFrame, scenarios: pl.DataFrame, designs: pl.DataFrame, log: Log) -> pl.DataFrame:
    """The layers of sound scenarios, each with its `credited_pfd`."""
    context = left_join(
        scenarios.filter(IS_SOUND).select("scenario_key", "sif_key", cause_tags=tag_keys("cause_tag")),
        designs.select("sif_key", "sif_tags"),
        "sif_key",
    )
    tags, sif = pl.col("tags"), pl.col("sif_key")
    layers = layers.join(context, on="scenario_key").with_columns(
        cause_shares=tags.list.set_intersection("cause_tags").list.min(),
        sif_shares=tags.list.set_intersection(pl.col("sif_tags").fill_null([])).list.min(),
        is_own_sif=sif.is_not_null() & ((pl.col("layer_key") == sif) | tags.list.contains(sif)),
    )
    shares_nothing = pl.all_horizontal(pl.col("cause_shares", "sif_shares").is_null())
    credited = credit_layers(
        layers.with_columns(stands_alone=pl.col("independent") & shares_nothing & ~pl.col("is_own_sif"))
    )
    log.warn(credited, "scenario_id", _lost_credit(), _excess_credit())
    return credited


def _lost_credit() -> Check:
    def shares(tag: str, holder: str) -> pl.Expr:
        return pl.format(f"it shares {{}} with {holder}", pl.col(tag).str.to_uppercase())

    is_declared = ~pl.col("independent")
    why = pl.coalesce(
        pl.when(is_declared).then(pl.lit("independent is no")),
        shares("cause_shares", "the cause"),
        pl.when("is_own_sif").then(pl.lit("it is the scenario's own safety function")),
        shares("sif_shares", "the scenario's safety function"),
        shares("shared_tag", "a layer that is already credited"),
        pl.when("is_extra_bpcs").then(pl.lit(f"only the first {MOST_BPCS_LAYERS} bpcs layers count")),
    )
    column = pl.when(is_declared).then(pl.lit("independent")).when("is_extra_bpcs").then(pl.lit("layer_type"))
    message = pl.format("Layer {} earns no credit: {}. Only an independent layer can replace it.", "layer_id", why)
    return Check("not_independent", column.otherwise(pl.lit("tags")), why.is_not_null(), message, pl.col("layer_id"))


def _excess_credit() -> Check:
    message = pl.format(
        "Layer {} claims a pfd of {}, but the best for {} is {}. It was raised to that. lopa.credits sets the limit.",
        "layer_id",
        figure("claimed_pfd"),
        "layer_type",
        figure("best_pfd"),
    )
    is_excess = rounded(pl.col("claimed_pfd")) < rounded(pl.col("best_pfd"))
    return Check("excess_credit", "pfd", is_excess, message, figure("claimed_pfd"))
