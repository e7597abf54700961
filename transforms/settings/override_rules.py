"""What an owner's constant table must keep of the built-in one, so that a mistake in it cannot lower a risk."""

import polars as pl

from rbi_core.consequence.fluid import INERT_GASES
from rbi_core.constants import BUILT_IN
from transforms.registry.outputs.planning import RISK_LEVELS

# Tables that are looked up by these columns: each built-in key must be there, once.
KEYS = {
    "failure_frequencies": ["component_type"],
    "fluids": ["fluid"],
    "flammable_constants": ["fluid", "phase", "effect", "release", "autoignition"],
    "leak_durations": ["detection", "isolation"],
    "detection_credit": ["detection", "isolation"],
    "illustrative_costs": ["kind", "family"],
    "risk_matrix": ["pof_category"],
    "risk_categories": ["pof_category", "cof_category"],
}
# Columns that hold only the codes that the built-in table does.
CODED = {
    "failure_frequencies": ["kind"],
    "fluids": ["flammable_type", "ambient_phase", "cp_form"],
    "steels": ["family"],
}
OTHER_FAMILIES = ("ferritic_stainless", "nickel_alloy", "other")


def table_faults(name: str, table: pl.DataFrame, rows: list[int]) -> list[str]:
    """`rows` numbers the table's rows as the owner's editor does."""
    built_in = BUILT_IN.table(name)
    rules = [
        (column, pl.col(column) < 0, "it cannot be negative")
        for column, dtype in built_in.schema.items()
        if dtype.is_numeric() and (built_in[column] >= 0).all() and not _may_be_negative(column)
    ]
    rules += [(c, pl.col(c) > 1, "a fraction is at most 1") for c in table.columns if c.endswith("fraction")]
    for column in CODED.get(name, []):
        codes = [*built_in[column].drop_nulls().unique().sort(), *(OTHER_FAMILIES if column == "family" else ())]
        unknown = ~pl.col(column).cast(pl.String).is_in([str(code) for code in codes])
        rules.append((column, unknown, f"it must be one of {', '.join(map(str, codes))}"))
    if "grade" in built_in.columns:
        rules.append(("grade", ~pl.col("grade").is_in([*"ABCDE"]), "it must be one of A, B, C, D, E"))
    if name == "risk_matrix":
        rules += [(c, ~pl.col(c).is_in(RISK_LEVELS), f"it must be one of {', '.join(RISK_LEVELS)}") for c in "ABCDE"]
    if name == "risk_categories":
        rules += [
            (column, pl.col(column).diff().over(order_by="pof_category") <= 0, "it must be above the bound before")
            for column in ("highest_pof_per_yr", "highest_area_m2")
        ]
    if name == "failure_frequencies":
        rules.append(("small_per_yr", pl.sum_horizontal("^.*_per_yr$") <= 0, "some hole needs a frequency above 0"))
    if key := KEYS.get(name):
        rules.append((key[0], ~pl.struct(key).is_first_distinct(), "it repeats an earlier row"))
    faults = [
        f"row {rows[index]}, column {column}: {rule}."
        for column, breaks, rule in rules
        for index in table.select(breaks).to_series().arg_true()[:3]
    ]
    if name == "fluids":
        built_in = built_in.filter(~pl.col("fluid").is_in(INERT_GASES))
    return faults + _lost_rows(table, built_in, KEYS.get(name, []))


def _may_be_negative(column: str) -> bool:
    return column.endswith("_c") or column.startswith("cp_")


def _lost_rows(table: pl.DataFrame, built_in: pl.DataFrame, key: list[str]) -> list[str]:
    if not key:
        return []
    as_text = pl.col(key).cast(pl.String)
    lost = built_in.select(as_text).join(table.select(as_text), on=key, how="anti", maintain_order="left")
    return [
        f"it has no row for {', '.join(row)}. An override replaces the whole table: keep every built-in row."
        for row in lost.head(3).rows()
    ]
