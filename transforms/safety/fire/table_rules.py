"""What an owner's replacement of a fire table must keep, so that a mistake in it cannot lower a risk."""

from collections.abc import Iterator

import polars as pl

from rbi_core.constants import BUILT_IN, Constants
from rbi_core.fire import NEGLIGIBLE_PER_YR
from rbi_core.fire.materials import material_key
from transforms.findings.refusal import Refusal
from transforms.registry.inputs.fire import PROPERTY_COLUMNS
from transforms.registry.model import Column

# Each key is there once. The first tables hold exactly the built-in keys, and the others may gain and lose rows.
FIXED_KEYS = {
    "credits": ["column"],
    "fuzzy_limits": ["matrix"],
    "material_factors": ["nfpa_flammability", "nfpa_instability"],
    "matrix_anchors": ["matrix", "axis"],
    "matrix_cells": ["matrix", "severity_level", "likelihood_level"],
    "penalties": ["column"],
    "quantity_curves": ["curve"],
    "damage_factor_polynomials": ["material_factor"],
}
FREE_KEYS = {
    "hole_classes": ["hole_class"],
    "leak_functions": ["part_type"],
    "materials": ["material", "property"],
    "outage_curves": ["outage_case"],
}
# Columns that hold only the built-in table's codes.
CODED = {
    "credits": ["factor"],
    "material_factors": ["material_factor"],
    "materials": ["property"],
    "matrix_cells": ["matrix_class"],
    "penalties": ["factor", "basis"],
}
MOST_SHOWN = 3


def check_tables(constants: Constants) -> None:
    faults = [
        f"constants/fire/{name}.csv: {fault}"
        for name, key in (FIXED_KEYS | FREE_KEYS).items()
        if f"fire/{name}" in constants.overridden
        for fault in _faults(name, constants.table(f"fire/{name}"), key)
    ]
    if faults:
        raise Refusal(*faults)


def _faults(name: str, table: pl.DataFrame, key: list[str]) -> Iterator[str]:
    built_in = BUILT_IN.table(f"fire/{name}")
    label = pl.concat_str(key, separator=", ")
    identity = material_key(label) if name == "materials" else label
    rules = [(~identity.is_first_distinct(), "it repeats an earlier row"), *_value_rules(name)]
    for column in CODED.get(name, []):
        codes = built_in[column].unique().sort().cast(pl.String).to_list()
        rules.append((~pl.col(column).cast(pl.String).is_in(codes), f"{column} must be one of {', '.join(codes)}"))
    needed = built_in.select(label).to_series().to_list() if name in FIXED_KEYS else []
    if needed:
        rules.append((~label.is_in(needed), "the built-in table has no such row, and this one cannot be extended"))
    for breaks, rule in rules:
        for row in table.filter(breaks).select(label).to_series().head(MOST_SHOWN):
            yield f"the row for {row}: {rule}."
    present = set(table.select(label).to_series())
    needed = ["normal"] if name == "outage_curves" else needed
    for row in [row for row in needed if row not in present][:MOST_SHOWN]:
        yield f"it has no row for {row}. An override replaces the whole table: keep that built-in row."


def _value_rules(name: str) -> list[tuple[pl.Expr, str]]:
    def rising(*bounds: str | float) -> tuple[pl.Expr, str]:
        values = [pl.col(bound) if isinstance(bound, str) else pl.lit(bound) for bound in bounds]
        falls = pl.any_horizontal(values[n] <= values[n - 1] for n in range(1, len(values)))
        return falls, f"it must keep {' < '.join(map(str, bounds))}"

    follows = pl.col("from_mm") != pl.col("to_mm").shift().over(order_by="to_mm")
    return {
        "credits": [(~pl.col("lowest").is_between(0, 1, closed="right"), "lowest must be above 0 and at most 1")],
        "fuzzy_limits": [rising("acceptable_to", "alarp_to")],
        "hole_classes": [rising(0, "from_mm", "to_mm"), (follows, "from_mm must be the to_mm of the class below")],
        "leak_functions": [rising(0, "c_per_yr"), rising("m", 0)],
        "materials": [_property_rule(column) for column in (*PROPERTY_COLUMNS, _material_factor())],
        "matrix_anchors": [rising(NEGLIGIBLE_PER_YR, "edge_1", "edge_2", "edge_3", "top")],
        "outage_curves": [rising(0, "b1")],
        "quantity_curves": [rising(0, "x_min", "x_max")],
    }.get(name, [])


def _material_factor() -> Column:
    factors = BUILT_IN.table("fire/damage_factor_polynomials")["material_factor"]
    return Column("material_factor", "code", "", choices=tuple(map(str, factors)))


def _property_rule(column: Column) -> tuple[pl.Expr, str]:
    """A listed value keeps the bounds of a unit's own cell."""
    if column.choices:
        holds, rule = pl.col("value").is_in(column.choices), f"one of {', '.join(column.choices)}"
    else:
        number = pl.col("value").cast(pl.Int64 if column.kind == "integer" else pl.Float64, strict=False)
        holds = number <= column.at_most
        holds &= number >= column.at_least if column.above is None else number > column.above
        rule = f"{'a whole number' if column.kind == 'integer' else 'a number'}, {column.bounds_in_words}"
    return (pl.col("property") == column.name) & ~holds.fill_null(False), f"value must be {rule}"
