"""The risk matrix in use, as a table, so that views can show its empty cells too."""

import polars as pl

from rbi_core.constants import Constants


def matrix_levels(constants: Constants) -> pl.DataFrame:
    bounds = constants.table("risk_categories")
    cells = constants.table("risk_matrix").unpivot(
        index="pof_category", variable_name="cof_category", value_name="risk_level"
    )
    for category, bound in (("pof_category", "highest_pof_per_yr"), ("cof_category", "highest_area_m2")):
        cells = cells.join(bounds.select(category, bound), on=category, how="left", maintain_order="left")
    return cells
