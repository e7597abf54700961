"""Dates as people type them."""

import re
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from rbi_core.dates import EXCEL_EPOCH
from transforms.intake.text import STORED_POINT, without_accents
from transforms.settings.files import DateOrder

SERIALS = range(10_000, 80_001)
YEARS_ALONE = range(1900, 2201)
CENTURY_PIVOT = 50
TIME = (
    r"(?i)(?:T|[\s,]+(?:(?:at|um|[aà]s?|a las?|pukul|jam|-)\s+)?)[0-9]{1,2}"
    r"(?:[:h][0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?\s*(?:[ap]\.?\s?m\.?|h|hrs|uhr)?|\s?(?:[ap]\.?m\.?|h|uhr))"
    r"\s*(?:z|utc|wib|wita|[a-z]{2,3}t)?\s*(?:[+-][0-9]{1,2}:?(?:[0-9]{2})?)?$"
)
# 10.30 is a time only after a whole date.
_DOTTED_TIME = re.compile(r"(?<=.{4}[0-9]{4})[\s,]+[0-9]{1,2}\.[0-9]{2}(\.[0-9]{2})?( ?(uhr|wib|wita?))?$")
# English, Indonesian, Spanish, Portuguese, German and French, with the short forms that are no first letters.
_MONTH_NAMES = (
    "january januari enero janeiro januar janvier janner",
    "february februari pebruari febrero fevereiro februar fevrier",
    "march maret marzo marco marz maerz mrz mars",
    "april abril avril",
    "may mei mayo maio mai",
    "june juni junio junho juin",
    "july juli julio julho juillet",
    "august agustus agt ags agosto aout",
    "september septiembre setiembre setembro septembre",
    "october oktober octubre outubro octobre",
    "november nopember noviembre novembro novembre",
    "december desember diciembre dezembro dezember decembre",
)
_WEEKDAYS = (
    "(mon|tues?|wed(nes)?|thu(rs)?|fri|sat(ur)?|sun)(day)?|senin|selasa|rabu|kamis|jum'?at|sabtu|minggu"
    "|lunes|martes|miercoles|jueves|viernes|sabado|domingo|(segunda|terca|quarta|quinta|sexta)(-feira)?"
    "|(mon|diens|donners|frei|sams|sonn)tag|mittwoch|(lun|mar|mercre|jeu|vendre|same)di|dimanche"
)
_FILLERS = re.compile(rf"\b(de|del|of|den|le|{_WEEKDAYS})\b|(?<=[0-9])((st|nd|rd|th|er|o)\b|°(?= ))")


class Day(NamedTuple):
    """What a text means if days come first, and if months do. At least one is a date."""

    dmy: date | None
    mdy: date | None
    is_year_alone: bool = False

    @property
    def reads_both_ways(self) -> bool:
        return self.dmy is not None and self.mdy is not None and self.dmy != self.mdy

    @property
    def order_shown(self) -> DateOrder | None:
        return "dmy" if self.mdy is None else "mdy" if self.dmy is None else None

    def under(self, order: DateOrder | None) -> date | None:
        return (self.mdy or self.dmy) if order == "mdy" else (self.dmy or self.mdy)


@lru_cache(maxsize=65536)
def parse_day(text: str) -> Day | None:
    if len(text) > 80:
        return None
    text = _DOTTED_TIME.sub("", re.sub(TIME, "", without_accents(text).lower().rstrip("* ")))
    if number := re.fullmatch(rf"([0-9]{{4,5}})(?:[.,{STORED_POINT}]([0-9]+))?", text):
        whole, has_decimals = int(number[1]), bool((number[2] or "").strip("0"))
        if whole in SERIALS:
            return _certain(EXCEL_EPOCH + timedelta(whole))
        if whole in YEARS_ALONE and not has_decimals:
            return Day(date(whole, 1, 1), date(whole, 1, 1), is_year_alone=True)
    if compact := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})(?:t[0-9]{4,6}z?)?", text):
        return _certain(_date(compact[1], compact[2], compact[3]))
    text = _FILLERS.sub(" ", text)
    if not re.fullmatch(r"[a-z0-9\s/.,'\-‐‑–]+", text) or text.startswith("-"):
        return None
    parts = re.findall(r"[a-z]+|[0-9]+", text)
    return _from_numbers(parts) if all(part.isdigit() for part in parts) else _certain(_from_month_name(parts))


def _from_numbers(parts: list[str]) -> Day | None:
    match parts:
        case [year, month, day] if len(year) == 4:
            return _certain(_date(year, month, day))
        case [first, second, year]:
            dmy, mdy = _date(year, second, first), _date(year, first, second)
            return Day(dmy, mdy) if dmy or mdy else None
        case [year, month] if len(year) == 4:
            return _certain(_date(year, month, "1"))
        case [month, year] if len(year) == 4:
            return _certain(_date(year, month, "1"))
    return None


def _from_month_name(parts: list[str]) -> date | None:
    words = [part for part in parts if not part.isdigit()]
    month = _month(words[0]) if len(words) == 1 else None
    if month is None:
        return None
    match [part for part in parts if part.isdigit()]:
        # 21-Mar is a day with no year.
        case [year] if len(year) == 4 or parts[0] == words[0]:
            return _date(year, month, "1")
        case [year, day] if len(year) == 4:
            return _date(year, month, day)
        case [day, year]:
            return _date(year, month, day)
    return None


def _month(word: str) -> str | None:
    fitting = [at for at, names in enumerate(_MONTH_NAMES, 1) if f" {word}" in f" {names}"]
    return str(fitting[0]) if len(word) >= 3 and len(fitting) == 1 else None


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full_year = int(year) if len(year) == 4 else int(year) + (2000 if int(year) < CENTURY_PIVOT else 1900)
    try:
        return date(full_year, int(month), int(day)) if full_year >= YEARS_ALONE.start else None
    except ValueError:
        return None


def _certain(day: date | None) -> Day | None:
    return None if day is None else Day(day, day)


def iso_dates(text: pl.Series) -> pl.Series:
    """The cells written as 2021-03-04, read at speed. Any other is null."""
    days = text.str.to_date("%Y-%m-%d", strict=False)
    # polars reads 21-03-04 as the year 21.
    is_odd = (days < date(YEARS_ALONE.start, 1, 1)) | (days > date.max)
    return days.set(is_odd.fill_null(False), None) if is_odd.any() else days


def without_times(text: pl.Series) -> pl.Series:
    """Time stamps would make every cell distinct."""
    return text.str.replace(TIME, "") if text.str.contains(":", literal=True).any() else text
