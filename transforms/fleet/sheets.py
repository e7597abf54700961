"""A register that comes in pieces: the sheets of one component are one row, which its equipment's row then fills."""

import polars as pl

from rbi_core.doubts import SUSPECT, is_blank
from rbi_core.steel import FILLED, steel_key
from transforms.findings.rows import all_findings, findings_for
from transforms.fleet.agreement import agreed_rows
from transforms.fleet.extras import with_extras_of
from transforms.fleet.filling import Register
from transforms.registry.ids import match_key
from transforms.registry.source import SHEET

GROUPING_IDS = ("site", "unit", "equipment_id", "inventory_group")
IS_TAG_ONLY = pl.col("is_tag_only").fill_null(False)
DIAMETERS = ("inside_diameter_mm", "outside_diameter_mm")
OVER_SCHEDULE = "its equipment's row, and not from its own schedule"
EQUIPMENT = match_key(pl.col("equipment_id"))


def join_sheets(rows: pl.DataFrame, readings: pl.DataFrame) -> tuple[Register, pl.DataFrame]:
    """The register and its findings, from the rows of every sheet. `readings` tell which tags have been measured."""
    rows = rows.filter(pl.col("component_id").is_not_null()).with_columns(
        # A lone tag names the row. It does not say that the row is the whole of its equipment.
        equipment_id=pl.when(~IS_TAG_ONLY).then("equipment_id"),
        match=match_key(pl.col("component_id")),
    )
    rows = _without_needless_built_dates(in_one_spelling(rows))
    is_candidate = IS_TAG_ONLY & pl.col("match").is_in(_parents(rows).implode())
    candidates = rows.with_row_index("at").filter(is_candidate)
    if candidates.is_empty():
        return _one_row_each(rows)

    served = _parts_served(candidates, _one_row_each(rows.filter(~is_candidate))[0].rows)
    measured = readings.select(match_key(pl.col("component_id").unique())).to_series()
    named = pl.concat([measured.alias("match"), rows.filter(~IS_TAG_ONLY)["match"]])
    is_only_equipment = pl.row_index().is_in(served["at"].implode()) & ~pl.col("match").is_in(named.implode())
    register, findings = _one_row_each(rows.filter(~is_only_equipment))
    givers, conflicts = agreed_rows(candidates.drop("match").join(served, on="at").drop("at"))
    register = _fill_from(register, "equipment", _without_outranked(givers.drop("equipment_id"), register.rows))
    lost = _whole_components(rows.filter(is_only_equipment))
    return _with_schedules_doubted(register), all_findings([findings, conflicts, lost]).unique(maintain_order=True)


def _without_outranked(givers: pl.DataFrame, parts: pl.DataFrame) -> pl.DataFrame:
    """An equipment row also yields to what a part says in another column: its other diameter, or its own steel."""
    own = givers.select("match").join(parts, on="match", how="left", maintain_order="left")
    has_diameter = own.select(pl.any_horizontal(~is_blank(name) for name in DIAMETERS)).to_series()
    has_size = has_diameter | own["pipe_size"].is_not_null()
    has_other_steel = (steel_key(pl.lit(own["material"])) != steel_key(pl.col("material"))).fill_null(False)
    return givers.with_columns(
        *(pl.when(pl.lit(~has_size)).then(name).alias(name) for name in (*DIAMETERS, "pipe_size")),
        *(pl.when(~has_other_steel).then(name).alias(name) for name in (*FILLED, "material_class")),
    )


def _with_schedules_doubted(register: Register) -> Register:
    """The equipment's wall comes before the one that a part's schedule gives, but a drain is thinner than its line."""
    taken = register.filled.filter(origin="equipment", register_column="schedule")
    scheduled = register.rows.drop_nulls("schedule").join(taken, on="match", how="anti")["match"]
    is_doubted = (pl.col("origin") == "equipment") & (pl.col("register_column") == "nominal_thickness_mm")
    basis = pl.when(is_doubted, pl.col("match").is_in(scheduled.implode())).then(pl.lit(OVER_SCHEDULE))
    return Register(register.rows, register.filled.with_columns(basis=basis))


