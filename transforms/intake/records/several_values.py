"""Several readings typed in one cell are that many points of the CML."""

from dataclasses import replace

import polars as pl

from transforms.intake.records.draft import Draft
from transforms.intake.structure.fields import Field
from transforms.intake.text import STORED_POINT
from transforms.intake.values.numbers import ONE_VALUE, VALUE_BREAK

_BARE = rf"(?:[<≤]? ?[0-9.,{STORED_POINT}][0-9.,/ ¼-¾-]*\*?|-|(?i:n/?a|nr))"
_WITH_UNIT = rf'{_BARE} ?(?:[a-zA-Z]+\.?|["”″])'
_GAP = rf"\s*{VALUE_BREAK}[\s;]*"
# Where only some of the numbers have a unit, that of the others is in doubt, and the cell stays whole.
_SEVERAL = "|".join(rf"^{one}(?:{_GAP}{one})+[\s;]*$" for one in (_BARE, _WITH_UNIT))


def place_in_cell(field: Field) -> str:
    """The column of a draft's cells that numbers the readings which shared a cell of this field."""
    return f"place in {field.key}"


def one_reading_per_cell(draft: Draft) -> Draft:
    """A row is repeated for each further reading that one of its cells holds."""
    crowded = [field for field in draft.layout.readings if draft.text(field).unique().str.contains(_SEVERAL).any()]
    if not crowded:
        return draft
    cells, place = draft.cells, pl.col("place")
    for field in crowded:
        cell = pl.col(field.key)
        values = pl.when(cell.str.contains(_SEVERAL)).then(cell.str.extract_all(ONE_VALUE))
        cells = cells.with_columns(values.otherwise(pl.concat_list(cell)).alias(field.key))
    most = pl.max_horizontal(1, *(pl.col(field.key).list.len() for field in crowded))
    cells = cells.with_columns(place=pl.int_ranges(most)).explode("place")
    cells = cells.with_columns(
        *(pl.when(place == 0).then(field.key) for field in draft.layout.readings if field not in crowded),
        *(pl.col(field.key).list.get(place, null_on_oob=True).str.strip_chars() for field in crowded),
        *(pl.when(pl.col(field.key).list.len() > 1).then(place + 1).alias(place_in_cell(field)) for field in crowded),
    )
    return replace(draft, cells=cells.drop("place"))
