"""Damage, consequence, risk and plan on the as-of date."""

from pipelines.assets.run import Run
from pipelines.assets.step import Made, step, summary
from pipelines.cli.terminal import counted
from pipelines.store.io_manager import Stored
from pipelines.store.parts import Part, joined_up, row_count
from transforms.findings.results import FOUND
from transforms.registry.outputs import OUTPUTS
from transforms.risk.prices import PRICED_BY, price_options
from transforms.risk.shard import SHARD_TABLES, assess_shard, merge_look_ups

TABLES = [
    *("component_risk", "damage_factors", "component_verdicts", "screening_verdicts", "release_cases", "risk_matrix"),
    *("inspection_plan", "forecast_curves", "option_lists", "grade_wording", "filled_cells", "register_gaps"),
]
DESCRIBED = {"assessment": "The findings of the assessment, and what the safety studies take from it."}


@step("assessment", TABLES, DESCRIBED, after=["history"])
def assessment(run: Run, components: Stored, candidate_walls: Stored, inspection_history: Stored) -> Made:
    """API 581 damage factors, consequence, risk and inspection plan, shard by shard."""
    shards = shard_tables(components, candidate_walls, inspection_history)
    calls = [(shard, run.basis.as_of, run.basis.constants) for shard in shards]
    tables = joined_up(run.tasks.map(assess_shard, calls, "shards"))
    tables |= run.tasks.run(merge_look_ups, {name: tables[name] for name in TABLES if not OUTPUTS[name].is_sharded})
    count = row_count(tables["component_risk"])
    return Made(tables, counted(count, "component"), metadata={"assessment": summary(tables, count)})


@step("assessment", ["access_prices", "inspection_prices"])
def prices(run: Run, raw_inspection_costs: Stored, raw_access_costs: Stored, components: Stored) -> Made:
    """Price each inspection that the plan could ask for."""
    narrow = [part.select(*PRICED_BY) for part in components.parts]
    costs = (raw_inspection_costs.parts, raw_access_costs.parts)
    return Made(run.tasks.run(price_options, *costs, narrow, run.basis.constants), "")


def shard_tables(*assets: Stored) -> list[dict[str, Part]]:
    """Each shard's part of the tables that its assessment reads."""
    tables = {name: parts for asset in assets for name, parts in asset.tables.items() if name != FOUND}
    shards = zip(*(tables[name] for name in SHARD_TABLES), strict=True)
    return [dict(zip(SHARD_TABLES, parts, strict=True)) for parts in shards]
