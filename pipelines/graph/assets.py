"""The assets. Each asks the run for one stage, and reports its row counts and checks."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

import dagster as dg
import polars as pl

from pipelines.gate.rules import CHECKS, SHRINK_CHECK
from pipelines.gate.verdict import own_fault
from pipelines.graph.run import Run
from pipelines.terminal import counted
from transforms.errors import Refusal

ROWS_CHECK = "rows_read_are_accounted_for"
RunParam = dg.ResourceParam[Run]
if TYPE_CHECKING:
    Report = dg.MaterializeResult[None]
else:
    Report = dg.MaterializeResult  # Dagster rejects the subscripted form on an asset that has checks.


@dg.asset(group_name="inputs", kinds={"file"})
def files(run: RunParam) -> Report:
    """The folder's files with their hashes, rbi.toml and the owner's constants."""
    with refusals():
        snapshot, study = run.snapshot, run.study
    facts = {"folder": str(snapshot.folder), "as_of": str(study.as_of), "fingerprint": snapshot.fingerprint}
    return _report(run, "files", counted(len(snapshot.hashes), "file"), len(snapshot.hashes), facts)


@dg.asset(group_name="inputs", deps=[files], kinds={"polars"})
def intake(run: RunParam) -> Report:
    """Every sheet, read into its input table, with units converted to SI. One row per record."""
    with refusals():
        tables = _heights(run.intake.tables)
    return _report(run, "intake", counted(sum(tables.values()), "record"), sum(tables.values()), tables)


@dg.asset(
    group_name="inputs",
    deps=[intake],
    kinds={"polars", "pandera"},
    check_specs=[
        dg.AssetCheckSpec(
            ROWS_CHECK,
            asset="contracts",
            blocking=True,
            description="For each sheet, rows read = rows accepted + rows set aside + marks such as N/A.",
        )
    ],
)
def contracts(run: RunParam) -> Report:
    """The rows that pass the pandera schemas. Each other row is set aside, with a finding."""
    with refusals():
        totals = run.row_counts.select(pl.col("^rows_.*$").sum()).row(0, named=True)
    faults = run.row_count_faults
    check = dg.AssetCheckResult(
        check_name=ROWS_CHECK, passed=not faults, description=own_fault(faults) if faults else None, metadata=totals
    )
    accepted = totals["rows_accepted"]
    return _report(run, "contracts", f"{counted(accepted, 'record')} kept", accepted, totals, [check])


@dg.asset(group_name="engineering", deps=[contracts], kinds={"polars"})
def history(run: RunParam) -> Report:
    """Each CML's series, rates and life, and each component's governing CML and inspections. One row per CML."""
    with refusals():
        tables = _heights(run.history.results.tables)
    return _report(
        run, "history", f"{counted(tables['cml_status'], 'CML')} with readings", tables["cml_status"], tables
    )


@dg.asset(group_name="engineering", deps=[history], kinds={"polars"})
def assessment(run: RunParam) -> Report:
    """API 581 damage factors, consequence, risk and inspection plan. One row per component."""
    with refusals():
        tables = _heights(run.assessment.tables)
    return _report(run, "assessment", counted(tables["component_risk"], "component"), tables["component_risk"], tables)


@dg.asset(group_name="engineering", deps=[contracts, assessment], kinds={"polars"})
def lopa(run: RunParam) -> Report:
    """HAZOP ranking, LOPA and SIL verification, fed by the components' POF. One row per scenario."""
    with refusals():
        tables = _heights(run.lopa.tables)
    scenarios = tables.get("lopa_results", 0)
    return _report(run, "lopa", counted(scenarios, "scenario") if any(tables.values()) else "", scenarios, tables)


@dg.asset(group_name="engineering", deps=[contracts, assessment], kinds={"polars"})
def fire(run: RunParam) -> Report:
    """Leak frequencies, fault and event trees, the Dow index and fire risk. One row per process unit."""
    with refusals():
        tables = _heights(run.fire.tables)
    units = tables.get("fire_risk", 0)
    return _report(run, "fire", counted(units, "process unit") if any(tables.values()) else "", units, tables)


@dg.asset(
    group_name="publishing",
    deps=[assessment, lopa, fire],
    kinds={"greatexpectations"},
    check_specs=[
        dg.AssetCheckSpec(name, asset="gate", blocking=True, description=rule) for name, rule in CHECKS.items()
    ],
)
def gate(run: RunParam) -> Report:
    """The finished results, judged by Great Expectations against the last run too. One row per expectation."""
    with refusals():
        outcomes = run.outcomes
    checks = [
        dg.AssetCheckResult(
            check_name=name,
            passed=name not in run.verdict.objections,
            description=run.verdict.objections.get(name)
            or (run.verdict.losses_in_words if name == SHRINK_CHECK else None),
            metadata={o.rule: f"{o.unexpected:,} of {o.examined:,} fail" for o in outcomes if o.check_name == name},
        )
        for name in CHECKS
    ]
    met = sum(outcome.passed for outcome in outcomes)
    return _report(run, "gate", f"{met} of {len(outcomes)} expectations met", len(outcomes), {}, checks)


@dg.asset(group_name="publishing", deps=[gate], kinds={"duckdb"})
def warehouse(run: RunParam) -> Report:
    """The DuckDB file, replaced in one step, with this run added to its history."""
    with refusals():
        publication, tables = run.publication, _heights(run.tables)
    outcome = f"run {publication.run_id} published" if publication.is_new else "nothing changed, so no run was added"
    facts: dict[str, str | int] = {"path": str(run.request.warehouse), "run_id": publication.run_id}
    notices = {"notices": " ".join(publication.notices)} if publication.notices else {}
    return _report(run, "warehouse", outcome, sum(tables.values()), {**facts, **notices, **tables})


ASSETS = [files, intake, contracts, history, assessment, lopa, fire, gate, warehouse]


@contextmanager
def refusals() -> Iterator[None]:
    """Dagster shows a Failure's description as the reason, where it would show another error as a crash."""
    try:
        yield
    except Refusal as refusal:
        raise dg.Failure(str(refusal), allow_retries=False) from None


def _heights(tables: Mapping[str, pl.DataFrame]) -> dict[str, int]:
    return {name: frame.height for name, frame in tables.items()}


def _report(
    run: Run,
    stage: str,
    outcome: str,
    rows: int,
    facts: Mapping[str, str | int],
    checks: list[dg.AssetCheckResult] | None = None,
) -> Report:
    if outcome:
        run.on_stage(stage, outcome)
    metadata = {"dagster/row_count": rows, "outcome": outcome or "no input", **facts}
    return dg.MaterializeResult(metadata=metadata, check_results=checks)
