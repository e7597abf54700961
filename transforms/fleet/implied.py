"""Fill the blank cells that the rest of their row answers, so that a mechanism is not left unknown for want of them."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.compare import below, rounded_c
from rbi_core.steel import family_by_name, is_unlisted
from transforms.fleet.filling import Register

# Common carbon steels are exempt from impact tests down to this temperature.
USUAL_MDMT_C = -29.0
FLUID, OPERATING_C = pl.col("fluid"), pl.col("operating_temperature_c")


def with_implied(register: Register, constants: Constants) -> Register:
    runs_cold = below(rounded_c(OPERATING_C), rounded_c(pl.col("mdmt_c").fill_null(USUAL_MDMT_C)))
    family = pl.when(is_unlisted(register.rows["material"], constants)).then(family_by_name(pl.col("material")))
    rules = (
        ("h2_mol_pct", pl.when(FLUID == "H2").then(100.0), "its fluid, which is hydrogen"),
        ("hf_present", pl.when((FLUID == "HF") | (pl.col("toxic") == "HF")).then(True), "its fluid or toxic, HF"),
        ("min_temperature_c", pl.when(runs_cold).then(OPERATING_C), "its operating temperature, which is that cold"),
        ("material_class", family, "the name of its material"),
    )
    for name, value, basis in rules:
        register = register.fill("implied", register.rows.select(value.alias(name)), basis)
    return register
