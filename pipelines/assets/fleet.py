"""The register is completed, and the fleet is cut into shards."""

from pipelines.assets.run import Run
from pipelines.assets.step import Made, step
from pipelines.cli.terminal import counted
from pipelines.store.io_manager import Stored
from pipelines.store.parts import row_count
from transforms.findings.results import FOUND
from transforms.fleet.routing import find_destinations
from transforms.fleet.settling import named_components, settle_fleet
from transforms.fleet.shards import shard_size
from transforms.intake.parsing import ROUTED_TABLES

DESCRIBED = {"components": "One row per component, registered or not, with its settings, steel and code thickness."}


@step("fleet", ["register"], DESCRIBED)
def fleet(run: Run, raw_components: Stored, raw_management_audit: Stored, intake: Stored, contracts: Stored) -> Made:
    """Settle all that crosses components: duplicates, spellings, unknown ids, management factors and group masses."""
    tasks = run.tasks
    mentions = {table: intake[f"{table}_mentions"] for table in ROUTED_TABLES}
    ids = ([part.select("component_id") for part in parts] for parts in mentions.values())
    [named] = tasks.run(named_components, *ids)["named"]
    readings = run.cache.read(contracts["sheet_counts"]).filter(table_name="thickness")["rows_accepted"].sum()
    size = shard_size(max(named.rows, row_count(raw_components.parts)), int(readings))
    tables = tasks.run(
        settle_fleet,
        raw_components.parts,
        contracts["size_faults"],
        raw_management_audit.parts,
        named,
        run.basis.undated,
        size,
    )
    placed = tasks.map(
        find_destinations, [(parts, *tables["places"], *tables["unregistered"]) for parts in mentions.values()]
    )
    for table, made in zip(mentions, placed, strict=True):
        tables |= {f"{table}_destinations": made["destinations"], FOUND: tables[FOUND] + made[FOUND]}
    shards = tables["components"]
    return Made(tables, f"{counted(row_count(shards), 'component')} in {counted(len(shards), 'shard')}")
