"""Which [[files]] blocks of rbi.toml speak of a file or sheet."""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from unicodedata import normalize

from transforms.settings.files import FileRule


def matches(rule: FileRule, file: str) -> bool:
    """A pattern is tried on the path; one with no folder in it is also tried on the file's name."""
    pattern = normalize("NFC", rule.match).replace("\\", "/").removeprefix("./").casefold()
    path = normalize("NFC", file).casefold()
    names = (path, path.rpartition("/")[2])
    patterns = (pattern, pattern.replace("**/", ""), f"{pattern.rstrip('/')}/*")
    return pattern in names or any(fnmatchcase(name, each) for name in names for each in patterns)


def names_sheet(rule: FileRule, sheet: str | None) -> bool:
    return rule.sheet is not None and sheet is not None and rule.sheet.strip().casefold() == sheet.strip().casefold()


def rule_for(rules: Sequence[FileRule], file: str, sheet: str | None) -> FileRule:
    """All the blocks that apply, as one. A block for the sheet beats one for the file, and a later one an earlier."""
    applying = [rule for rule in rules if matches(rule, file) and (rule.sheet is None or names_sheet(rule, sheet))]
    merged = FileRule(match=file)
    for rule in sorted(applying, key=lambda rule: rule.sheet is not None):
        keys = {key: getattr(rule, key) for key in rule.model_fields_set}
        keys |= {"values": merged.values | rule.values, "columns": merged.columns | rule.columns}
        merged = merged.model_copy(update=keys)
    return merged
