"""The [hazop] and [lopa] sections of rbi.toml."""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, field_validator, model_validator

from transforms.settings.base import Positive, Section


def _matrix_row(row: str) -> str:
    if not re.fullmatch("[LMH]{5}", row.upper()):
        raise ValueError("it should be five letters, each L, M or H, for likelihoods A to E")
    return row.upper()


Pfd = Annotated[float, Field(gt=0, le=1)]
MatrixRow = Annotated[str, AfterValidator(_matrix_row)]


class HazopSettings(Section):
    matrix: list[MatrixRow] = Field(
        ["LLLLL", "LLLLM", "LLLMM", "LLMMH", "LMMHH", "MMHHH"],
        min_length=6,
        max_length=6,
        description="A row for each severity, 0 to 5. Its letters are the levels (L, M, H) of likelihoods A to E",
    )
    lopa_from: Literal["low", "medium", "high"] = Field("medium", description="The lowest level that needs a LOPA")
    severity_codes: dict[str, Annotated[float, Field(ge=0, le=5)]] = Field(
        default_factory=dict, description="Your own severity codes, such as `{ S1 = 5 }`. None is ever guessed"
    )
    likelihood_codes: dict[str, Annotated[float, Field(ge=1, le=5)]] = Field(
        default_factory=dict, description="Your own likelihood codes, such as `{ rare = 1 }`"
    )

    @field_validator("severity_codes", "likelihood_codes")
    @classmethod
    def _one_meaning_each(cls, codes: Mapping[str, float]) -> Mapping[str, float]:
        meanings: dict[str, float] = {}
        for code, level in codes.items():
            if meanings.setdefault(code.strip().lower(), level) != level:
                raise ValueError(f"{code!r} has two values, since letter case does not count. Keep one")
        return codes


class LayerCredit(Section):
    default_pfd: Pfd = Field(description="The PFD of a layer that states none")
    best_pfd: Pfd = Field(description="The lowest PFD that a layer may claim")

    @model_validator(mode="after")
    def _default_is_allowed(self) -> Self:
        if self.default_pfd < self.best_pfd:
            raise ValueError("default_pfd should be at least best_pfd")
        return self


class LopaSettings(Section):
    target_per_yr: list[Positive] = Field(
        [1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-5],
        min_length=6,
        max_length=6,
        description="The tolerable frequency for each severity, 0 to 5. The built-in ones bring a warning",
    )
    frequency_convention: Literal["rate", "probability"] = Field(
        "rate", description="`probability` turns an MTTF's or a history's rate r into 1 - exp(-r), which is lower"
    )
    history_rate: Literal["mean", "upper"] = Field("mean", description="Which rate of a repair history is used")
    confidence: float = Field(0.7, gt=0, lt=1, description="Of the upper rate")
    fuzzy_model: Literal["default", "published", "off"] = Field(
        "default", description="`published` is only for reproducing the study that the fuzzy models come from"
    )
    credits: dict[str, LayerCredit] = Field(
        default_factory=dict,
        description="Replaces or adds a layer type: `credits.relief_valve = { default_pfd = 0.01, best_pfd = 0.001 }`",
    )

    @field_validator("target_per_yr")
    @classmethod
    def _worse_is_rarer(cls, targets: list[float]) -> list[float]:
        if any(milder < worse for milder, worse in pairwise(targets)):
            raise ValueError("the targets run from severity 0 to 5, so none may be above the one before")
        return targets
