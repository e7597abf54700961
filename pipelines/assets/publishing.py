"""Gather the findings, judge the results, and publish them."""

import dagster as dg
import polars as pl
from pydantic import TypeAdapter

from pipelines.assets.run import Run
from pipelines.assets.step import Made, step
from pipelines.cli.terminal import counted
from pipelines.gate.rules import CHECKS, SHRINK_CHECK
from pipelines.gate.strict import refuse_errors
from pipelines.gate.verdict import Verdict, judge_run
from pipelines.store.io_manager import Stored, sweep
from pipelines.store.parts import Tables, joined_up, row_count
from pipelines.warehouse import last_run
from pipelines.warehouse.publish import Publication, open_previous, publish
from pipelines.warehouse.run_history import RunRecord
from transforms.findings.final import count_errors, finish_findings, with_rows_set_aside
from transforms.findings.refusal import Refusal
from transforms.findings.results import FOUND
from transforms.fleet.sites import sections_without_site
from transforms.registry.inputs import RAW_TABLES
from transforms.registry.outputs import STORED_TABLES

WITH_SITES = [name for name, table in RAW_TABLES.items() if "site" in table.schema]
VERDICT = TypeAdapter(Verdict)


@step(
    "publishing",
    ["input_sheets", "findings"],
    more_inputs=["inspection_prices", "lopa", "fire", *WITH_SITES],
)
def findings(
    run: Run,
    intake: Stored,
    contracts: Stored,
    components: Stored,
    history: Stored,
    inspection_history: Stored,
    assessment: Stored,
    component_risk: Stored,
    **others: Stored,
) -> Made:
    """Put together what every step has found, and count the rows set aside."""
    tasks, ids = run.tasks, [part.select("component_id") for part in components.parts]
    sites = [part.select("site") for asset in (components, *map(others.pop, WITH_SITES)) for part in asset.parts]
    idle_sections = tasks.run(sections_without_site, sites, run.basis.settings)
    fleet_wide = [part for asset in (intake, components, *others.values()) for part in asset[FOUND]]
    by_shard = zip(history[FOUND], inspection_history[FOUND], assessment[FOUND], ids, strict=True)
    groups = [(fleet_wide + idle_sections[FOUND], ids), *((found, [own_ids]) for *found, own_ids in by_shard)]
    tables = joined_up(tasks.map(finish_findings, [(*group, *contracts["headers"]) for group in groups]))
    tables |= tasks.run(count_errors, tables["errors"], *contracts["sheet_counts"])

    [errors], risk = tables["errors_by_component"], component_risk.parts
    if errors.rows:
        risk = joined_up(tasks.map(with_rows_set_aside, [(part, errors) for part in risk]))["component_risk"]
    return Made(tables | {"counted_risk": risk}, counted(row_count(tables["findings"]), "finding"))


@step(
    "publishing",
    [],
    {"gate": "The verdict of Great Expectations on the finished tables, and on what has gone since the last run."},
    kinds=["greatexpectations"],
    checks=[dg.AssetCheckSpec(name, asset="gate", blocking=True, description=rule) for name, rule in CHECKS.items()],
    after=["assessment", "lopa", "fire"],
    more_inputs=STORED_TABLES,
)
def gate(run: Run, raw_components: Stored, **assets: Stored) -> Made:
    """Judge the results. The asset is stored only if they may be published."""
    if run.request.strict:
        refuse_errors(run.cache.read(assets["findings"]["errors"]))
    with open_previous(run.request.warehouse) as previous:
        verdict = judge_run(
            run.tasks,
            finished_tables(assets),
            raw_components.parts,
            previous,
            run.snapshot.hashes,
            run.request.accept_shrink,
        )
    checks = [
        dg.AssetCheckResult(
            asset_key="gate",
            check_name=name,
            passed=name not in verdict.objections,
            description=verdict.objections.get(name, verdict.losses_in_words if name == SHRINK_CHECK else None),
            metadata={
                o.rule: f"{o.unexpected:,} of {o.examined:,} fail" for o in verdict.outcomes if o.check_name == name
            },
        )
        for name in CHECKS
    ]
    met, expectations = sum(outcome.passed for outcome in verdict.outcomes), len(verdict.outcomes)
    return Made(
        {"verdict": [run.cache.put_frame(pl.DataFrame({"json": [VERDICT.dump_json(verdict).decode()]}))]},
        f"{met} of {expectations} expectations met",
        checks,
        {"gate": {"dagster/row_count": expectations}},
        Refusal(*verdict.objections.values()) if verdict.objections else None,
    )


@step(
    "publishing",
    [],
    {"warehouse": "The DuckDB file, replaced in one step, with this run added to its history."},
    kinds=["duckdb"],
    more_inputs=STORED_TABLES,
)
def warehouse(run: Run, gate: Stored, **assets: Stored) -> Made:
    """Publish, and then sweep from the cache what this run did not use."""
    request, tables = run.request, finished_tables(assets)
    with open_previous(request.warehouse) as previous:
        before = last_run(previous) if previous else None
    if before and before.is_repeated_by(run.snapshot, request.as_of):
        publication = Publication(before.run_id, is_new=False)
    else:
        outcomes = VERDICT.validate_json(run.cache.read(gate["verdict"]).item()).outcomes
        record = RunRecord(run.snapshot, run.basis, outcomes, request.accept_shrink)
        publication = publish(request.warehouse, tables, run.tasks, record)
        sweep(run.cache, run.tasks.tally.keys)
    run.publication = publication
    rows = {name: row_count(parts) for name, parts in tables.items()}
    facts: dict[str, str | int] = {"path": str(request.warehouse), "run_id": publication.run_id}
    facts |= {"notices": " ".join(publication.notices)} if publication.notices else {}
    outcome = f"run {publication.run_id} published" if publication.is_new else "nothing changed, so no run was added"
    return Made({}, outcome, metadata={"warehouse": {"dagster/row_count": sum(rows.values()), **facts, **rows}})


def finished_tables(assets: dict[str, Stored]) -> Tables:
    """Every stored table. `component_risk` has its count of rows set aside only once the findings are known."""
    return {name: assets[name].parts for name in STORED_TABLES} | {"component_risk": assets["findings"]["counted_risk"]}
