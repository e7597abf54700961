"""The parts count: each part checked, linked to its tree or component, and summed for its unit."""

from dataclasses import dataclass

import polars as pl

from rbi_core.constants import Constants
from rbi_core.fire.leaks import PART_TYPE, generic_frequencies, modifier
from rbi_core.safety.limits import total
from transforms.intake.tables import Validated
from transforms.registry.inputs.fire import LEAK_SOURCES
from transforms.safety.doubtful_links import LINK_DOUBT
from transforms.safety.fire.suggestions import nearest_name, nearest_sentence
from transforms.safety.fire.units import UNIT_ID
from transforms.safety.rows import (
    IS_SOUND,
    MOST_NAMED,
    PLACE,
    Check,
    Log,
    all_reasons,
    distinct,
    is_given,
    key_of,
    left_join,
    likeliest,
    repeated_id,
    rows_of,
)

IS_OTHER = PART_TYPE == "other"
PART_NAME = pl.coalesce("part_id", pl.format("at {}", PLACE))


@dataclass(frozen=True)
class Parts:
    """`by_unit` has each unit that a part names: its first spelling, `leak_per_yr` (null with a part set aside),
    `linked_rate_mm_yr` and `parts_reason`. `by_hole` has `leak_per_yr` for each hole class of the whole units.
    """

    frequencies: pl.DataFrame
    by_unit: pl.DataFrame
    by_hole: pl.DataFrame


def count_parts(
    validated: Validated, tree_tops: pl.DataFrame, links: pl.DataFrame, constants: Constants, log: Log
) -> Parts:
    rows = distinct(rows_of(LEAK_SOURCES, validated), LEAK_SOURCES).with_columns(
        unit_key=key_of(UNIT_ID), part_key=key_of("part_id"), tree_key=key_of("tree_id")
    )
    rows = left_join(rows, tree_tops, "tree_key")
    rows = log.reject(
        rows, UNIT_ID, repeated_id("part_id", "unit_key", "part_key"), *_row_checks(), *_tree_checks(rows, tree_tops)
    )
    rows = _linked(rows, _registered(validated, links), links, log)
    _warn_of_unknown_units(rows, validated.accepted["process_units"], log)

    sound = rows.filter(IS_SOUND).with_columns(frequency_per_yr=pl.coalesce("frequency_per_yr", "top_per_yr"))
    frequencies = generic_frequencies(sound, constants).with_columns(
        frequency_per_yr=pl.col("generic_per_yr") * pl.col("modifier")
    )
    by_unit = _by_unit(rows)
    whole = frequencies.join(by_unit.filter("is_whole"), on="unit_key", how="semi")
    leak_per_yr = total(pl.col("frequency_per_yr")).alias("leak_per_yr")
    by_unit = left_join(by_unit, whole.group_by("unit_key").agg(leak_per_yr), "unit_key")
    return Parts(
        frequencies.sort("unit_key", "part_key", "hole_number"),
        by_unit.with_columns(leak_per_yr=pl.when("is_whole").then(pl.col("leak_per_yr").fill_null(0))),
        whole.group_by("unit_key", "hole_number").agg(leak_per_yr).filter(pl.col("leak_per_yr") > 0),
    )


def _about(text: str, *figures: str | pl.Expr) -> pl.Expr:
    return pl.format(f"Part {{}} {text}", PART_NAME, *figures)


