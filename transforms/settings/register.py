"""The blocks of rbi.toml that translate the plant's own words, and that fill blank register cells."""

from datetime import date
from typing import Annotated

from pydantic import BeforeValidator, Field

from transforms.settings.base import Section


def _as_word(given: object) -> object:
    """TOML needs no quotes around true or 40, and neither do we."""
    if isinstance(given, bool):
        return "yes" if given else "no"
    return str(given) if isinstance(given, int) else given


def _as_list(given: object) -> object:
    return given if isinstance(given, list) else [given]


Word = Annotated[str, BeforeValidator(_as_word)]
Patterns = Annotated[list[Word], BeforeValidator(_as_list), Field(min_length=1)]


class DefaultRule(Section):
    where: dict[str, Patterns] = Field(
        default={},
        description="For each id, text or coded column, or header of an unused one: a pattern, or a list of them. "
        "Every column must match. Without it, every component does",
    )
    values: dict[str, str | date | float | int | bool] = Field(
        min_length=1, description="What their blank cells take. A name ends in its unit"
    )
