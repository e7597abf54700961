"""The [[files]] blocks of rbi.toml: facts that a file keeps outside its table, or nowhere."""

from datetime import date
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.units import find_unit
from transforms.settings.base import Section

IGNORED = "ignore"


def _known_table(name: str) -> str:
    if name != IGNORED and name not in INPUT_TABLES:
        raise ValueError(f"it should be one of {', '.join(INPUT_TABLES)}, or {IGNORED}")
    return name


def _length_unit(spelling: str) -> str:
    unit = find_unit(spelling)
    if unit is None or unit.quantity != "length":
        raise ValueError("it should be a unit of length, such as mm, in or mils")
    return spelling


DateOrder = Literal["dmy", "mdy"]
ThicknessUnit = Annotated[str, AfterValidator(_length_unit)]


class FileRule(Section):
    match: str = Field(description="The files: a path within the folder, or a file's name. `*` stands for anything")
    table: Annotated[str, AfterValidator(_known_table)] | None = Field(
        default=None, description="The input table that they hold, or `ignore` to pass them over"
    )
    sheet: str | None = Field(
        default=None, description="The one sheet that the block is for. It is read even if hidden"
    )
    date_order: DateOrder | None = Field(default=None, description="`dmy` or `mdy`, whatever the file's dates show")
    thickness_unit: ThicknessUnit | None = Field(default=None, description="For thicknesses that name no unit")
    values: dict[str, str | date | float | int | bool] = Field(
        default={}, description="One value for all rows, for each column that the file lacks"
    )
    columns: dict[str, str] = Field(
        default={}, description="What a header means: a column's name, ending in the unit if needed, or `ignore`"
    )
