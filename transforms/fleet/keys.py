"""Within a shard, a component is known by `component_key`: its position."""

import polars as pl


def with_component_ids(frame: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """Put `component_id` in the place of `component_key`, in a frame that has one."""
    if "component_key" not in frame.columns:
        return frame
    ids = components["component_id"].gather(frame["component_key"])
    return frame.with_columns(component_id=ids).drop("component_key")
