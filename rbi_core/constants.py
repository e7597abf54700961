"""The constant tables and fuzzy models in `data/`, and an owner's replacements for them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import polars as pl

DATA_FOLDER = Path(__file__).parent / "data"


def built_in_names(suffix: str) -> list[str]:
    """The names of the built-in tables (".csv") or fuzzy models (".toml"), such as "damage/ssc"."""
    return sorted(path.relative_to(DATA_FOLDER).with_suffix("").as_posix() for path in DATA_FOLDER.rglob(f"*{suffix}"))


@cache
def built_in_table(name: str) -> pl.DataFrame:
    return pl.read_csv(DATA_FOLDER / f"{name}.csv", infer_schema_length=None)


@dataclass(frozen=True)
class Constants:
    """Every equation reads its tables through this, so that an owner's override reaches all of them."""

    tables: Mapping[str, pl.DataFrame] = field(default_factory=dict)
    models: Mapping[str, str] = field(default_factory=dict)

    def table(self, name: str) -> pl.DataFrame:
        return self.tables[name] if name in self.tables else built_in_table(name)

    def model_text(self, name: str) -> str:
        return self.models[name] if name in self.models else (DATA_FOLDER / f"{name}.toml").read_text(encoding="utf-8")

    @property
    def overridden(self) -> list[str]:
        return sorted([*self.tables, *self.models])


BUILT_IN = Constants()
