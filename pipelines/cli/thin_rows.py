"""How many of the rows that were set aside read at or below t_min. Each has a `verify_wall` beside its error."""

import polars as pl

from transforms.registry.source import SOURCE
from transforms.risk.verify import AT_T_MIN

# A subquery with the rows of the `findings` view that say so.
THIN_ROWS_SQL = f"""(
    SELECT wall.* FROM findings AS wall
    SEMI JOIN (FROM findings WHERE severity = 'error') AS fault
        ON {" AND ".join(f"wall.{name} IS NOT DISTINCT FROM fault.{name}" for name in SOURCE)}
    WHERE wall.code = 'verify_wall' AND contains(wall.message, '{AT_T_MIN}')
)"""


def count_thin_rows(findings: pl.DataFrame) -> int:
    walls = findings.filter(pl.col("code") == "verify_wall", pl.col("message").str.contains(AT_T_MIN, literal=True))
    return walls.join(findings.filter(pl.col("severity") == "error"), on=SOURCE, how="semi", nulls_equal=True).height
