"""The safety studies. Most folders hold none, and then pay for none."""

from collections.abc import Sequence

from pipelines.assets.assessment import shard_tables
from pipelines.assets.run import Run
from pipelines.assets.step import Made, step, summary
from pipelines.cli.terminal import counted
from pipelines.store.io_manager import Stored
from pipelines.store.parts import Tables, joined_up, row_count
from transforms.registry.inputs import raw_name
from transforms.registry.inputs.fire import FIRE_TABLES
from transforms.registry.inputs.lopa import LOPA_TABLES
from transforms.registry.model import Output
from transforms.registry.outputs.fire import FIRE_OUTPUTS
from transforms.registry.outputs.lopa import LOPA_OUTPUTS
from transforms.safety.studies import linked_rows, study_fire, study_lopa


@step(
    "lopa",
    [output.name for output in LOPA_OUTPUTS],
    {"lopa": "The findings of the HAZOP, LOPA and SIL study."},
    more_inputs=[raw_name(table.name) for table in LOPA_TABLES],
    after=["contracts"],
)
def lopa(
    run: Run, components: Stored, candidate_walls: Stored, inspection_history: Stored, assessment: Stored, **raw: Stored
) -> Made:
    """HAZOP ranking, LOPA and SIL verification, fed by the components' POF."""
    inputs, tables = {table.name: raw[raw_name(table.name)].parts for table in LOPA_TABLES}, {}
    if any(inputs.values()):
        named = [part.select("component_id") for part in inputs["lopa"]]
        shards = shard_tables(components, candidate_walls, inspection_history)
        linked = joined_up(run.tasks.map(linked_rows, [(shard, named, run.basis.as_of) for shard in shards]))
        fleet = linked | {name: assessment[name] for name in ("links", "peak_dates")}
        tables = run.tasks.run(study_lopa, inputs, fleet, run.basis)
    return _made(run, "lopa", tables, LOPA_OUTPUTS, "lopa_results", "scenario")


@step(
    "fire",
    [output.name for output in FIRE_OUTPUTS],
    {"fire": "The findings of the fire and explosion study."},
    more_inputs=[raw_name(table.name) for table in FIRE_TABLES],
    after=["contracts"],
)
def fire(run: Run, raw_components: Stored, assessment: Stored, **raw: Stored) -> Made:
    """Leak frequencies, fault and event trees, the Dow index and fire risk."""
    inputs, tables = {table.name: raw[raw_name(table.name)].parts for table in FIRE_TABLES}, {}
    if any(inputs.values()):
        inputs["components"] = [part.select("component_id", "source_row") for part in raw_components.parts]
        tables = run.tasks.run(study_fire, inputs, assessment["links"], run.basis)
    return _made(run, "fire", tables, FIRE_OUTPUTS, "fire_risk", "process unit")


def _made(run: Run, name: str, tables: Tables, outputs: Sequence[Output], main_table: str, noun: str) -> Made:
    """A table that the study did not make is published empty."""
    empty = {o.name: [run.cache.put_frame(o.schema.to_frame())] for o in outputs if o.name not in tables}
    rows = row_count(tables.get(main_table, []))
    return Made(empty | tables, counted(rows, noun) if tables else "", metadata={name: summary(tables, rows)})
