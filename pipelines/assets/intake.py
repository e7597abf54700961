"""Each file is parsed and validated once."""

from collections.abc import Iterator

import dagster as dg
import polars as pl

from pipelines.assets.run import Run
from pipelines.assets.step import Made, step
from pipelines.cli.terminal import counted
from pipelines.gate.verdict import own_fault
from pipelines.store.io_manager import Stored
from pipelines.store.parts import Part, Tables, joined_up, row_count
from pipelines.store.snapshot import InputFile, Snapshot
from pipelines.store.tasks import Tasks
from transforms.findings.refusal import Refusal
from transforms.findings.results import FOUND
from transforms.intake.folder import holds_tables, shown_name
from transforms.intake.notes import FileNotes, notes_in, sheet_counts, sheet_headers
from transforms.intake.parsing import ROUTED_TABLES, parse_file
from transforms.intake.records.surroundings import REGISTER_FACTS, register_facts
from transforms.intake.whole_folder import folder_refusals, idle_rules
from transforms.registry.inputs import RAW_TABLES
from transforms.settings.basis import Basis
from transforms.thickness.aliases import alias_conflicts

ROWS_CHECK = "rows_read_are_accounted_for"
SCHEMA_CHECK = "rows_pass_pandera"
# Parsing takes about ten times a file's size in memory.
LARGE_FILE_BYTES = 40_000_000
DESCRIBED = {
    "intake": "How each sheet was understood, its findings, and the components that its records name.",
    "contracts": "Each sheet's row counts and headers. It is stored only if every row read is accounted for.",
}
CARRIED_BY = dict.fromkeys(["notes", FOUND, *(f"{table}_mentions" for table in ROUTED_TABLES)], "intake")
CHECKS = [
    dg.AssetCheckSpec(
        ROWS_CHECK,
        asset="contracts",
        blocking=True,
        description="For each sheet, rows read = rows accepted + rows set aside + marks such as N/A.",
    ),
    *(
        dg.AssetCheckSpec(
            SCHEMA_CHECK,
            asset=name,
            description="Every cell passes the pandera schema. One that does not is set aside with a finding.",
        )
        for name in RAW_TABLES
    ),
]


@step(
    "intake",
    [*RAW_TABLES],
    DESCRIBED,
    kinds=["polars", "pandera"],
    checks=CHECKS,
    carried_by=CARRIED_BY,
    after=["intake"],
)
def intake(run: Run, files: Stored, settings: Stored) -> Made:
    """Read each file into its input tables, convert to SI, and have pandera judge the rows."""
    tables, notes, refusals = parse_folder(run.tasks, run.snapshot, run.basis.undated)
    counts = sheet_counts(notes)
    totals = counts.select(pl.col("^rows_.*$").sum()).row(0, named=True)
    records = {table.name: row_count(tables.get(name, [])) for name, table in RAW_TABLES.items()}
    faults = _rows_lost(counts)
    balance = own_fault(faults) if faults else None
    rows_check = dg.AssetCheckResult(
        asset_key="contracts", check_name=ROWS_CHECK, passed=not faults, description=balance, metadata=totals
    )
    refusals = refusals or ([balance] if balance else [])
    return Made(
        tables,
        f"{totals['rows_accepted']:,} of {counted(sum(records.values()), 'record')} kept",
        [rows_check, *_schema_checks(notes)],
        {
            "intake": {"dagster/row_count": sum(records.values()), **records},
            "contracts": {"dagster/row_count": totals["rows_accepted"], **totals},
        },
        Refusal(*refusals) if refusals else None,
    )


def parse_folder(tasks: Tasks, snapshot: Snapshot, basis: Basis) -> tuple[Tables, list[FileNotes], list[str]]:
    """All that could be read, each file's notes, and every reason for which a run is refused."""
    cache, files = tasks.cache, [file for file in snapshot.files if holds_tables(file.name)]
    parsed = _parse(tasks, files, basis, None)
    texts = {name: cache.read(made.pop("notes")) for name, made in parsed.items()}
    notes = {name: notes_in(text)[0] for name, text in texts.items()}
    if waiting := [file for file in files if any(log.awaits_register for log in notes[file.name].logs)]:
        rows = [part.select(*REGISTER_FACTS) for made in parsed.values() for part in made.get("raw_components", [])]
        for name, made in _parse(tasks, waiting, basis, tasks.run(register_facts, rows)["register"][0]).items():
            texts[name] = cache.read(made.pop("notes"))
            parsed[name], notes[name] = made, notes_in(texts[name])[0]
    snapshot.confirm()

    idle = idle_rules(basis.settings, [log for each in notes.values() for log in each.logs])
    all_notes = [*notes.values(), FileNotes([idle] if idle.findings else [])]
    tables = joined_up([*parsed.values(), {FOUND: list(map(cache.put_frame, idle.findings))}])
    tables["notes"] = [cache.put_frame(pl.concat([*texts.values(), all_notes[-1].as_frame()]))]
    tables["sheet_counts"] = [cache.put_frame(sheet_counts(all_notes))]
    tables["headers"] = [cache.put_frame(sheet_headers(all_notes))]
    conflicts = alias_conflicts(cache.read(tables["raw_cml_aliases"])) if "raw_cml_aliases" in tables else []
    return tables, all_notes, folder_refusals(snapshot.folder, basis.settings, all_notes, conflicts)


def _parse(tasks: Tasks, files: list[InputFile], basis: Basis, register: Part | None) -> dict[str, Tables]:
    def is_lasting(tables: Tables) -> bool:
        """The cause of a refusal may lie outside the file: a share that dropped, or a lock that Excel held."""
        [notes] = notes_in(tasks.cache.read(tables["notes"]))
        return all(log.awaits_register or not log.refusals for log in notes.logs)

    made: dict[str, Tables] = {}
    for is_large in (True, False):
        chosen = [file for file in files if (file.stamp.size_bytes > LARGE_FILE_BYTES) == is_large]
        calls = [(file, shown_name(file.name), basis, register) for file in chosen]
        results = tasks.map(parse_file, calls, "large files" if is_large else "files", is_large, is_lasting)
        made |= {file.name: dict(tables) for file, tables in zip(chosen, results, strict=True)}
    return {file.name: made[file.name] for file in files}


def _rows_lost(counts: pl.DataFrame) -> list[str]:
    ended = pl.sum_horizontal("rows_accepted", "rows_set_aside", "rows_without_reading")
    unbalanced = counts.filter(pl.col("rows_read") != ended).select("source_file", "rows_read", ended)
    return [
        f"{file}: {read:,} rows were read, but {kept:,} are accounted for." for file, read, kept in unbalanced.rows()
    ]


def _schema_checks(notes: list[FileNotes]) -> Iterator[dg.AssetCheckResult]:
    """A row that is set aside must not hold up the rest of the fleet, so these only warn."""
    for name, table in RAW_TABLES.items():
        cells = sum(each.broken_cells.get(table.name, 0) for each in notes)
        yield dg.AssetCheckResult(
            asset_key=name,
            check_name=SCHEMA_CHECK,
            passed=not cells,
            severity=dg.AssetCheckSeverity.WARN,
            description=f"{counted(cells, 'cell')} missing or impossible. `findings` names each." if cells else None,
            metadata={"cells_failed": cells},
        )
