"""A whole rbi.toml to confirm: the folder's own, and then lines to complete. As it stands it changes nothing."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import replace

import polars as pl

from pipelines.cli.check.codes import code_blocks, notes
from pipelines.cli.check.draft_sheets import has_live_heading, sheet_block
from pipelines.cli.check.trial import Trial
from pipelines.cli.terminal import counted, printable
from pipelines.documents.templates.needs import NEEDED, incomplete_components, needed_cells
from rbi_core.steel import STRENGTHS, steel_key
from transforms.intake.log import BLANK_TO_FILL, SheetLog
from transforms.intake.records.own_words import choices_of
from transforms.registry.inputs import INPUT_TABLES

REGISTER = INPUT_TABLES["components"]
# The contract cannot require these, since tanks do without them.
NEEDED_BUT_FOR_TANKS = ("stored_phase", "operating_pressure_kpag", "component_mass_kg")
OPENING = (
    "## Drafted by rbi check. To use a line, put your value in place of the dots and take off its first #.",
    "## A column's meaning is an input column's name, ending in the unit of your cells (as in _psig), or ignore.",
    "## A new draft keeps your settings and notes, and renews the ## lines and the lines that you have not used.",
)
_CODES_HEADING = r"""^[ \t]*\[ *codes *\. *["']?{}["']? *\].*\n"""
UNUSED_LINE = re.compile(
    r"## .*|# (\[\[(files|defaults)\]\]|\[codes\.\w+\]|(match|sheet|header_row|date_order|thickness_unit) = .*"
    r'|.* = "(\.\.\.|YYYY-MM-DD)".*)'
)


def draft_settings(trial: Trial, present: str, keep_present: bool = True) -> str:
    """`present` is the text of the folder's rbi.toml."""
    sheets = sorted(filter(_is_worth_a_block, trial.logs), key=has_live_heading)
    kept = _without_unused_lines(present, sheets) if keep_present else ""
    sections = [list(OPENING), *(list(sheet_block(log)) for log in sheets)]
    words = pl.concat([trial.unknown_words, _unlisted_steels(trial)], how="vertical_relaxed")
    for block in code_blocks(words, trial.basis):
        if heading := re.search(_CODES_HEADING.format(block.column), kept, re.MULTILINE):
            kept = kept[: heading.end()] + _text(list(block.entries())) + kept[heading.end() :]
        else:
            is_closed = block.is_in_settings or _is_closed_to(block.heading, present)
            sections.append(list(replace(block, is_in_settings=is_closed).lines()))
    sections += _default_blocks(trial)
    return "\n".join([*([kept] if kept.strip() else []), *map(_text, sections)])


def _is_closed_to(heading: str, present: str) -> bool:
    """Nothing can be added to `codes = { ... }` from outside its braces."""
    return _is_toml(present) and not _is_toml(f"{present}\n{heading}")


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _text(lines: list[str]) -> str:
    return "".join(f"{printable(line)}\n" for line in lines)


def _is_worth_a_block(log: SheetLog) -> bool:
    """Not a sheet that is empty, or is passed over on purpose."""
    return bool(log.table or log.refusals or (log.head and log.has_findings))


def _without_unused_lines(present: str, sheets: list[SheetLog]) -> str:
    text = present.replace("\r\n", "\n").rstrip() + "\n"
    own, opening, drafted = text.partition(OPENING[0])
    if not opening:
        return text
    # An earlier draft also put its words under the owner's own [codes] headings.
    own = re.sub(r'^## Choose from: .*\n(## .*\n)*|^# ".*" = "\.\.\."  # .*\n', "", own, flags=re.MULTILINE)
    drafted = "".join(f"{line}\n" for line in drafted.split("\n") if not UNUSED_LINE.fullmatch(line))
    for log in filter(has_live_heading, sheets):
        drafted = re.sub(rf"^{re.escape(_text(log.block_heading))}(?=\s*(\[\[|\[codes|\Z))", "", drafted, flags=re.M)
    drafted = re.sub(r"\n{3,}", "\n\n", drafted)
    return "\n\n".join(filter(None, (own.strip(), drafted.strip()))) + "\n"


def _unlisted_steels(trial: Trial) -> pl.DataFrame:
    """In the form of `unknown_words`: each material that had to give a strength, and could not."""
    listed = trial.basis.constants.table("steels").select(steel_key(pl.col("material"))).to_series()
    return (
        trial.register.drop_nulls("material")
        .filter(pl.any_horizontal(pl.col(STRENGTHS).is_null()), ~steel_key(pl.col("material")).is_in(listed.to_list()))
        .group_by(word="material")
        .len("row_count")
        .select(pl.lit(REGISTER.name).alias("table_name"), pl.lit("material").alias("column_name"), "word", "row_count")
    )


def _default_blocks(trial: Trial) -> Iterator[list[str]]:
    for name, count in _blank_counts(trial).items():
        choices = choices_of(REGISTER.column(name), trial.basis)
        lack = f"{name} is blank for {counted(count, 'component')}" if count else f"No column gives {name}"
        yield [
            *notes(f"{lack}. If none above holds it, copy this block for each group that shares a value."),
            *(notes(f"Choose from: {', '.join(choices)}.") if choices else ()),
            "# [[defaults]]",
            f"# where = {{ component_id = {BLANK_TO_FILL} }}  # a pattern, such as E-*",
            f"# values = {{ {name} = {BLANK_TO_FILL} }}",
        ]


def _blank_counts(trial: Trial) -> dict[str, int]:
    """The columns that stand between components and a risk. A count is 0 if a refusal keeps it from being known."""
    required = [column.name for column in REGISTER.columns if column.required and column.kind != "id"]
    if not trial.tables:
        sheets = [log for log in trial.logs if log.table == REGISTER.name]
        given = {column.meaning for log in sheets for column in log.columns}
        return {name: 0 for name in (*required, *NEEDED_BUT_FOR_TANKS) if sheets and name not in given}
    needs = needed_cells(incomplete_components(trial.tables, trial.basis).filter("in_register"))
    return {name: count for name in needs.columns[1:] if (count := int((needs[name] == NEEDED).sum()))}