def _row_checks() -> list[Check]:
    has_frequency, has_tree = is_given("frequency_per_yr"), is_given("tree_id")
    is_generic = _about("is a {}, which takes generic data. Clear this cell, or make part_type other.", PART_TYPE)
    return [
        Check(
            "missing_value",
            "diameter_mm",
            ~PART_TYPE.is_in(["tank", "other"]) & ~is_given("diameter_mm"),
            _about("has no diameter_mm, which a {} needs. Fill it in.", PART_TYPE),
        ),
        Check(
            "missing_value",
            "length_m",
            (PART_TYPE == "pipe") & ~is_given("length_m"),
            _about("has no length_m, which a pipe needs. Fill it in."),
        ),
        Check(
            "missing_value",
            "frequency_per_yr",
            IS_OTHER & ~has_frequency & ~has_tree,
            _about("is of type other, and has no frequency_per_yr or tree_id. Give one of them."),
        ),
        Check(
            "bad_value",
            "frequency_per_yr",
            IS_OTHER & has_frequency & has_tree,
            _about("has both a frequency_per_yr and a tree_id. Clear one."),
            pl.col("frequency_per_yr"),
        ),
        # Ignored, the owner's own figure could hide a part that leaks more than the generic one.
        Check(
            "bad_value",
            "frequency_per_yr",
            ~IS_OTHER & (pl.col("frequency_per_yr") > 0),
            is_generic,
            pl.col("frequency_per_yr"),
        ),
        Check("bad_value", "tree_id", ~IS_OTHER & has_tree, is_generic, pl.col("tree_id")),
    ]


def _tree_checks(rows: pl.DataFrame, tree_tops: pl.DataFrame) -> list[Check]:
    is_solved = pl.col("is_solved")
    nearest = nearest_sentence("tree_id", rows.filter(is_solved.is_null())["tree_id"], tree_tops["tree_name"])
    fault = (
        pl.when(is_solved.is_null())
        .then(pl.format("is not in fault_trees. {}Correct the id, or add the tree", nearest))
        .when(~is_solved)
        .then(pl.lit("is refused. Mend it: its own findings say how"))
        .otherwise(pl.lit("gives a probability, not a frequency. Give the event that starts it a frequency_per_yr"))
    )
    lacks_frequency = IS_OTHER & pl.col("tree_id").is_not_null() & pl.col("top_per_yr").is_null()
    message = _about("names tree {}, which {}.", "tree_id", fault)
    return [Check("unknown_reference", "tree_id", lacks_frequency, message, pl.col("tree_id"))]


def _registered(validated: Validated, links: pl.DataFrame) -> pl.Series:
    """The register's ids, without those of equipment rows, which are no components."""
    ids, fleet = (
        validated.accepted["components"].select("component_id"),
        links.select(key_of("component_id")),
    )
    return ids.filter(key_of("component_id").is_in(fleet.to_series().implode())).to_series()


def _linked(rows: pl.DataFrame, register: pl.Series, links: pl.DataFrame, log: Log) -> pl.DataFrame:
    """With the `modifier`, and `lacks_total` where a link could not give it."""
    component_id = pl.col("component_id")
    fleet = links.select(pl.exclude("component_id"), spelt=component_id, link_key=key_of("component_id"))
    registered = register.drop_nulls().to_frame().select(link_key=key_of("component_id"), in_register=True).unique()
    rows = left_join(
        left_join(rows.with_columns(link_key=key_of("component_id")), fleet, "link_key"), registered, "link_key"
    )
    rows = rows.with_columns(
        component_id=pl.coalesce("spelt", component_id),
        modifier=modifier(),
        lacks_total=component_id.is_not_null() & pl.col("df_total").is_null(),
    )

    is_unknown = component_id.is_not_null() & pl.col("in_register").is_null()
    nearest = nearest_sentence("component_id", rows.filter(is_unknown)["component_id"], register.drop_nulls())
    where = "is not in the register" if len(register) else "cannot be found, as the folder has no register"
    unknown = _about(
        f"is linked to {{}}, which {where}. {{}}Correct the id, or add the component.", component_id, nearest
    )
    assumed = _about(
        "is linked to {}, which has no total damage factor. Its modifier is taken as {}, which may be too low. "
        "Complete that component: component_risk.reason says what it lacks.",
        component_id,
        pl.col("modifier").round_sig_figs(4),
    )
    doubtful = _about("is linked to {}, which {}, so it may leak more often than is shown.", component_id, LINK_DOUBT)
    is_doubtful = IS_SOUND & LINK_DOUBT.is_not_null() & ~is_unknown
    log.warn(
        rows,
        UNIT_ID,
        Check("doubtful_part", "component_id", is_doubtful, doubtful, component_id),
        Check("unknown_component", "component_id", is_unknown, unknown, component_id),
        Check(
            "assumed_value", "component_id", pl.col("lacks_total") & pl.col("spelt").is_not_null() & IS_SOUND, assumed
        ),
    )
    return rows


