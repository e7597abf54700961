"""The order in which a blank register cell is filled. Each step sees only those before it.

1. `sheet`: the component's row in another sheet.
2. `equipment`: its equipment's row.
3. `defaults`: the [[defaults]] of rbi.toml.
4. `derived`: its size.
5. `implied`: the rest of its row.

What is still blank then is missing, if it is required. Else it takes the `site_key` of its name, or a `built_in`
value, as the calculations come to it.
"""

import polars as pl

from rbi_core.doubts import ASSUMED, MISSING, is_blank, or_default
from transforms.findings.rows import all_findings, findings_for
from transforms.fleet.defaults import with_defaults
from transforms.fleet.derived import with_derived
from transforms.fleet.filling import Register, with_faults
from transforms.fleet.groups import GROUP_COLUMNS, groups_of_one, short_groups
from transforms.fleet.implied import with_implied
from transforms.fleet.odd_blanks import PEERS, blank_cells, count_blanks, odd_blanks
from transforms.fleet.sheets import in_one_spelling, join_sheets
from transforms.fleet.similar_groups import similar_groups
from transforms.fleet.sites import sites_without_section
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SOURCE
from transforms.settings.basis import Basis

REQUIRED = [column.name for column in COMPONENTS.columns if column.required]


def complete_register(
    rows_read: pl.DataFrame, size_faults: pl.DataFrame, measured: pl.DataFrame, basis: Basis
) -> tuple[Register, pl.DataFrame]:
    """A row for each component, with its blanks filled, and the findings. `measured` has the ids of the readings."""
    register, conflicts = join_sheets(rows_read, measured)
    blanks = blank_cells(register.rows)
    register, idle_blocks = with_defaults(register, basis)
    register, size_findings = with_derived(register, size_faults, basis.constants)
    register = with_implied(register, basis.constants)
    rows = in_one_spelling(register.rows)
    missing = all_findings(
        findings_for(
            rows.select("component_id", *SOURCE).filter(rows.select(is_blank(name)).to_series()),
            "error",
            MISSING,
            f"{name} is blank, and is required. Fill it in.",
            source_column=name,
        )
        for name in REQUIRED
    )
    rows = with_faults(rows, {name: is_blank(name) for name in REQUIRED}).with_columns(
        or_default(column.name, column.default).cast(rows.schema[column.name])
        for column in COMPONENTS.columns
        if column.default is not None
    )
    findings = [conflicts, idle_blocks, size_findings, _assumptions(register), missing]
    doubts = _doubts_across(rows, blanks, rows_read, basis)
    # A cell has one warning, and one that was filled on an assumption has it already.
    warned = register.filled.drop_nulls("basis").select("match", code=pl.lit(ASSUMED), column="register_column")
    doubts = doubts.join(warned, on=warned.columns, how="anti", maintain_order="left")
    return Register(rows.drop(*COMPONENTS.carried), register.filled, doubts), all_findings(findings)


def _doubts_across(rows: pl.DataFrame, blanks: pl.DataFrame, rows_read: pl.DataFrame, basis: Basis) -> pl.DataFrame:
    """`blanks` are the cells that the files themselves left blank."""
    peers, members = rows.select(PEERS), rows.select(GROUP_COLUMNS)
    return pl.concat(
        [
            short_groups(members, rows_read.select("component_id", "site", "inventory_group")),
            groups_of_one(members),
            similar_groups(members),
            sites_without_section(rows.select("match", "site"), basis.settings),
            odd_blanks(blanks, peers, count_blanks(blanks, peers)),
        ]
    )


def _assumptions(register: Register) -> pl.DataFrame:
    cells = register.filled.drop(SOURCE).drop_nulls("basis")
    cells = cells.join(register.rows.select("match", "component_id", *SOURCE), on="match", maintain_order="left")
    message = pl.format(
        "{} is blank, so {} is taken from {}. Give the component's own value, if it is known.",
        "register_column",
        "value",
        "basis",
    )
    return findings_for(cells, "warning", ASSUMED, message, source_column=pl.col("register_column"))
