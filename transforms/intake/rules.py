"""Which [[files]] blocks of rbi.toml speak of a file or sheet."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from unicodedata import normalize

from transforms.settings.files import FileRule

# In "old\thickness.csv", TOML takes the backslash and the t for a tab.
_ESCAPES_UNDONE = str.maketrans({"\t": "/t", "\r": "/r", "\n": "/n", "\b": "/b", "\f": "/f"})


def matches(rule: FileRule, file: str) -> bool:
    """A pattern is tried on the path; one with no folder in it is also tried on the file's name."""
    path = normalize("NFC", file).casefold()
    names = {path, path.rpartition("/")[2]}
    # An archive is matched as a file is, and speaks for all its members.
    if archive := re.match(r"(?:.*?/)?([^/]*\.zip)(?=/)", path):
        names |= {archive[0], archive[1]}
    return any(_fits(match, names) for match in {rule.match, rule.match.translate(_ESCAPES_UNDONE)})


def _fits(match: str, names: set[str]) -> bool:
    pattern = normalize("NFC", match).replace("\\", "/").removeprefix("./").casefold()
    patterns = (pattern, pattern.replace("**/", ""), f"{pattern.rstrip('/')}/*")
    return pattern in names or any(fnmatchcase(name, each) for name in names for each in patterns)


def names_sheet(rule: FileRule, sheet: str | None) -> bool:
    return rule.sheet is not None and sheet is not None and rule.sheet.strip().casefold() == sheet.strip().casefold()


def rule_for(rules: Sequence[FileRule], file: str, sheet: str | None) -> FileRule:
    """All the blocks that apply, as one. A block for the sheet beats one for the file, and a later one an earlier."""
    applying = [rule for rule in rules if matches(rule, file) and (rule.sheet is None or names_sheet(rule, sheet))]
    merged = FileRule(match=file)
    for rule in sorted(applying, key=lambda rule: rule.sheet is not None):
        merged = merged.overlaid_by(rule)
    return merged
