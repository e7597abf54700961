"""The [[files]] blocks of rbi.toml: facts that a file keeps outside its table, or nowhere."""

from datetime import date
from typing import Literal

from pydantic import Field

from transforms.settings.base import Section

DateOrder = Literal["dmy", "mdy"]


class FileRule(Section):
    match: str = Field(description="The files, as a pattern relative to the folder")
    table: str | None = Field(None, description="The input table that they hold")
    sheet: str | None = Field(None, description="The sheet to read")
    date_order: DateOrder | None = Field(None, description="`dmy` or `mdy`")
    thickness_unit: str | None = Field(None, description="The unit of the readings")
    values: dict[str, str | date | float | int | bool] = Field({}, description="Cells for columns that the file lacks")
    columns: dict[str, str] = Field({}, description="What a header means")
