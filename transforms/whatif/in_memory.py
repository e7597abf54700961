"""Assess a few components in memory, as one shard, by the tasks of a run. What-if and explain both start here."""

import sys
from dataclasses import dataclass

import polars as pl

from transforms.findings.results import FOUND, Results
from transforms.findings.rows import all_findings
from transforms.fleet.completion import complete_register
from transforms.fleet.filling import Register
from transforms.fleet.routing import find_destinations
from transforms.fleet.settling import in_shards, named_components
from transforms.inspections.shard import grade_shard
from transforms.intake.parsing import ROUTED_TABLES, mentions
from transforms.intake.tables import Validated
from transforms.risk.shard import SHARD_TABLES, Shard, assess_shard
from transforms.settings.basis import DatedBasis
from transforms.thickness.shard import measure_walls, wall_tables


@dataclass(frozen=True)
class Prepared:
    """`cmls` has every intermediate value of each CML. `results` are those of the steps before the assessment."""

    shard: Shard
    cmls: pl.DataFrame
    results: Results


def assess_in_memory(validated: Validated, basis: DatedBasis, surveys: pl.DataFrame | None = None) -> Results:
    prepared = prepare_in_memory(validated, basis, surveys=surveys)
    tables = assess_shard(vars(prepared.shard), basis.as_of, basis.constants)
    findings = all_findings([prepared.results.findings, tables.pop(FOUND)])
    return Results({**prepared.results.tables, **tables}, findings)


def prepare_in_memory(
    validated: Validated, basis: DatedBasis, completed: Register | None = None, surveys: pl.DataFrame | None = None
) -> Prepared:
    """`completed` stands in for the register's rows, if they have been completed already.

    `surveys` has the `match` and `date` of any that are only supposed, and so have no readings.
    """
    rows = validated.tables
    mentioned = [[mentions(name, rows[name])] for name in ROUTED_TABLES]
    named = named_components(*mentioned)["named"]
    register, findings = (
        (completed, all_findings([]))
        if completed
        else complete_register(rows["components"], validated.size_faults, named.filter("is_measured"), basis)
    )
    fleet = dict(in_shards(register, findings, rows["management_audit"], named, basis, sys.maxsize))
    components = fleet["components"]
    walls = measure_walls([rows["thickness"]], [rows["cml_aliases"]], components, basis.as_of, keep_workings=True)
    measured = wall_tables(walls, components, shard=0)
    survey_days = walls.survey_days
    if surveys is not None:
        supposed = surveys.join(components.select("match", "component_key"), on="match", maintain_order="left")
        survey_days = pl.concat([survey_days, supposed.select(survey_days.columns)])
    graded = grade_shard([rows["inspections"]], components, survey_days, basis.as_of, basis.constants)
    routed = [find_destinations(parts, fleet["places"], fleet["unregistered"]) for parts in mentioned]
    findings = all_findings(step.pop(FOUND) for step in (fleet, *routed, measured, graded))
    tables = fleet | measured | graded
    return Prepared(Shard(*(tables[name] for name in SHARD_TABLES)), walls.cmls, Results(tables, findings))
