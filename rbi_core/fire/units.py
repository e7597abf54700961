"""The correlations are in US units, so that their constants stay recognisable."""

import polars as pl

ATMOSPHERE_KPA = 101.325
KPA_PER_PSI = 6.894757
KG_PER_LB = 0.45359237
KJ_PER_BILLION_BTU = 1.055056e9


def fahrenheit(celsius: str) -> pl.Expr:
    return pl.col(celsius) * 1.8 + 32
