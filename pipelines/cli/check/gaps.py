"""`rbi check --gaps`: write the workbook, and say what to do with it."""

from pathlib import Path

from pipelines.cli.check.trial import Trial
from pipelines.cli.terminal import command, counted, wrapped
from pipelines.documents.templates.gaps import write_gaps
from transforms.findings.refusal import Refusal


def gaps_lines(trial: Trial, path: Path) -> list[str]:
    if trial.refusals:
        raise Refusal(f"{path} was not written: the gaps are not known until the files can be read.", *trial.refusals)
    if not trial.tables:
        raise Refusal(f"{path} was not written: the tables have no rows yet. Fill in the register first.")
    gaps = write_gaps(path, trial.folder, trial.tables, trial.basis)
    notes = [line for note in gaps.notes for line in wrapped(note)]
    if not gaps.component_count:
        return [f"No register cell is missing, so {path} was not written.", *notes]
    asked = f" It asks for {', '.join(gaps.columns)}." if gaps.columns else ""
    return [
        *wrapped(f"Wrote {path}, for {counted(gaps.component_count, 'component')}.{asked}"),
        *notes,
        f"Next: fill in the shaded cells, save it in {trial.folder}, and check again:",
        f"  {command('check', trial.folder, as_of=trial.basis.as_of)}",
    ]
