import polars as pl

from rbi_core.consequence.inventory import with_inventory
from rbi_core.constants import BUILT_IN
from tests.support.fleet import history_of
from transforms.assessment.batch import Batch, split


def test_a_member_whose_site_is_in_doubt_stays_with_its_group():
    on_two_sites = [{"component_id": "X", "site": site, "inventory_group": "g"} for site in ("North", "South")]
    history = history_of([{"site": "North", "inventory_group": "g"}, {"site": "North"}, *on_two_sites])
    batches = list(split(Batch(history.components, history.inspections, BUILT_IN), 1))
    inventories = pl.concat(with_inventory(batch.components) for batch in batches).sort("component_key")
    assert len(batches) > 1
    assert inventories["inventory_kg"].to_list() == [float("inf"), 3000, float("inf")]
