"""What every section of rbi.toml has in common."""

from itertools import pairwise
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, field_validator

CODED_KEYS = (
    *("environmental_sensitivity", "soil_type", "date_order", "matrix"),
    *("lopa_from", "frequency_convention", "history_rate", "fuzzy_model"),
)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    @field_validator(*CODED_KEYS, mode="before", check_fields=False)
    @classmethod
    def _in_any_case(cls, code: object) -> object:
        return code.strip().lower() if isinstance(code, str) else code


def _rising(bounds: list[float]) -> list[float]:
    if any(lower >= upper for lower, upper in pairwise(bounds)):
        raise ValueError("each number must be above the one before")
    return bounds


Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=100)]
FourRising = Annotated[list[Positive], Field(min_length=4, max_length=4), AfterValidator(_rising)]
