"""The unit of a matrix's readings, where its headings give one, as `0° (mm)` does."""

import re
from collections.abc import Sequence

import polars as pl

from transforms.intake.log import SheetLog
from transforms.intake.structure.vocabulary import unit_in
from transforms.intake.text import STORED_POINT, quoted
from transforms.registry.units import INCH, MIL, MILLIMETRE
from transforms.settings.files import FileRule

_BARE_NUMBER = re.compile(rf"[-+]?[0-9.,{STORED_POINT}/ ]+")


def split_units(headings: pl.Series, rule: FileRule, log: SheetLog) -> tuple[pl.Series, pl.Series]:
    """Each heading without the unit of its readings, and the name of that unit."""
    splits = {text: split for text in headings.drop_nulls().unique().sort() if (split := _split(text))}
    units = {text: unit for text, (_, unit) in splits.items()}
    # In `6 (in)`, the unit may be that of the 6.
    unsure = [text for text, (stem, _) in splits.items() if _BARE_NUMBER.fullmatch(stem)]
    if rule.thickness_unit:
        units = {text: unit for text, unit in units.items() if text not in unsure}
    elif unsure:
        message = f"The unit in headings such as {quoted(unsure[0])} was taken as that of the readings."
        log.warn("assumed_value", f"{message} If it is that of a distance, set thickness_unit in [[files]].")
    names = headings.replace({text: stem for text, (stem, _) in splits.items()})
    return names, headings.replace_strict(units, default=None, return_dtype=pl.String)


def _split(heading: str) -> tuple[str, str] | None:
    """None for a distance, such as `300 mm` or `Level 2 (m)`."""
    stem, unit = unit_in(heading)
    if unit is None or unit not in (MILLIMETRE, INCH, MIL) or not stem:
        return None
    is_distance = re.search(r"[0-9¼½¾]$", stem) and re.fullmatch(r'\s*([^\W_]+\.?|["″”])', heading.removeprefix(stem))
    return None if is_distance else (stem, unit.name)


def one_unit(sources: Sequence[pl.Series]) -> pl.Series:
    """Units that disagree are joined. That is no unit, and so makes the reading a bad cell."""
    units = pl.concat_list(pl.lit(source) for source in sources).list.drop_nulls().list.unique(maintain_order=True)
    return pl.select(units.list.join(" and ").replace("", None)).to_series()
