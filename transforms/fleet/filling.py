"""The one way to fill blank register cells, and the record of where each came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import polars as pl

from rbi_core.doubts import Doubt, as_text, is_blank, is_faulty, raise_doubts
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SOURCE

CELLS = [column.name for column in COMPONENTS.columns if column.name != "component_id"]
# `match` is the component's id as it is matched. `basis` says in words what the value rests on, if that is a doubt.
FILLED_SCHEMA = pl.Schema(
    [(name, pl.String()) for name in ("match", "register_column", "origin", "value", "basis")]
    + [(name, COMPONENTS.schema[name]) for name in SOURCE]
)
REGISTER_DOUBT_SCHEMA = pl.Schema(dict.fromkeys(("match", "code", "column", "message", "value"), pl.String))


@dataclass(frozen=True)
class Register:
    """A row for each component, and a row of `filled` for each cell that has taken a value.

    `doubts` are those that only a look across the components can raise.
    """

    rows: pl.DataFrame
    filled: pl.DataFrame = field(default_factory=FILLED_SCHEMA.to_frame)
    doubts: pl.DataFrame = field(default_factory=REGISTER_DOUBT_SCHEMA.to_frame)

    def fill(self, origin: str, givers: pl.DataFrame, basis: str | None = None) -> "Register":
        """Each blank cell takes the value that its row of `givers` has for it, or else that cell's fault.

        `givers` is as long as `rows`, and has some register columns, and perhaps `faulty` and the givers' source.
        """
        faults = givers["faulty"].explode().drop_nulls().unique().to_list() if "faulty" in givers.columns else []
        names = [name for name in CELLS if name in givers.columns and (givers[name].count() or name in faults)]
        if not names:
            return self
        blanks = self.rows.select(is_blank(name).alias(name) for name in names)
        about = self.rows.select("match", *(givers[name] for name in SOURCE if name in givers.columns))
        filled, cells = [self.filled], []
        for name in names:
            takes = blanks[name] & givers[name].is_not_null()
            if takes.any():
                value = as_text(givers[name].filter(takes))
                words = {"register_column": pl.lit(name), "origin": pl.lit(origin), "basis": pl.lit(basis, pl.String)}
                filled.append(about.filter(takes).with_columns(value=value, **words))
                cells.append(givers[name].zip_with(takes, self.rows[name]))
        passed_on = {
            name: pl.lit(blanks[name] & givers.select(is_faulty(name)).to_series()) for name in names if name in faults
        }
        rows = with_faults(self.rows.with_columns(cells), passed_on)
        return replace(self, rows=rows, filled=pl.concat(filled, how="diagonal"))


def register_doubts(rows: pl.DataFrame, doubts: Iterable[Doubt]) -> pl.DataFrame:
    """Rows of REGISTER_DOUBT_SCHEMA. The components have no keys yet, so `match` names them."""
    raised = raise_doubts(rows.with_row_index("component_key"), doubts)
    return raised.with_columns(rows["match"].gather(raised["component_key"])).select(REGISTER_DOUBT_SCHEMA.names())


def with_faults(rows: pl.DataFrame, tests: dict[str, pl.Expr]) -> pl.DataFrame:
    """Empty each named cell where its test holds, and list it in `faulty`."""
    holds = rows.with_columns(test.fill_null(False).alias(name) for name, test in tests.items())
    names = [name for name in tests if holds[name].any()]
    if not names:
        return rows
    added = holds.select(pl.concat_list(pl.when(name).then(pl.lit(name)) for name in names)).to_series()
    listed = pl.concat_list(pl.col("faulty").fill_null([]), pl.lit(added)).list.drop_nulls().list.unique().list.sort()
    return rows.with_columns(
        *(pl.when(pl.lit(~holds[name])).then(name).alias(name) for name in names),
        faulty=pl.when(listed.list.len() > 0).then(listed),
    )
