"""The task that settles all that crosses components, so that each shard can then be assessed alone."""

from collections.abc import Iterator

import polars as pl

from rbi_core.consequence.inventory import group_masses
from rbi_core.doubts import MISSING
from transforms.findings.results import FOUND
from transforms.findings.rows import all_findings
from transforms.fleet.completion import complete_register
from transforms.fleet.components import prepare_components, site_settings, with_types
from transforms.fleet.derived import SIZES
from transforms.fleet.filling import Register
from transforms.fleet.provenance import site_keys_taken
from transforms.fleet.shards import shard_numbers
from transforms.fleet.unregistered import look_alike_doubts, with_unregistered
from transforms.intake.tables import whole
from transforms.registry.ids import match_key
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.outputs.records import REGISTER
from transforms.settings.basis import Basis

NamedFrames = Iterator[tuple[str, pl.DataFrame]]


def named_components(readings: list[pl.DataFrame], inspections: list[pl.DataFrame]) -> dict[str, pl.DataFrame]:
    """Each spelling of an id in the records. A new campaign seldom changes these, so the fleet stays settled."""
    named = pl.DataFrame(schema={"component_id": pl.String, "is_measured": pl.Boolean})
    for is_measured, pieces in ((True, readings), (False, inspections)):
        ids = pl.concat([named.select("component_id").clear(), *(rows.select("component_id") for rows in pieces)])
        named = pl.concat([named, ids.unique().with_columns(is_measured=is_measured)])
    return {"named": named.group_by("component_id").max().sort("component_id")}


def settle_fleet(
    register_rows: list[pl.DataFrame],
    size_faults: list[pl.DataFrame],
    audit_rows: list[pl.DataFrame],
    named: pl.DataFrame,
    basis: Basis,
    shard_size: int,
) -> NamedFrames:
    rows = whole(INPUT_TABLES["components"], register_rows)
    register_rows.clear()  # So that a large register is not held twice.
    register, findings = complete_register(rows, all_findings(size_faults), named.filter("is_measured"), basis)
    del rows
    audit = whole(INPUT_TABLES["management_audit"], audit_rows)
    yield from in_shards(register, findings, audit, named, basis, shard_size)


def in_shards(
    register: Register, findings: pl.DataFrame, audit: pl.DataFrame, named: pl.DataFrame, basis: Basis, size: int
) -> NamedFrames:
    """The tables of the whole fleet, and then those of each shard in turn. With no components there is one shard.

    `places` gives the shard of each spelling in `named`, and `unregistered` the ids that the register lacks.
    """
    fleet, unregistered = with_unregistered(register.rows, named)
    sites, audit_findings = site_settings(fleet["site"], audit, basis)
    members = fleet.select("site", "inventory_group", "component_mass_kg", "component_type")
    masses = group_masses(with_types(members, basis.constants))
    fleet = fleet.with_columns(masses, shard=shard_numbers(fleet, size))
    spelt = named.select("component_id", match=match_key(pl.col("component_id")))
    yield "places", spelt.join(fleet.select("match", "shard"), on="match", maintain_order="left").drop("match")
    yield "unregistered", unregistered
    yield FOUND, all_findings([findings, audit_findings])

    missing = findings.filter(code=MISSING).select("component_id", column="source_column")
    order = fleet.select("shard", "match").with_row_index("row").sort("shard", "match")
    for rows in order.partition_by("shard") or [order]:
        shard = fleet[rows["row"]].drop("shard").with_row_index("component_key")
        yield from _shard_tables(shard, register, missing, sites, basis).items()


def _shard_tables(
    shard: pl.DataFrame, register: Register, missing: pl.DataFrame, sites: pl.DataFrame, basis: Basis
) -> dict[str, pl.DataFrame]:
    components, doubts = prepare_components(shard.drop(*SIZES, "extra"), sites, basis.constants)
    keys = shard.select("match", "component_key")
    across = pl.concat([register.doubts, look_alike_doubts(shard)]).join(keys, on="match", maintain_order="left")
    # A cell that is reported as missing needs no other word.
    across = across.join(doubts.filter(code=MISSING), on=["component_key", "column"], how="anti", maintain_order="left")
    filled = register.filled.join(keys, on="match", how="semi", maintain_order="left")
    return {
        "register": REGISTER.conformed(shard.filter("in_register")),
        "components": components,
        "doubts": pl.concat([doubts, across.select(doubts.columns)]),
        "filled": pl.concat([filled, site_keys_taken(shard, components)], how="diagonal"),
        "missing_cells": missing.join(
            shard.select("component_id", "component_key"), "component_id", maintain_order="left"
        ),
    }
