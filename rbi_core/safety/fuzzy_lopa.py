"""The four stages of fuzzy LOPA. They are advisory, and never lower a required SIL.

Units: events a year. The scores have none.
Source: one published paper, with our repair of its third stage.
Manual: docs/method/lopa.md#fuzzy-lopa
"""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.fuzzy import infer, parse_model
from rbi_core.safety.limits import SIL

CATEGORIES = ("severity_people", "severity_asset", "severity_environment", "severity_reputation")


def fuzzy_lopa(scenarios: pl.DataFrame, constants: Constants, as_published: bool = False) -> pl.DataFrame:
    """The fuzzy columns, row for row, from `mitigated_per_yr`, `severity`, `likelihood` and the four categories."""

    def stage(name: str, *inputs: pl.Series) -> pl.DataFrame:
        return infer(parse_model(constants.model_text(f"safety/flopa_{name}")), *inputs)

    categories = scenarios.select(pl.col(CATEGORIES).fill_null(pl.col("severity")))
    severity = stage("severity", scenarios["mitigated_per_yr"], scenarios["severity"])
    sil = stage("sil", severity["value"], scenarios["likelihood"])
    economic = stage("economic_published" if as_published else "economic", *categories)
    decision = stage("decision", sil["value"], economic["value"])
    return pl.DataFrame(
        {
            "fuzzy_severity_risk": severity["value"],
            "fuzzy_sil_index": sil["value"],
            "fuzzy_sil": sil["label"],
            "fuzzy_economic_index": economic["value"],
            "fuzzy_risk": decision["value"],
            "fuzzy_risk_level": decision["label"],
            "fuzzy_clamped": severity["clamped"] | sil["clamped"] | economic["clamped"] | decision["clamped"],
        }
    )


def advised_sil(required_sil: pl.Expr, fuzzy_sil: pl.Expr) -> pl.Expr:
    """The higher of the two. An owner's label that is no SIL raises nothing."""
    fuzzy = fuzzy_sil.str.to_lowercase().cast(SIL, strict=False)
    return pl.when(fuzzy > required_sil).then(fuzzy).otherwise(required_sil)
