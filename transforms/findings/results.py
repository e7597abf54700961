"""What a task gives: tables as the registry declares them, and the findings that came of making them."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from transforms.registry.outputs import OUTPUTS

# The name under which a task's findings are kept, until `findings` is made of them all.
FOUND = "found"


@dataclass(frozen=True)
class Results:
    tables: Mapping[str, pl.DataFrame]
    findings: pl.DataFrame

    def stored(self) -> dict[str, pl.DataFrame]:
        """A table of the registry has exactly its fields; a working table stays as it is."""
        tables = {
            name: OUTPUTS[name].conformed(rows) if name in OUTPUTS else rows for name, rows in self.tables.items()
        }
        return tables | {FOUND: self.findings}
