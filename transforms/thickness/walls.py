"""From accepted readings to each CML's status and each component's governing wall."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

import polars as pl

from rbi_core.thickness.cmls import as_built, assess_cmls, cml_inputs, governing_cmls
from rbi_core.thickness.series import cold_thickness_mm
from transforms.findings.results import Results
from transforms.findings.rows import all_findings
from transforms.registry.outputs.components import CML_STATUS
from transforms.registry.outputs.records import READING_FIELDS
from transforms.registry.source import SHEET
from transforms.thickness.doubtful_cmls import doubtful_cmls
from transforms.thickness.keys import cml_ranks, component_keys
from transforms.thickness.losses import point_losses
from transforms.thickness.measuring import last_value_anomalies, measure_cmls, overheated_readings
from transforms.thickness.reading_findings import reading_findings
from transforms.thickness.under_linings import losses_under_linings
from transforms.thickness.walls_in_doubt import (
    doubtful_last_values,
    thin_readings,
    unused_readings,
    with_walls_in_doubt,
)

# Working memory is about 250 bytes a reading, so a batch bounds it whatever the size of the fleet.
READINGS_PER_BATCH = 350_000


@dataclass(frozen=True)
class Walls:
    """`cmls` keeps every intermediate column only if the workings were asked for.

    `survey_days` has each `component_key` and `date` on which a reading is used. `governing` also lists each
    component's WALLS_IN_DOUBT.
    """

    governing: pl.DataFrame
    cmls: pl.DataFrame
    survey_days: pl.DataFrame
    results: Results


def assess_walls(
    rows: pl.DataFrame, set_aside: pl.DataFrame, components: pl.DataFrame, as_of: date, keep_workings: bool
) -> Walls:
    inputs = cml_inputs(components)
    rows = _as_if_cold(rows).with_columns(component_key=component_keys(rows["component_id"], components))
    rank, spelling, spellings = cml_ranks(rows["cml_id"])
    readings = rows.select(
        "component_key",
        "date",
        "thickness_mm",
        "nominal_thickness_mm",
        "t_min_mm",
        **{status: pl.col("status").eq_missing(status) for status in ("renewed", "verified", "excluded")},
    ).with_columns(cml_rank=rank, spelling=spelling)

    shown = ["component_key", *(field.name for field in CML_STATUS.fields if field.name != "component_id")]
    cml_key = pl.zeros(rows.height, pl.UInt32, eager=True)
    used = pl.zeros(rows.height, pl.UInt8, eager=True)
    names: list[pl.DataFrame] = []
    statuses, governing, anomalies, doubts, findings = [], [], [], [], []
    for batch, batch_inputs in _batches(readings.with_row_index("row"), inputs):
        measured = measure_cmls(batch, inputs, as_of, first_cml_key=sum(map(len, names)))
        cml_key.scatter(measured.readings["row"], measured.readings["cml_key"])
        used.scatter(measured.readings["row"], measured.readings["used"].cast(pl.UInt8))
        read = measured.rates.hstack(inputs.drop("component_key")[measured.rates["component_key"]])
        read = read.with_columns(cml_id=spellings.gather(read["spelling"]))
        unread = as_built(batch_inputs.join(read.select("component_key"), on="component_key", how="anti"))
        cmls = assess_cmls(pl.concat([read, unread], how="diagonal"))
        lined = losses_under_linings(cmls, components)
        governing.append(governing_cmls(cmls).join(lined, on="component_key", how="left", maintain_order="left"))
        statuses.append(cmls if keep_workings else cmls.select(shown))
        names.append(measured.names)
        anomalies += [measured.anomalies, last_value_anomalies(cmls)]
        doubts.append(doubtful_last_values(cmls, rows))
        losses = pl.concat([measured.recent_losses, point_losses(measured.readings, rows, measured.rates)])
        findings.append(doubtful_cmls(cmls, losses, rows, components))

    cml_names = pl.concat(names, rechunk=True)
    cml_names = cml_names.select(
        "cml_key",
        component_id=components["component_id"].gather(cml_names["component_key"]),
        cml_id=spellings.gather(cml_names["spelling"]),
    )
    anomalous = pl.concat([*anomalies, overheated_readings(rows, used.cast(pl.Boolean), components)])
    anomalous = anomalous.hstack(cml_names[cml_key.gather(anomalous["row"])])
    anomalous = anomalous.with_columns(inputs["in_service_date"].gather(rows["component_key"].gather(anomalous["row"])))
    cmls = pl.concat(statuses)
    cml_status = cmls.select(shown).filter(pl.col("surveys") > 0)
    set_aside = _as_if_cold(set_aside.with_columns(pl.coalesce("thickness_mm", "legible_mm")))
    doubts.append(thin_readings(unused_readings(rows, set_aside, components, as_of), cml_status, inputs))
    tables = {
        "cml_status": cml_status,
        "cml_names": cml_names,
        **_stored_readings(rows.with_columns(cml_key=cml_key, used=used.cast(pl.Boolean))),
    }
    survey_days = readings.select("component_key", "date").filter(used.cast(pl.Boolean)).unique().sort(pl.all())
    return Walls(
        with_walls_in_doubt(pl.concat(governing), doubts),
        cmls if keep_workings else cmls.clear(),
        survey_days,
        Results(tables, all_findings([reading_findings(anomalous, rows), *findings])),
    )


def _as_if_cold(rows: pl.DataFrame) -> pl.DataFrame:
    """`as_read_mm` is kept only beside a temperature, so that millions of readings are not stored twice."""
    temperature_c = rows["metal_temperature_when_read_c"]
    if temperature_c.null_count() == rows.height:
        return rows.with_columns(as_read_mm=temperature_c)
    return rows.with_columns(
        thickness_mm=cold_thickness_mm(pl.lit(temperature_c)),
        as_read_mm=pl.when(temperature_c.is_not_null()).then("thickness_mm"),
    )


def _batches(readings: pl.DataFrame, inputs: pl.DataFrame) -> Iterator[tuple[pl.DataFrame, pl.DataFrame]]:
    """Equal ranges of components, each with its readings."""
    count = -(-readings.height // READINGS_PER_BATCH)
    if count <= 1:
        yield readings, inputs
        return
    size = -(-inputs.height // count)
    for first in range(0, inputs.height, size):
        yield readings.filter(pl.col("component_key").is_between(first, first + size - 1)), inputs.slice(first, size)


def _stored_readings(rows: pl.DataFrame) -> dict[str, pl.DataFrame]:
    """A sheet's rows lie together, so each run of them takes one `source_key`."""
    changed = (pl.col(name).to_physical().ne_missing(pl.col(name).to_physical().shift()) for name in SHEET)
    starts = rows.select(pl.any_horizontal(changed)).to_series()
    return {
        "reading_sources": rows.select(SHEET).filter(starts).with_row_index("source_key", offset=1),
        "reading_values": rows.select(
            "cml_key", *(field.name for field in READING_FIELDS), "source_row", source_key=starts.cum_sum()
        ),
    }
