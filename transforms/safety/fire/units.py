"""The rows of `process_units`, checked. A faulty cell is null and listed in `faulty`; the rest of its row is used."""

from dataclasses import dataclass

import polars as pl

from rbi_core.constants import Constants
from rbi_core.fire.ignition import BY_HOLE
from rbi_core.safety.limits import rounded
from transforms.intake.tables import Validated
from transforms.registry.inputs.fire import PROCESS_UNITS
from transforms.safety.rows import Check, Log, distinct, figure, key_of, one_row_each, repeated_id, rows_of

UNIT_ID = "process_unit_id"


@dataclass(frozen=True)
class Units:
    """`duplicated` has one row for each id that differing rows share. Nothing is calculated for those."""

    usable: pl.DataFrame
    duplicated: pl.DataFrame


def checked_units(validated: Validated, constants: Constants, log: Log) -> Units:
    # Rows are compared as text.
    rows = rows_of(PROCESS_UNITS, validated).with_columns(pl.col(BY_HOLE).cast(pl.List(pl.String)))
    rows = distinct(rows, PROCESS_UNITS).with_columns(pl.col(BY_HOLE).cast(pl.List(pl.Float64)))
    rows = rows.with_columns(unit_key=key_of(UNIT_ID), site_key=key_of("site"))
    rows = rows.with_columns(pl.col("site").min().over("site_key"))
    for check in _cell_checks(constants):
        rows = _with_cell_faulty(rows, check, log)

    repeated = repeated_id(UNIT_ID, "unit_key")
    rows = log.reject(rows.drop_nulls("unit_key").with_columns(reason=pl.lit(None, pl.String)), UNIT_ID, repeated)
    duplicated = one_row_each(rows.filter(repeated.when), "unit_key", ["site", "description", "material"])
    return Units(rows.filter(~repeated.when).drop("reason"), duplicated)


def _cell_checks(constants: Constants) -> list[Check]:
    classes = constants.table("fire/hole_classes").height
    factors = constants.table("fire/damage_factor_polynomials")["material_factor"].sort()
    relief, operating = pl.col("relief_pressure_kpag"), pl.col("operating_pressure_kpag")
    return [
        Check(
            "bad_value",
            "relief_pressure_kpag",
            rounded(relief) < rounded(operating),
            pl.format(
                "relief_pressure_kpag is {}, below the operating pressure of {} kPag. Check both, and their units.",
                figure(relief),
                figure(operating),
            ),
            figure(relief),
        ),
        Check(
            "bad_value",
            "material_factor",
            ~pl.col("material_factor").is_in(factors.cast(pl.Float64).to_list()),
            f"material_factor must be one of {', '.join(map(str, factors))}. Mend it, or clear it for the look-up.",
            figure("material_factor"),
        ),
        *(
            Check(
                "bad_value",
                name,
                ~pl.col(name).list.len().is_in([1, classes]),
                pl.format(
                    f"{name} has {{}} numbers. Give one, or {classes} split by ; with the smallest hole first.",
                    pl.col(name).list.len(),
                ),
                pl.col(name).cast(pl.List(pl.String)).list.join(";"),
            )
            for name in BY_HOLE
        ),
    ]


def _with_cell_faulty(rows: pl.DataFrame, check: Check, log: Log) -> pl.DataFrame:
    column, is_faulty = str(check.column), check.when.fill_null(False)
    log.reject(rows, UNIT_ID, check)
    listed = pl.concat_list(pl.col("faulty").fill_null([]), pl.lit(column))
    return rows.with_columns(
        pl.when(~is_faulty).then(column).alias(column), faulty=pl.when(is_faulty).then(listed).otherwise("faulty")
    )
