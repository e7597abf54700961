"""Fill blank cells from the [[defaults]] of rbi.toml."""

import polars as pl

from rbi_core.doubts import SUSPECT
from transforms.findings.rows import all_findings, findings_for
from transforms.fleet.default_values import MATCHED_KINDS, Block, default_blocks, register_column
from transforms.fleet.extras import unused_cells
from transforms.fleet.filling import Register
from transforms.intake.text import fold, quoted
from transforms.intake.values.pipe_sizes import PLAIN_PIPE, pipe_types
from transforms.registry.ids import match_key
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SOURCE
from transforms.settings import SETTINGS_FILE
from transforms.settings.basis import Basis
from transforms.settings.patterns import matches_pattern, plain_words


def with_defaults(register: Register, basis: Basis) -> tuple[Register, pl.DataFrame]:
    """Every block is matched against the rows as they were, so that none sees another's values."""
    blocks, rows = default_blocks(basis), register.rows
    if rows.is_empty():
        return register, all_findings([])
    columns, rivals = _columns_named({key for block in blocks for key in block.where}, rows)
    idle = []
    for block in blocks:
        unknown = [key for key in block.where if key not in columns]
        tests = [_matches(columns.get(key), patterns) for key, patterns in block.where.items()]
        is_matched = pl.repeat(True, pl.len()) & pl.all_horizontal(tests or [True])
        if unknown or not rows.select(is_matched.any()).item():
            idle.append(_why_idle(block, unknown))
        offers = (
            pl.when(is_matched).then(_offer(name, value, rows)).alias(name) for name, value in block.values.items()
        )
        givers = rows.select(offers)
        if block.values.get("component_type") == PLAIN_PIPE:
            # A pipe of no known size must not fall to a later block's type.
            is_unsized = is_matched & pl.col("pipe_size").is_null()
            givers = givers.with_columns(rows.select(faulty=pl.when(is_unsized).then(pl.lit(["component_type"]))))
        register = register.fill("defaults", givers, f"[[defaults]] block {block.number} of {SETTINGS_FILE}")
    unused = pl.DataFrame({"message": idle}, {"message": pl.String})
    idle_blocks = findings_for(unused, "warning", "unknown_reference", pl.col("message"), source_file=SETTINGS_FILE)
    return register, all_findings([idle_blocks, rivals])


def _columns_named(keys: set[str], rows: pl.DataFrame) -> tuple[dict[str, pl.Series], pl.DataFrame]:
    """A register column's own name beats the header of an unused column, which beats other spellings."""
    own = {column.name for column in COMPONENTS.columns}
    unused = unused_cells(rows if keys - own else rows.clear())
    unused = unused.with_columns(pl.col("header").str.replace(r" \([0-9]+\)$", ""))
    headers = unused["header"].unique().to_list()
    rows = rows.with_columns(equipment_id=pl.coalesce("equipment_id", "component_id"))
    columns, rivals = {}, []
    for key in sorted(keys):
        if key not in own and (alike := [each for each in headers if (fold(each) or each) == (fold(key) or key)]):
            cells = unused.filter(pl.col("header").is_in(alike))
            rivals.append(_rival_cells(cells, rows))
            cells = cells.unique("match", keep="first")
            columns[key] = rows.select("match").join(cells, on="match", how="left", maintain_order="left")["cell"]
        elif (column := register_column(key)) and column.kind in MATCHED_KINDS:
            cell = pl.col(column.name)
            if column.kind == "flag":
                cell = cell.replace_strict({True: "yes", False: "no"}, return_dtype=pl.String)
            columns[key] = rows.select(cell).to_series()
    return columns, all_findings(rivals)


def _rival_cells(cells: pl.DataFrame, rows: pl.DataFrame) -> pl.DataFrame:
    """Where two sheets, or two columns, give a component different cells under a header that `where` reads."""
    different = cells.with_columns(plain=plain_words(pl.col("cell"))).unique(["match", "plain"], maintain_order=True)
    rivals = different.group_by("match").agg(pl.col("header").first(), "cell").filter(pl.col("cell").list.len() > 1)
    message = pl.format(
        "{} is given as {}. [[defaults]] saw only the first. Mend the wrong one.",
        "header",
        pl.col("cell").list.join(" and as "),
    )
    about = rows.select("match", "component_id", *SOURCE).join(rivals, on="match", maintain_order="left")
    return findings_for(about, "warning", SUSPECT, message, source_column=pl.col("header"))


def _matches(cells: pl.Series | None, patterns: list[str]) -> pl.Expr:
    if cells is None:
        return pl.any_horizontal(matches_pattern(pl.lit(None, pl.String), pattern) for pattern in patterns)
    # Any dash matches any other, as it does in ids.
    plain = pl.select(match_key(pl.lit(pl.Series(patterns)))).to_series()
    return pl.any_horizontal(matches_pattern(match_key(pl.lit(cells)), pattern) for pattern in plain)


def _offer(name: str, value: object, rows: pl.DataFrame) -> pl.Expr:
    if name == "component_type" and value == PLAIN_PIPE:
        return pl.lit(pipe_types(rows["pipe_size"]))
    return pl.lit(value, rows.schema[name])


def _why_idle(block: Block, unknown: list[str]) -> str:
    if unknown:
        return (
            f"In [[defaults]] block {block.number}, `where` names {quoted(unknown[0])}, which is neither an id, text "
            "or code of the register, nor the header of an unused column that has cells. Mend it. For a part, write "
            'component_id = "*/Shell".'
        )
    return (
        f"No component matches the `where` of [[defaults]] block {block.number}, so it does nothing. Mend or remove it."
    )