def _whole_components(equipment_rows: pl.DataFrame) -> pl.DataFrame:
    """A vessel that was listed whole loses its own result once one of its nozzles is listed."""
    message = pl.format(
        "{} has a type and a wall of its own, but it has parts and no readings, so it only fills their blanks. "
        "If it is a component too, list it as a part, or under component_id.",
        "component_id",
    )
    return findings_for(
        equipment_rows.drop_nulls(["component_type", "nominal_thickness_mm"]), "warning", SUSPECT, message
    )


def _one_row_each(rows: pl.DataFrame) -> tuple[Register, pl.DataFrame]:
    """A component's own row is the first that gives its type, else the first."""
    is_repeated = rows["match"].is_duplicated()
    if not is_repeated.any():
        return Register(rows), all_findings([])
    repeated = rows.filter(is_repeated).with_columns(gives_type=pl.col("component_type").is_not_null())
    # Within a sheet, the spelling does not depend on the order of the rows.
    spelling = pl.col("component_id").min().over("match", *SHEET)
    repeated, findings = agreed_rows(repeated.with_columns(spelling))
    place = pl.int_range(pl.len()).over("match")
    is_own = place == pl.col("gives_type").arg_max().over("match")
    own, others = (repeated.filter(test).drop("gives_type") for test in (is_own, ~is_own))
    joined = _fill_from(Register(own), "sheet", others)
    return Register(pl.concat([rows.filter(~is_repeated), joined.rows]), joined.filled), findings


def _fill_from(register: Register, origin: str, givers: pl.DataFrame) -> Register:
    """Each component hears its givers in their order."""
    givers = givers.with_columns(turn=pl.int_range(pl.len()).over("match"))
    for turn in givers.sort("turn", maintain_order=True).partition_by("turn"):
        aligned = register.rows.select("match").join(turn, on="match", how="left", maintain_order="left")
        register = register.fill(origin, aligned)
        sized = register.rows.with_columns(pl.col("pipe_size").fill_null(aligned["pipe_size"]))
        register = Register(sized, register.filled)
    return Register(with_extras_of(register.rows, givers, keep_rivals=origin == "sheet"), register.filled)


def _parents(rows: pl.DataFrame) -> pl.Series:
    return (
        rows.select("equipment_id", "match").filter(pl.col("match") != EQUIPMENT).select(EQUIPMENT.unique()).to_series()
    )


def _parts_served(candidates: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """`at` of each equipment row, and `match` of each of its components.

    Two sites may each have a V-1. A pair of which one names no site belongs together only if the tag is on one site.
    """
    parts = components.select("match", tag=EQUIPMENT, part_site="site").filter(pl.col("tag") != pl.col("match"))
    pairs = candidates.select("at", "site", tag="match").join(parts, on="tag")
    sites = pl.concat([pairs.select("tag", "site"), pairs.select("tag", site="part_site")]).drop_nulls()
    shared_tags = sites.group_by("tag").agg(pl.col("site").n_unique()).filter(pl.col("site") > 1)["tag"]
    is_on_one_site = ~pl.col("tag").is_in(shared_tags.implode())
    return pairs.filter((pl.col("site") == pl.col("part_site")).fill_null(is_on_one_site)).select("at", "match")


def _without_needless_built_dates(rows: pl.DataFrame) -> pl.DataFrame:
    """A date of construction yields to a start of service in any sheet, of the component or of its equipment.

    It yields even to one that is doubted or unreadable, which may be years later.
    """
    if not rows["is_built_date"].any():
        return rows
    is_built = pl.col("is_built_date").fill_null(False)
    started = rows.filter(~is_blank("in_service_date") | pl.col("is_start_doubted"), ~is_built)
    has_start = pl.col("match").is_in(started["match"].implode())
    has_start |= EQUIPMENT.is_in(started.filter(IS_TAG_ONLY)["match"].implode()).fill_null(False)
    return rows.with_columns(in_service_date=pl.when(~(is_built & has_start)).then("in_service_date"))


def in_one_spelling(rows: pl.DataFrame) -> pl.DataFrame:
    """Spellings that match are shown as one, so that roll-ups do not split."""
    return rows.with_columns(_one_spelling(rows[name]) for name in GROUPING_IDS)


def _one_spelling(ids: pl.Series) -> pl.Series:
    spellings = ids.drop_nulls().unique().to_frame("spelling")
    chosen = spellings.select(pl.col("spelling").min().over(match_key(pl.col("spelling")))).to_series()
    return ids if (chosen == spellings["spelling"]).all() else ids.replace(spellings["spelling"], chosen)
