"""Command-line flags that several commands share."""

import argparse
from datetime import date
from pathlib import Path

DEFAULT_WAREHOUSE = Path("fleet.duckdb")


def add_warehouse(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--warehouse", type=Path, default=DEFAULT_WAREHOUSE, metavar="FILE", help="default: fleet.duckdb"
    )


def add_as_of(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--as-of", type=_day, default=date.today(), metavar="YYYY-MM-DD", help="the day to assess; default: today"
    )


def _day(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2025-12-31") from None
    if not 1900 <= day.year <= 2500:
        raise argparse.ArgumentTypeError(f"{text} is not between the years 1900 and 2500")
    return day
