"""Which protection layers earn credit, and how much.

Units: none.
Source: generic credits, which are not checked against a source.
Manual: docs/method/lopa.md#lopa
"""

import polars as pl

from rbi_core.safety.limits import rounded

MOST_BPCS_LAYERS = 2
# These act before the safety function is called on. The others only soften what follows.
PREVENTIVE_TYPES = ("bpcs", "alarm")


def credit_layers(layers: pl.DataFrame) -> pl.DataFrame:
    """Adds `credited_pfd`; and `shared_tag` or `is_extra_bpcs` where that is why a layer earns nothing.

    `layers` has `scenario_key`, `layer_key`, `layer_type`, `claimed_pfd`, `best_pfd`, a list of `tags`, and
    `stands_alone`: it is independent of the cause and of the scenario's safety function.
    """
    is_bpcs = pl.col("layer_type") == "bpcs"
    ranked = (
        layers.with_columns(allowed_pfd=pl.max_horizontal("claimed_pfd", "best_pfd"))
        .sort("scenario_key", rounded(pl.col("allowed_pfd")), "layer_key")
        .with_row_index("rank")
        .with_columns(is_extra_bpcs=is_bpcs & (is_bpcs.cum_sum().over("scenario_key") > MOST_BPCS_LAYERS))
        .with_columns(is_eligible=pl.col("stands_alone") & ~pl.col("is_extra_bpcs"))
    )
    earns_credit = pl.col("is_eligible") & pl.col("shared_tag").is_null()
    return ranked.join(_blocked(ranked), on="rank", how="left", maintain_order="left").with_columns(
        credited_pfd=pl.when(earns_credit).then("allowed_pfd").otherwise(1.0)
    )


def _blocked(ranked: pl.DataFrame) -> pl.DataFrame:
    """The `rank` and `shared_tag` of each layer that shares equipment with one credited before it.

    A blocked layer blocks no other. Each pass settles at least the next layer of every scenario.
    """
    uses = (
        ranked.filter("is_eligible")
        .select("scenario_key", "rank", tag="tags", can_block=rounded(pl.col("allowed_pfd")) < 1)
        .explode("tag")
        .drop_nulls("tag")
        .filter(pl.len().over("scenario_key", "tag") > 1)
    )
    blocked = uses.clear().select("rank", shared_tag="tag")
    while True:
        holds_tag = pl.col("can_block") & ~pl.col("rank").is_in(blocked["rank"].implode())
        first_holder = pl.when(holds_tag).then("rank").min().over("scenario_key", "tag")
        now_blocked = (
            uses.filter(first_holder < pl.col("rank")).group_by("rank").agg(shared_tag=pl.col("tag").min()).sort("rank")
        )
        if now_blocked.equals(blocked):
            return blocked
        blocked = now_blocked


def combined_pfds(credited: pl.DataFrame) -> pl.DataFrame:
    """For each `scenario_key`: `layers_pfd`, and the part of it that lowers the demand, `preventive_pfd`."""
    preventive = pl.when(pl.col("layer_type").is_in(PREVENTIVE_TYPES)).then("credited_pfd").otherwise(1.0)
    return credited.group_by("scenario_key").agg(
        layers_pfd=pl.col("credited_pfd").product(), preventive_pfd=preventive.product()
    )
