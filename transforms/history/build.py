"""The history stage."""

from dataclasses import dataclass, replace

import polars as pl

from rbi_core.doubts import MISSING, raise_doubts
from rbi_core.thickness.cmls import WALL_DOUBTS
from rbi_core.thickness.required import VACUUM_DOUBTS
from transforms.findings import all_findings
from transforms.fleet.completion import complete_register
from transforms.fleet.derived import SIZES
from transforms.fleet.filling import Register
from transforms.fleet.provenance import site_keys_taken
from transforms.fleet.sites import sections_without_site
from transforms.history.components import prepare_components
from transforms.history.earned_credit import with_cracks_left
from transforms.history.inspections import inspection_history
from transforms.history.register import with_unregistered
from transforms.history.slips import WALL_SLIPS
from transforms.history.walls import assess_walls
from transforms.ids import match_key
from transforms.registry.inputs.planning import PLANNING_TABLES
from transforms.registry.outputs.records import REGISTER
from transforms.stages import Results, Study, Validated


@dataclass(frozen=True)
class History:
    """All that the assessment needs. `inspections` holds those that earn credit, at the grade that counts.

    `doubts` are those raised so far, and `cmls` has the CMLs' intermediate values if they were asked for.
    `filled` is the record of filled register cells, but for those that take a built-in value.
    """

    components: pl.DataFrame
    inspections: pl.DataFrame
    doubts: pl.DataFrame
    planning_rows: dict[str, pl.DataFrame]
    cmls: pl.DataFrame
    filled: pl.DataFrame
    results: Results


def build_history(validated: Validated, study: Study, keep_workings: bool = False) -> History:
    register, findings = complete_register(validated, study)
    history = history_of_register(register, validated, study, keep_workings)
    results = Results(history.results.tables, all_findings([findings, history.results.findings]))
    return replace(history, results=results)


def history_of_register(register: Register, validated: Validated, study: Study, keep_workings: bool) -> History:
    readings, records = validated.accepted["thickness"], validated.accepted["inspections"]
    fleet, unknown = with_unregistered(register.rows, [readings, validated.set_aside["thickness"], records])
    # A row that was set aside still shows that its site was audited.
    audit = pl.concat([validated.accepted["management_audit"], validated.set_aside["management_audit"]])
    components, doubts, audit_findings = prepare_components(fleet.drop(SIZES), audit, study)

    walls = assess_walls(readings, validated.set_aside["thickness"], components, study.as_of, keep_workings)
    components = components.rename({"t_min_mm": "given_t_min_mm"}).hstack(walls.governing.drop("component_key"))

    records = records.with_columns(match=match_key(pl.col("component_id")))
    records = records.join(fleet.select("match", "component_key"), on="match", maintain_order="left").drop("match")
    inspections = inspection_history(records, components, walls.survey_days, study)
    components = with_cracks_left(components, inspections.cracked)

    tables = {
        **walls.results.tables,
        "register": fleet.filter("in_register").select(field.name for field in REGISTER.fields),
        "inspection_history": inspections.history,
    }
    findings = [unknown, audit_findings, walls.results.findings, inspections.findings]
    sites = [rows["site"] for rows in (fleet, *validated.accepted.values()) if "site" in rows.columns]
    late_doubts = (*VACUUM_DOUBTS, *WALL_DOUBTS, *WALL_SLIPS)
    return History(
        components=components.drop("extra"),
        inspections=inspections.credited,
        doubts=pl.concat([doubts, raise_doubts(components, late_doubts), _keyed(register.doubts, fleet, doubts)]),
        planning_rows={table.name: validated.accepted[table.name] for table in PLANNING_TABLES},
        cmls=walls.cmls,
        filled=pl.concat([register.filled, site_keys_taken(fleet, components)], how="diagonal"),
        results=Results(
            {name: with_component_ids(frame, components) for name, frame in tables.items()},
            all_findings([*findings, sections_without_site(sites, study.settings)]),
        ),
    )


def with_component_ids(frame: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """Put `component_id` in the place of `component_key`, in a frame that has one."""
    if "component_key" not in frame.columns:
        return frame
    keys = components["component_key"]
    is_dense = keys.is_empty() or keys[-1] == len(keys) - 1
    places = frame["component_key"] if is_dense else keys.search_sorted(frame["component_key"])
    return frame.with_columns(component_id=components["component_id"].gather(places)).drop("component_key")


def _keyed(register_doubts: pl.DataFrame, fleet: pl.DataFrame, raised: pl.DataFrame) -> pl.DataFrame:
    """The register's doubts by `component_key`, but for the cells that are already reported as missing."""
    keyed = register_doubts.join(fleet.select("match", "component_key"), on="match", maintain_order="left")
    missing = raised.filter(code=MISSING)
    return keyed.join(missing, on=["component_key", "column"], how="anti", maintain_order="left").select(raised.columns)
