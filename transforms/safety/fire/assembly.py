"""The study from end to end: trees, parts, the Dow index, ignition, and the risk of each unit."""

from collections.abc import Mapping

import polars as pl

from rbi_core.constants import Constants
from rbi_core.fire.dow import with_index
from rbi_core.fire.ignition import event_tree, with_ignition
from rbi_core.fire.leaks import hole_classes
from rbi_core.fire.losses import plot_values, with_losses, with_values
from rbi_core.fire.materials import with_properties
from rbi_core.fire.risk import AXES, matrix_of, with_risk, with_severity
from rbi_core.fire.steps import joined, lacks
from rbi_core.safety.limits import total
from transforms.findings.results import Results
from transforms.findings.rows import all_findings
from transforms.intake.tables import Validated
from transforms.registry.outputs.fire import FIRE_OUTPUTS
from transforms.safety.fire.parts import Parts, count_parts
from transforms.safety.fire.plot import valued_items, warn_of_items_on_no_site
from transforms.safety.fire.table_rules import check_tables
from transforms.safety.fire.trees import solve_trees
from transforms.safety.fire.unit_findings import (
    anchor_findings,
    reason_for,
    reject_needed_blanks,
    sentences,
    warn_of_held_energy,
    warn_of_inputs,
)
from transforms.safety.fire.units import UNIT_ID, Units, checked_units
from transforms.safety.rows import STATUS, Log, is_given, left_join
from transforms.settings.basis import DatedBasis
from transforms.settings.fire import FireSettings

IS_IGNITED = pl.col("outcome") != "unignited"
INDEX_LACKS = joined(lacks("actual_mppd_usd"), lacks("outage_days"))
RISK_LACKS = joined(INDEX_LACKS, pl.col("ignition_lacks"))
NO_PARTS = "No part in leak_sources belongs to this unit."


def assess_fire(validated: Validated, links: pl.DataFrame, basis: DatedBasis) -> Results:
    constants, log = basis.constants, Log()
    check_tables(constants)
    trees = solve_trees(validated, log)
    parts = count_parts(validated, trees.tops, links, constants, log)
    items = valued_items(validated, log)
    units = checked_units(validated, constants, log)
    warn_of_items_on_no_site(items, units.usable, log)
    settings = {site: basis.settings.for_site(site).fire for site in units.usable["site"].unique().sort()}

    index = outcomes = risk = pl.DataFrame()
    if settings:
        index = _index(
            left_join(units.usable, parts.by_unit.drop(UNIT_ID), "unit_key"), items, settings, constants, log
        )
        outcomes, risk = _risk(index, parts, settings, constants)
        reject_needed_blanks(risk, RISK_LACKS, log)
        index = index.with_columns(reason=reason_for(INDEX_LACKS), corrosion_rate_mm_yr="highest_rate_mm_yr")
    unassessed = _unassessed(units, parts, basis)
    index, risk = (pl.concat([rows, unassessed], how="diagonal").sort("unit_key") for rows in (index, risk))

    tables = {
        "fault_tree_results": trees.results,
        "leak_frequencies": left_join(parts.frequencies.drop(UNIT_ID), risk.select("unit_key", UNIT_ID), "unit_key"),
        "fire_outcomes": outcomes,
        "fire_explosion_index": index.with_columns(STATUS),
        "fire_risk": risk.with_columns(STATUS),
    }
    shown = {
        output.name: _with_columns_of(tables[output.name], [field.name for field in output.fields])
        for output in FIRE_OUTPUTS
        if not tables[output.name].is_empty()
    }
    return Results(shown, all_findings([log.findings, anchor_findings(settings, constants)]))


def _index(
    units: pl.DataFrame, items: pl.DataFrame, settings: Mapping[str, FireSettings], constants: Constants, log: Log
) -> pl.DataFrame:
    units = with_properties(units, constants)
    warn_of_inputs(units, constants, log)
    units = units.with_columns(
        calculates_quantity=~is_given("penalty_quantity") & pl.col("f2").is_null(),
        site_has_plot=pl.col("site_key").is_in(items["site_key"].unique().to_list()),
        price_ratio=pl.col("site").replace_strict({site: float(keys.price_ratio) for site, keys in settings.items()}),
    )
    units = with_values(with_index(units, constants))
    warn_of_held_energy(units.filter("calculates_quantity"), log)
    return with_losses(left_join(units, plot_values(units, items), "unit_key"), constants)


