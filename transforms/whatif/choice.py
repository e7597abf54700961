"""Which components a what-if is about."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import polars as pl

from transforms.findings.refusal import Refusal, nearest
from transforms.fleet.unregistered import unregistered
from transforms.intake.tables import Validated
from transforms.registry.ids import match_key

MATCH = match_key(pl.col("component_id"))


@dataclass(frozen=True)
class Choice:
    """A component is chosen if it matches one name of every list that has any. With none, all are."""

    components: Sequence[str] = ()
    equipment: Sequence[str] = ()
    units: Sequence[str] = ()
    sites: Sequence[str] = ()


def chosen_ids(register: pl.DataFrame, choice: Choice) -> pl.Series:
    """The match keys of the chosen components."""
    register = _with_hierarchy(register).drop_nulls("component_id")
    if register.is_empty():
        raise Refusal("The folder has no register, and a what-if needs one. `rbi init` writes a template.")
    lists = {
        "component_id": choice.components,
        "equipment_id": choice.equipment,
        "unit": choice.units,
        "site": choice.sites,
    }
    chosen = register
    for column, names in lists.items():
        if not names:
            continue
        wanted = pl.DataFrame({"name": names}).with_columns(match=match_key(pl.col("name")))
        known = register.select(match=match_key(pl.col(column)))
        if unknown := wanted.join(known, on="match", how="anti", maintain_order="left")["name"].to_list():
            spellings = register[column].drop_nulls().unique().to_list()
            raise Refusal(*(_unknown(column, name, spellings) for name in unknown))
        chosen = chosen.filter(is_among(match_key(pl.col(column)), wanted["match"]))
    if chosen.is_empty():
        raise Refusal("No component matches all of those choices at once. Leave one of them out.")
    return chosen.select(MATCH.unique()).to_series()


def with_group_mates(ids: pl.Series, registers: Sequence[pl.DataFrame]) -> pl.Series:
    """Add the components that share an inventory with these in any of the registers: their masses are pooled."""
    group = ["site", "inventory_group"]
    members = pl.concat(
        _with_hierarchy(register).select(MATCH, *(match_key(pl.col(name)) for name in group)) for register in registers
    ).drop_nulls()
    groups = members.filter(is_among(pl.col("component_id"), ids)).select(group)
    return pl.concat([ids, members.join(groups, on=group, how="semi")["component_id"]]).unique()


def with_look_alikes(ids: pl.Series, inputs: Validated) -> pl.Series:
    """Add the unregistered ids that may be mistakes for these: their readings can put a wall in doubt."""
    registered = inputs.tables["components"].select(MATCH).to_series()
    unknown = unregistered(registered, [inputs.tables["thickness"]])
    return pl.concat([ids, unknown.filter(is_among(pl.col("looks_like"), ids))["match"]])


def only_components(inputs: Validated, ids: pl.Series) -> Validated:
    """Leave out the records of all other components, which cannot affect these."""
    tables = dict(inputs.tables)
    for name in ("components", "thickness", "inspections"):
        spellings = tables[name].select(pl.col("component_id").unique()).filter(is_among(MATCH, ids))
        tables[name] = tables[name].join(spellings, on="component_id", how="semi", maintain_order="left")
    return replace(inputs, tables=tables)


def is_among(values: pl.Expr, ids: pl.Series) -> pl.Expr:
    return values.is_in(ids.implode()).fill_null(False)


def _with_hierarchy(register: pl.DataFrame) -> pl.DataFrame:
    return register.with_columns(
        pl.col("equipment_id").fill_null(pl.col("component_id")), pl.col("site").fill_null("default")
    )


def _unknown(column: str, name: str, spellings: list[str]) -> str:
    hint = nearest(name, spellings, cutoff=0)
    return f"The register has no {column} {name!r}." + (f" The nearest is {hint!r}." if hint else "")
