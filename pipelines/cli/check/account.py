"""What `rbi check` prints: the verdict, the next step, the problems by cause, and how the sheets were read."""

from collections.abc import Iterator

import polars as pl

from pipelines.cli.check.causes import Cause, cause_lines, group_by_cause
from pipelines.cli.check.codes import code_blocks, code_lines
from pipelines.cli.check.sheets import brief_lines, full_lines
from pipelines.cli.check.trial import Trial
from pipelines.cli.terminal import command, counted, draft_command, shortened, wrapped
from pipelines.cli.thin_rows import count_thin_rows
from transforms.risk.verify import AT_T_MIN

MOST_REFUSALS = 3
MOST_CAUSES = {"error": 8, "warning": 4}
MOST_WORDS = 8


def account_lines(trial: Trial, show_all: bool) -> Iterator[str]:
    causes = group_by_cause(trial.findings)
    yield from _verdict(trial, causes)
    yield from _next_steps(trial, causes)
    for severity, heading in (("error", "Errors, which set a row aside:"), ("warning", "Warnings:")):
        if chosen := [cause for cause in causes if cause.severity == severity]:
            yield from ("", heading)
            yield from cause_lines(chosen, len(chosen) if show_all else MOST_CAUSES[severity])
    if blocks := code_blocks(trial.unknown_words, trial.basis):
        yield ""
        yield from code_lines(blocks, None if show_all else MOST_WORDS)
    if show_all:
        yield from full_lines(trial)
    elif trial.logs:
        yield from ("", "How the sheets were read. Check each meaning and unit:")
        yield from brief_lines(trial)
        yield from ("", f"Every column and finding: {command('check', trial.folder, '--all', as_of=trial.basis.as_of)}")


def _verdict(trial: Trial, causes: list[Cause]) -> Iterator[str]:
    if trial.refusals:
        # A sheet's causes share one message, which opens with the first.
        further = {refusal: len(log.offers) - 1 for log in trial.logs for refusal in log.refusals}
        reasons = counted(len(trial.refusals) + sum(further.values()), "reason")
        yield f"A run would be refused, for {reasons}. Each is given in full at the end."
        for refusal in trial.refusals[:MOST_REFUSALS]:
            more = f" It has {further[refusal]} more." if further.get(refusal) else ""
            yield from wrapped(shortened(refusal.splitlines()[0], 220) + more, indent=2)
        return
    if not trial.tables:
        verdict = "The tables have no rows yet, and a run needs some"
    elif (components := trial.tables["component_risk"]).is_empty():
        verdict = "No file would be refused. The folder has no components"
    else:
        assessed = components.filter(pl.col("status") == "assessed").height
        verdict = f"{assessed:,} of {counted(components.height, 'component')} would reach a risk"
    totals = (counted(sum(c.count for c in causes if c.severity == severity), severity) for severity in MOST_CAUSES)
    yield f"{verdict}. Findings: {', '.join(totals)}."
    if thin := count_thin_rows(trial.findings):
        yield f"Of the rows set aside, {thin:,} read {AT_T_MIN}. Mend those first: see verify_wall below."


def _next_steps(trial: Trial, causes: list[Cause]) -> Iterator[str]:
    folder, as_of = trial.folder, trial.basis.as_of
    draft = f"  {draft_command(folder, as_of)}"
    run = f"  {command('run', folder, as_of=as_of)}"
    errors = {cause.code for cause in causes if cause.severity == "error"}
    has_unread_sheet = any(log.head and log.table is None and log.has_findings for log in trial.logs)
    if trial.refusals:
        if any(log.head for log in trial.logs):
            yield from ("Next: mend the files, or draft rbi.toml and say in it how to read them:", draft)
        elif not trial.logs:
            yield from ("Next: put your files in the folder, or start from templates:", f"  {command('init', folder)}")
        else:
            yield "Next: mend or remove those files, and check again."
    elif not trial.tables:
        yield "Next: fill in the register, and check again."
    elif errors or has_unread_sheet:
        yield "Next: mend the problems below in your files, and check again."
        if has_unread_sheet or "missing_value" in errors or not trial.unknown_words.is_empty():
            yield from ("To say once what your headers and words mean, draft rbi.toml and complete it:", draft)
        if "missing_value" in errors and (trial.tables["component_risk"]["status"] != "assessed").any():
            yield "For facts that no file holds, fill in this workbook and save it in the folder:"
            yield f"  {command('check', folder, '--gaps', folder / 'gaps.xlsx', as_of=as_of)}"
    else:
        yield from _unexplained(trial.tables["component_risk"])
        yield from ("Next: assess the folder and publish the results:", run)


def _unexplained(components: pl.DataFrame) -> Iterator[str]:
    """A component can lack a risk with no row in error, as when the register does not list it."""
    reasons = components.drop_nulls("reason").group_by("reason").agg(pl.len(), pl.col("component_id").min())
    for reason, count, first in reasons.sort("len", "reason", descending=[True, False]).head(MOST_REFUSALS).rows():
        yield from wrapped(f"{first}{f' and {count - 1:,} more' if count > 1 else ''}: {reason}", indent=2)
