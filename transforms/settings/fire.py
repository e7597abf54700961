"""The [fire] section of rbi.toml, at the top or for a site."""

from typing import Literal

from pydantic import Field, field_validator

from rbi_core.fire import NEGLIGIBLE_PER_YR
from transforms.settings.base import FourRising, Positive, Section

ANCHORS = "the upper edges of levels 1 to 3, then the top of the fuzzy scale. The matrix's own if not given"


class FireSettings(Section):
    matrix: Literal["handbook", "petrochemical", "small_terminal"] = Field(
        "handbook", description="The fire risk matrix: `handbook`, `petrochemical` or `small_terminal`"
    )
    price_ratio: Positive = Field(1.0, description="Today's prices over those of the outage curve (1986, unchecked)")
    mppd_usd: FourRising | None = Field(None, description=f"Property damage: {ANCHORS}")
    outage_days: FourRising | None = Field(None, description=f"Outage: {ANCHORS}")
    frequency_per_yr: FourRising | None = Field(None, description=f"Fire frequency: {ANCHORS}")

    @field_validator("frequency_per_yr")
    @classmethod
    def _above_the_foot_of_the_scale(cls, anchors: list[float] | None) -> list[float] | None:
        if anchors is not None and anchors[0] <= NEGLIGIBLE_PER_YR:
            raise ValueError(f"the first edge must be above {NEGLIGIBLE_PER_YR:g} per year, where the scale starts")
        return anchors
