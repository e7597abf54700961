"""The one way to stop a command with a message instead of a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches

OPPOSITES = (("intern", "extern"), ("inside", "outside"), ("min", "max"), ("high", "low"), ("pass", "fail"))


class Refusal(Exception):
    """Nothing can be published. Each message names the file, the cause and the remedy. The command exits 1."""

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n\n".join(self.messages)


def are_opposites(word: str, choice: str) -> bool:
    """Whether one has a word where the other has its opposite. They look alike, but no mistake makes one of the other.

    Both are in lower case.
    """
    return any(
        (word.count(one) - choice.count(one)) * (word.count(other) - choice.count(other)) < 0
        for one, other in OPPOSITES
    )


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice most like a mistyped word, whatever its letter case, but never its opposite."""
    folded = word.casefold()
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(folded, by_folded, n=len(by_folded) or 1, cutoff=cutoff)
    return next((by_folded[match] for match in matches if not are_opposites(folded, match)), None)
