"""The assessment stage: run the batches, and put their results together."""

from collections.abc import Iterable

import polars as pl

from transforms.assessment.batch import Assessed, Batch, assess_batch, split
from transforms.assessment.status import doubt_findings, with_status
from transforms.assessment.verify import verify_findings
from transforms.findings import all_findings
from transforms.fleet.provenance import filled_cells, register_gaps
from transforms.history.build import History, with_component_ids
from transforms.options import price_options
from transforms.stages import Results, Study

# Bounds the working memory of the assessment, whatever the size of the fleet.
COMPONENTS_PER_BATCH = 100_000


def fleet_batches(history: History, study: Study, most_components: int) -> Iterable[Batch]:
    return split(Batch(history.components, history.inspections, study.constants), most_components)


def assess_fleet(history: History, study: Study) -> Results:
    return combine(map(assess_batch, fleet_batches(history, study, COMPONENTS_PER_BATCH)), history, study)


def combine(batches: Iterable[Assessed], history: History, study: Study) -> Results:
    parts = list(batches)
    components = history.components
    doubts = pl.concat([history.doubts, *(part.doubts for part in parts)])
    summary = pl.concat(part.summary for part in parts).sort("component_key").drop("component_key")
    tables = {name: _joined_up([part.tables[name] for part in parts]) for name in parts[0].tables}
    priced = price_options(history.planning_rows, components, study)
    risk = with_status(components.with_columns(summary.get_columns()), doubts)
    tables |= priced.tables
    tables |= {
        "component_risk": risk,
        "filled_cells": filled_cells(history.filled, doubts, components),
        "register_gaps": register_gaps(components, doubts, history.results.findings),
    }
    return Results(
        {name: with_component_ids(frame, components) for name, frame in tables.items()},
        all_findings([doubt_findings(doubts, components), verify_findings(components), priced.findings]),
    )


def _joined_up(frames: list[pl.DataFrame]) -> pl.DataFrame:
    """Rows that are about no one component are look-ups, which batches repeat."""
    frame = pl.concat(frames)
    return frame if "component_key" in frame.columns else frame.unique(maintain_order=True)
