"""Check a [[files]] block against the sheets that it speaks of."""

from collections.abc import Sequence

from transforms.intake.log import SheetLog
from transforms.intake.structure.placing import positions_of
from transforms.intake.structure.recognise import Found
from transforms.intake.structure.vocabulary import vocabulary
from transforms.intake.text import quoted
from transforms.settings.files import FileRule, lettered_position


def check_keys(tables: Sequence[tuple[Found, FileRule, SheetLog]]) -> None:
    """`tables` are those of one file. A key that fits none of them is most likely mistyped."""
    fitting = {key for found, rule, _ in tables for key in rule.column_keys if positions_of(key, found.header.stacks)}
    for found, rule, log in tables:
        absent = [key for key in rule.column_keys if not positions_of(key, found.header.stacks)]
        # Half of a join would give other ids, whatever the other sheets have.
        halves = {key for keys in rule.join.values() if not set(keys) <= set(absent) for key in keys}
        for key in absent:
            if key in halves or key not in fitting:
                what = "header" if lettered_position(key) is None else "column"
                message = f"rbi.toml names the {what} {quoted(key)}, which the sheet lacks. Mend it in [[files]]."
                log.warn("ambiguous_header", message, key)
        for meaning in rule.join:
            if vocabulary().contract_name(meaning) is None:
                log.refuse(f"in `join` of its [[files]] block, {quoted(meaning)} is not a column. Mend it.")
        if fault := rule.contradiction:
            log.refuse(f"its [[files]] blocks do not agree: {fault}.")
        if found.header.is_assumed:
            message = "No row names two known columns, so the first row of text was taken as the header."
            log.warn("assumed_value", f"{message} Set header_row in [[files]], to 0 if there is no header.")
