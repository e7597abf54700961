"""The task that grades one shard's inspections."""

from datetime import date

import polars as pl

from rbi_core.constants import Constants
from transforms.findings.results import Results
from transforms.findings.rows import all_findings
from transforms.fleet.keys import with_component_ids
from transforms.inspections.cracks import lost_crack_findings
from transforms.inspections.history import inspection_history
from transforms.intake.tables import accepted_rows, set_aside_rows, whole
from transforms.registry.ids import match_key
from transforms.registry.inputs.inspections import INSPECTIONS


def grade_shard(
    records: list[pl.DataFrame],
    components: pl.DataFrame,
    survey_days: pl.DataFrame,
    last_day: date,
    constants: Constants,
) -> dict[str, pl.DataFrame]:
    """Inspections after `last_day` earn nothing."""
    rows = whole(INSPECTIONS, records)
    lost_cracks = lost_crack_findings(set_aside_rows(INSPECTIONS, rows))
    rows = accepted_rows(INSPECTIONS, rows).with_columns(match=match_key(pl.col("component_id")))
    rows = rows.join(components.select("match", "component_key"), on="match", maintain_order="left").drop("match")
    graded = inspection_history(rows, components, survey_days, last_day, constants)
    history = with_component_ids(graded.history, components)
    tables = {"inspection_history": history, "credited": graded.credited, "cracked": graded.cracked}
    return Results(tables, all_findings([graded.findings, lost_cracks])).stored()
