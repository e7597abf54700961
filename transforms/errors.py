"""The one way to stop a command with a message instead of a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class Refusal(Exception):
    """Nothing can be published. Each message names the file, the cause and the remedy. The command exits 1."""

    def __init__(self, *messages: str) -> None:
        super().__init__(*messages)
        self.messages = messages

    def __str__(self) -> str:
        return "\n\n".join(self.messages)


def nearest(word: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The choice most like a mistyped word, whatever its letter case."""
    by_folded = {choice.casefold(): choice for choice in choices}
    matches = get_close_matches(word.casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[matches[0]] if matches else None
