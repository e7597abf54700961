"""The readings that put a wall in doubt. The assessment, which knows the plan date, decides which to verify."""

from datetime import date

import polars as pl

from rbi_core.planning.verify import WALLS_IN_DOUBT
from rbi_core.thickness.last_values import GREW_BACK, HAS_UNVERIFIED_FAST_LOSS, is_marked_loss, reaches_t_min
from rbi_core.thickness.required import with_cml_t_min
from rbi_core.thickness.series import THICKNESS
from transforms.registry.source import SOURCE
from transforms.thickness.keys import cml_ranks, component_keys

CAUSES = pl.Enum(["set_aside", "look_alike", "future", "grew_back", "fast_loss"])
# `compared_mm` is another value of the CML, read on `compared_date`; without that date it is the nominal wall.
# A reading with a `legible_mm` could not be read, so its thickness is a guess.
DOUBT_SCHEMA = pl.Schema(
    {
        "source_file": pl.String(),
        "source_sheet": pl.String(),
        "source_row": pl.Int32(),
        "cml_id": pl.String(),
        "cause": CAUSES,
        "thickness_mm": pl.Float64(),
        "t_min_mm": pl.Float64(),
        "compared_mm": pl.Float64(),
        "compared_date": pl.Date(),
        "future_date": pl.Date(),
        "typed_id": pl.String(),
        "legible_mm": pl.Float64(),
    }
)
UNREADABLE_CML_ID = "(unknown)"


def doubtful_last_values(cmls: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """Walls that grew back, and fast losses. A CML's `last_row` is a position in `rows`."""
    causes = {"grew_back": (GREW_BACK, "thinnest"), "fast_loss": (HAS_UNVERIFIED_FAST_LOSS, "fast_loss_from")}
    doubts = pl.concat(
        cmls.filter(applies).select(
            *("component_key", "cml_id", "t_min_mm", "last_row"),
            cause=pl.lit(cause, CAUSES),
            compared_mm=f"{earlier}_mm",
            compared_date=f"{earlier}_date",
        )
        for cause, (applies, earlier) in causes.items()
    )
    return _conformed(doubts.hstack(rows.select(*SOURCE, "thickness_mm")[doubts["last_row"]]))


def unused_readings(rows: pl.DataFrame, set_aside: pl.DataFrame, components: pl.DataFrame, as_of: date) -> pl.DataFrame:
    """Those that are set aside, under a look-alike id, or yet to come, each keyed to the component that it is about."""
    registered = components.select(looks_like="match", meant_key="component_key")
    meant_keys = components.select("looks_like").join(registered, "looks_like", "left", maintain_order="left")
    set_aside = set_aside.drop_nulls(["component_id", "thickness_mm"])
    set_aside = set_aside.with_columns(component_key=component_keys(set_aside["component_id"], components))

    key = pl.col("component_key")
    is_look_alike = key.is_in(components.filter(pl.col("looks_like").is_not_null())["component_key"].implode())
    columns = ["component_key", "component_id", "cml_id", "date", "thickness_mm", "legible_mm", "status", *SOURCE]
    own = {"own_nominal_mm": "nominal_thickness_mm", "own_t_min_mm": "t_min_mm"}
    accepted = rows.select(*columns, **own).filter(is_look_alike | (pl.col("date") > as_of))
    cause = pl.when(is_look_alike).then(pl.lit("look_alike", CAUSES)).otherwise(pl.lit("future", CAUSES))
    unused = pl.concat(
        [
            set_aside.select(*columns, **own).with_columns(cause=pl.lit("set_aside", CAUSES)),
            accepted.with_columns(cause=cause),
        ]
    ).filter(pl.col("status").ne_missing("excluded"))
    return unused.with_columns(
        component_key=pl.coalesce(meant_keys["meant_key"].gather(unused["component_key"]), key),
        cml_id=pl.col("cml_id").fill_null(UNREADABLE_CML_ID),
        future_date=pl.when(pl.col("cause") == "future").then("date"),
        typed_id=pl.when(is_look_alike).then("component_id"),
    )


def thin_readings(unused: pl.DataFrame, statuses: pl.DataFrame, inputs: pl.DataFrame) -> pl.DataFrame:
    """The unused readings that are thin for their CML. One with no usable reading is taken as it was built."""
    if unused.is_empty():
        return _conformed(unused)
    known = statuses.select(
        "component_key", "cml_id", known_t_min_mm="t_min_mm", last_mm="last_thickness_mm", compared_date="last_date"
    ).join(unused.select("component_key"), on="component_key", how="semi")
    ranks, spelling, spellings = cml_ranks(pl.concat([unused["cml_id"], known["cml_id"].cast(pl.Categorical)]))
    known = known.with_columns(cml_rank=ranks.slice(unused.height)).rename({"cml_id": "known_cml_id"})
    unused = unused.with_columns(cml_rank=ranks.head(unused.height), spelling=spelling.head(unused.height))

    designs = inputs.select("nominal_thickness_mm", "design_t_min_mm", "stand_in_allowance_mm", "structural_minimum_mm")
    unused = unused.hstack(designs[unused["component_key"]])
    unused = with_cml_t_min(unused.with_columns(cml_nominal_mm=pl.coalesce("own_nominal_mm", "nominal_thickness_mm")))
    thin = (
        unused.join(known, on=["component_key", "cml_rank"], how="left")
        .with_columns(
            t_min_mm=pl.max_horizontal("known_t_min_mm", "own_t_min_mm").fill_null(pl.col("t_min_mm")),
            compared_mm=pl.coalesce("last_mm", "cml_nominal_mm"),
        )
        .filter(reaches_t_min(THICKNESS) | is_marked_loss(THICKNESS, pl.col("compared_mm")))
    )
    return _conformed(thin.with_columns(cml_id=pl.coalesce("known_cml_id", spellings.gather(thin["spelling"]))))


def with_walls_in_doubt(governing: pl.DataFrame, doubts: list[pl.DataFrame]) -> pl.DataFrame:
    listed = (
        pl.concat(doubts)
        .sort(DOUBT_SCHEMA.names())
        .group_by("component_key")
        .agg(pl.struct(DOUBT_SCHEMA.names()).alias(WALLS_IN_DOUBT))
    )
    return governing.join(listed, on="component_key", how="left", maintain_order="left")


def _conformed(doubts: pl.DataFrame) -> pl.DataFrame:
    blank = (pl.lit(None).alias(name) for name in DOUBT_SCHEMA if name not in doubts.columns)
    return doubts.with_columns(blank).select("component_key", *DOUBT_SCHEMA).cast(DOUBT_SCHEMA)