def _warn_of_unknown_units(rows: pl.DataFrame, units: pl.DataFrame, log: Log) -> None:
    if units.is_empty():
        return
    strays = rows.join(units.select(unit_key=key_of(UNIT_ID)), on="unit_key", how="anti", maintain_order="left")
    nearest = nearest_sentence(UNIT_ID, strays[UNIT_ID], units[UNIT_ID].drop_nulls())
    message = _about("is in {}, which process_units lacks. {}Correct the id, or add the unit.", UNIT_ID, nearest)
    log.warn(
        strays, UNIT_ID, Check("unknown_reference", UNIT_ID, pl.col(UNIT_ID).is_not_null(), message, pl.col(UNIT_ID))
    )
    # Whoever reads the findings of the unit that was meant must learn of it too.
    meant = (
        strays.drop_nulls(UNIT_ID)
        .unique("unit_key", keep="first", maintain_order=True)
        .select(nearest_name(UNIT_ID, strays[UNIT_ID], units[UNIT_ID].drop_nulls()), typed=UNIT_ID)
        .join(units.unique(UNIT_ID, keep="first", maintain_order=True), on=UNIT_ID, maintain_order="left")
    )
    short = pl.format(
        "leak_sources has parts in {}, which is no unit, and this is the nearest. "
        "If they belong here, this unit's frequencies are too low: correct their process_unit_id.",
        "typed",
    )
    log.warn(meant, UNIT_ID, Check("similar_id", UNIT_ID, pl.col("typed").is_not_null(), short, pl.col("typed")))


def _by_unit(rows: pl.DataFrame) -> pl.DataFrame:
    def sentence(text: str, names: pl.Expr) -> pl.Expr:
        names = names.drop_nulls().unique().sort()
        more = pl.when(names.len() > MOST_NAMED).then(pl.format(" and {} more", names.len() - MOST_NAMED))
        return pl.when(names.len() > 0).then(pl.format(text, names.head(MOST_NAMED).str.join(", "), more.fill_null("")))

    has_unit = pl.col("unit_key").is_not_null()
    rows = rows.with_columns(
        likeliest("unit_key"),
        stray=pl.when(~has_unit).then(PART_NAME),
        set_aside=pl.when(has_unit & ~IS_SOUND).then(PART_NAME),
        reason=pl.when(has_unit).then("reason"),
        unlinked=pl.when(has_unit & pl.col("lacks_total")).then(pl.format("{} (part {})", "component_id", PART_NAME)),
        highest_rate_mm_yr=pl.when(has_unit).then("highest_rate_mm_yr"),
    )
    reasons = pl.concat_str(
        sentence("Parts set aside in leak_sources: {}{}.", pl.col("set_aside")),
        all_reasons(),
        sentence("No total damage factor for the component_id {}{}.", pl.col("unlinked")),
        sentence("Parts with no process_unit_id may belong here: {}{}.", pl.col("stray")),
        separator=" ",
        ignore_nulls=True,
    )
    return (
        rows.drop_nulls("unit_key")
        .group_by("unit_key")
        .agg(
            pl.col(UNIT_ID).drop_nulls().first(),
            is_whole=pl.col("set_aside").is_null().all(),
            linked_rate_mm_yr=pl.col("highest_rate_mm_yr").max(),
            parts_reason=reasons,
        )
        .with_columns(pl.col("parts_reason").replace("", None))
    )
