"""Conversions and physical constants. `dates.py` has the length of a year."""

import polars as pl

MM_PER_IN = 25.4
MM_PER_FT = 304.8
M_PER_FT = 0.3048
KG_PER_LB = 0.45359237
KPA_PER_PSI = 6.894757293168361
KJ_PER_BILLION_BTU = 1.055056e9

ZERO_C_K = 273.15
ABSOLUTE_ZERO_C = -ZERO_C_K
ATMOSPHERE_KPA = 101.325
ATMOSPHERE_PA = 1000 * ATMOSPHERE_KPA
FULL_VACUUM_KPAG = -ATMOSPHERE_KPA
GRAVITY_M_S2 = 9.80665
GAS_CONSTANT_J_KMOL_K = 8314.46

# The API 581 equations are written with these shorter figures. Exact ones would move every result from its source's.
ROUNDED_GRAVITY_M_S2 = 9.81
ROUNDED_GAS_CONSTANT_J_MOL_K = 8.314
ROUNDED_LB_PER_KG = 2.205
ROUNDED_PSI_PER_KPA = 0.145
ROUNDED_PSI_PER_BAR = 14.5038


def fahrenheit(temperature_c: pl.Expr) -> pl.Expr:
    return temperature_c * 1.8 + 32
