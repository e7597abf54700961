"""The ids most like a mistyped one. It does for long lists what `errors.nearest` does for a few words."""

from collections.abc import Sequence

from rapidfuzz import fuzz, process

from transforms.findings.refusal import are_opposites

# How many more are ranked than are wanted, in case the closest are opposites.
SPARE = 8


def closest_matches(typed: str, known: Sequence[str], most: int = 1) -> list[int]:
    """Places in `known`, the closest first, and none of an opposite. All the texts are in lower case."""
    if (
        most == 1
        and (best := process.extractOne(typed, known, scorer=fuzz.ratio))
        and not are_opposites(typed, best[0])
    ):
        return [best[2]]
    ranked = process.extract(typed, known, scorer=fuzz.ratio, limit=most + SPARE)
    return [place for text, _, place in ranked if not are_opposites(typed, text)][:most]
