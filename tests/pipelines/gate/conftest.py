"""Judge frames as a run does: stored as parts, and cut into shards."""

import polars as pl
import pytest

from pipelines.gate.helper import start_helper
from pipelines.gate.verdict import judge_run
from pipelines.store.cache import Cache
from pipelines.store.executors import workers_at
from pipelines.store.tasks import Tasks
from transforms.registry.outputs import OUTPUTS


class Gate:
    def __init__(self, tasks):
        self.tasks = tasks

    def judge(self, shards, register_rows, previous=None, files=(), accept_shrink=False):
        put = self.tasks.cache.put_frame
        tables = {name: [put(shard[name]) for shard in shards if name in shard] for name in shards[0]}
        return judge_run(self.tasks, tables, [*map(put, register_rows)], previous, files, accept_shrink)

    @staticmethod
    def stored_tables(connection):
        return {name: connection.sql(select(output)).pl() for name, output in OUTPUTS.items() if output.stored}

    @staticmethod
    def register_rows(tables):
        place = ("source_file", "source_sheet", "source_row")
        return tables["register"].select("component_id", *place, is_tag_only=False)

    @staticmethod
    def in_two_shards(tables):
        ids = tables["component_risk"]["component_id"]
        first_ids = ids.head(len(ids) // 2).implode()
        first_cmls = tables["cml_names"].filter(pl.col("component_id").is_in(first_ids))["cml_key"].implode()
        first, second = dict(tables), {}
        for name, rows in tables.items():
            if name == "reading_sources":
                second[name] = rows.clear()
            elif OUTPUTS[name].is_sharded:
                is_first = pl.col("cml_key").is_in(first_cmls) if "cml_key" in rows else ID.is_in(first_ids)
                first[name], second[name] = rows.filter(is_first), rows.remove(is_first)
        return [first, second]


ID = pl.col("component_id")


def select(output):
    return f"""SELECT {", ".join(f'"{field.name}"' for field in output.fields)} FROM latest.{output.name}"""


@pytest.fixture(scope="module")
def gate(tmp_path_factory):
    helper = start_helper()
    with workers_at(None) as workers:
        yield Gate(Tasks(Cache(tmp_path_factory.mktemp("cache")), workers, lambda *_: None))
    assert start_helper() is helper, "the helper failed, and this process judged instead"
