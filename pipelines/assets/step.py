"""Declare a step: a `multi_asset` whose tables take their descriptions and column schemas from the registry."""

import inspect
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import dagster as dg
import polars as pl

from pipelines.assets.run import Run
from pipelines.store.code_version import code_version
from pipelines.store.io_manager import Stored
from pipelines.store.parts import Tables, row_count, schema_of
from pipelines.store.tasks import Tally
from transforms.findings.refusal import Refusal
from transforms.registry.inputs import RAW_TABLES
from transforms.registry.outputs import OUTPUTS


@dataclass(frozen=True)
class Made:
    """What a step gives. With a `refusal` its checks are still reported, but its last asset is withheld."""

    tables: Tables
    outcome: str
    checks: Sequence[dg.AssetCheckResult] = ()
    # By asset.
    metadata: Mapping[str, Mapping[str, str | int]] = field(default_factory=dict)
    refusal: Refusal | None = None


def step(
    group: str,
    assets: Sequence[str],
    described: Mapping[str, str] | None = None,
    *,
    kinds: Sequence[str] = ("polars",),
    checks: Sequence[dg.AssetCheckSpec] = (),
    more_inputs: Sequence[str] = (),
    carried_by: Mapping[str, str] | None = None,
    after: Sequence[str] = (),
) -> Callable[[Callable[..., Made]], dg.AssetsDefinition]:
    """The function takes the run, and then assets by name. `described` has the assets that the registry lacks.

    A working table, which is no asset, goes with the asset that it is `carried_by`, or else with the last one.
    `after` are assets that it follows without reading. They keep released selections, such as `history+`, as they were.
    """
    names = [*assets, *(described or {})]
    owners = {name: name for name in names} | dict(carried_by or {})

    def declared(function: Callable[..., Made]) -> dg.AssetsDefinition:
        named = [p.name for p in inspect.signature(function).parameters.values() if p.kind != p.VAR_KEYWORD][1:]

        inputs = [*named, *more_inputs]
        upstream = {name: [*inputs, *(key for key in after if key not in names or name == names[-1])] for name in names}

        @dg.multi_asset(
            name=function.__name__,
            description=inspect.getdoc(function),
            ins={name: dg.AssetIn(name) for name in inputs},
            deps=[key for key in after if key not in names],
            internal_asset_deps={name: set(map(dg.AssetKey, keys)) for name, keys in upstream.items()},
            outs={name: _out(name, (described or {}).get(name), group, kinds) for name in names},
            check_specs=checks,
            required_resource_keys={"run"},
            can_subset=True,
        )
        def compute(context: dg.AssetExecutionContext, **inputs: Stored) -> Iterator[Any]:
            run: Run = context.resources.run
            with run.refusals():
                tally = run.tasks.tally = Tally()
                made = function(run, **inputs)
                run.progress.stage_done(function.__name__, made.outcome, tally.reused, len(tally.keys))
                for name in names[:-1] if made.refusal else names:
                    if dg.AssetKey(name) in context.selected_asset_keys:
                        tables = {t: parts for t, parts in made.tables.items() if owners.get(t, names[-1]) == name}
                        stored = Stored(name, tables, tuple(tally.keys) if name == names[-1] else ())
                        yield _output(run, name, stored, made, tally)
                selected = {(key.asset_key, key.name) for key in context.selected_asset_check_keys}
                yield from (check for check in made.checks if (check.asset_key, check.check_name) in selected)
                # A check that is run alone must not fail because another did.
                if made.refusal and (context.selected_asset_keys or all(check.passed for check in made.checks)):
                    raise made.refusal

        return compute

    return declared


def summary(tables: Tables, rows: int) -> dict[str, str | int]:
    """The metadata of an asset that stands for its whole step."""
    return {"dagster/row_count": rows, **{name: row_count(tables[name]) for name in OUTPUTS if name in tables}}


def _out(name: str, description: str | None, group: str, kinds: Sequence[str]) -> dg.AssetOut:
    columns = []
    if name in OUTPUTS:
        description = OUTPUTS[name].description
        columns = [dg.TableColumn(field.name, field.type, field.meaning) for field in OUTPUTS[name].fields]
    elif name in RAW_TABLES:
        description = f"{RAW_TABLES[name].description} As read, in SI. A row's `faulty` lists its unusable cells."
        meanings = {column.name: column.meaning for column in RAW_TABLES[name].columns}
        columns = _columns(RAW_TABLES[name].schema, meanings)
    return dg.AssetOut(
        is_required=False,
        description=description,
        group_name=group,
        kinds=set(kinds),
        code_version=code_version(),
        metadata={"dagster/column_schema": dg.TableSchema(columns)} if columns else {},
    )


def _columns(schema: Mapping[str, pl.DataType], meanings: Mapping[str, str]) -> list[dg.TableColumn]:
    return [dg.TableColumn(name, str(dtype.base_type()), meanings.get(name)) for name, dtype in schema.items()]


def _output(run: Run, name: str, stored: Stored, made: Made, tally: Tally) -> dg.Output[Stored]:
    metadata: dict[str, Any] = {"dagster/row_count": row_count(stored[name]), "parts": len(stored[name])}
    if stored[name] and name not in OUTPUTS and name not in RAW_TABLES:
        schema = schema_of(run.cache.content(stored[name][0]))
        metadata["dagster/column_schema"] = dg.TableSchema(_columns(schema, {}))
    metadata |= {"outcome": made.outcome or "no input", "tasks": len(tally.keys), "tasks_reused": tally.reused}
    metadata |= made.metadata.get(name, {})
    with warnings.catch_warnings(action="ignore", category=dg.BetaWarning):
        return dg.Output(stored, name, metadata, dg.DataVersion(stored.data_version))