def _risk(
    index: pl.DataFrame, parts: Parts, settings: Mapping[str, FireSettings], constants: Constants
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The outcomes and the units, each classed on its site's matrix."""
    holes = parts.by_hole.join(hole_classes(constants), on="hole_number")
    leaks = with_ignition(holes.join(index.drop("leak_per_yr"), on="unit_key").sort("unit_key", "hole_number"))
    outcomes = event_tree(leaks)
    units = left_join(index, _fires(leaks, outcomes), "unit_key").with_columns(
        fire_per_yr=pl.when(pl.col("leak_per_yr") == 0).then(0.0).otherwise("fire_per_yr"),
        from_memory=joined(pl.col("ignition_from_memory"), pl.col("from_memory")),
    )

    classed_outcomes, classed_units = [], []
    for site, keys in settings.items():
        matrix = matrix_of(keys.matrix, {axis: getattr(keys, axis) for axis in AXES}, constants)
        on_site = with_severity(units.filter(pl.col("site") == site), matrix, constants)
        ignited = outcomes.join(
            on_site.select("unit_key", "severity_level", "fuzzy_consequence"), on="unit_key", maintain_order="left"
        )
        classed_outcomes.append(with_risk(ignited, pl.when(IS_IGNITED).then("frequency_per_yr"), matrix, constants))
        on_site = with_risk(on_site, pl.col("fire_per_yr"), matrix, constants)
        classed_units.append(on_site.with_columns(matrix=pl.lit(matrix.name)))

    risk = pl.concat(classed_units).with_columns(
        property_loss_usd_per_yr=pl.col("fire_per_yr") * pl.col("actual_mppd_usd"),
        reason=sentences(
            pl.when(pl.col("is_whole").is_null()).then(pl.lit(NO_PARTS)), "parts_reason", reason_for(RISK_LACKS)
        ),
    )
    return pl.concat(classed_outcomes).sort("unit_key", "hole_number", maintain_order=True), risk


def _fires(leaks: pl.DataFrame, outcomes: pl.DataFrame) -> pl.DataFrame:
    """Each unit's fire frequency, which is null unless every class that leaks has its outcomes."""

    def gathered(column: str) -> pl.Expr:
        names = pl.col(column).drop_nulls().str.split(";").explode().unique(maintain_order=True)
        return pl.when(names.len() > 0).then(names.str.join(";")).alias(f"ignition_{column}")

    fires = outcomes.filter(IS_IGNITED).group_by("unit_key").agg(fire_per_yr=total(pl.col("frequency_per_yr")))
    by_unit = left_join(leaks.group_by("unit_key").agg(gathered("lacks"), gathered("from_memory")), fires, "unit_key")
    return by_unit.with_columns(fire_per_yr=pl.when(pl.col("ignition_lacks").is_null()).then("fire_per_yr"))


def _unassessed(units: Units, parts: Parts, basis: DatedBasis) -> pl.DataFrame:
    """The units that are duplicated, and those that only `leak_sources` names."""
    duplicated = units.duplicated.select(
        "unit_key", UNIT_ID, "site", "description", "material", reason=pl.format("Duplicated. {}", "reason")
    )
    declared = pl.concat([units.usable.select("unit_key"), duplicated.select("unit_key")])
    undeclared = parts.by_unit.join(declared, on="unit_key", how="anti").select(
        "unit_key",
        UNIT_ID,
        site=pl.lit("default"),
        reason=pl.lit("Only leak_sources names this process_unit_id: it has no row in process_units."),
    )
    rows = pl.concat([duplicated, undeclared], how="diagonal")
    matrices = {site: basis.settings.for_site(site).fire.matrix for site in rows["site"].drop_nulls().unique()}
    rows = rows.with_columns(matrix=pl.col("site").replace_strict(matrices, default=None, return_dtype=pl.String))
    return left_join(rows, parts.by_unit.select("unit_key", "leak_per_yr"), "unit_key")


def _with_columns_of(rows: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    """Where no unit could be assessed, the result columns are absent, and are shown as null."""
    return rows.select(pl.col(name) if name in rows.columns else pl.lit(None).alias(name) for name in names)
