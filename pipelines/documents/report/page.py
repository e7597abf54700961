"""Put the data, styles, scripts and plotting library into one page, within a size that can be mailed."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path

import polars as pl
from duckdb import DuckDBPyConnection
from jinja2 import Environment, StrictUndefined

from pipelines.documents.display_units import DISPLAY_UNITS
from pipelines.documents.output import replacing
from pipelines.documents.report.details import detail_blocks, most_pressing
from pipelines.documents.report.overview import overview_tables
from pipelines.documents.report.packing import pack
from pipelines.warehouse import open_warehouse
from transforms.findings.refusal import Refusal

# Base64 makes an attachment a third larger, and many mail servers stop at 25 MB.
MOST_BYTES = 18_000_000
SUMMARY_ROWS = 25

SOURCES = files(__package__)
STYLES = ("base", "parts", "phone", "print")
# They share one scope, in this order.
SCRIPTS = (
    *("data", "format", "dom", "table", "charts", "selection", "attention"),
    *("headline", "matrix", "list", "ranking", "calendar", "trend", "quality", "safety"),
    *("wall", "curve", "records", "component"),
    "main",
)


@dataclass(frozen=True)
class Written:
    path: Path
    components: int
    detailed: int
    size_bytes: int

    def __str__(self) -> str:
        text = f"Wrote {self.path} ({self.size_bytes / 1e6:.1f} MB). Open it in a web browser."
        if self.detailed < self.components:
            text += (
                f"\nIts totals and lists cover all {self.components:,} components. The {self.detailed:,} most "
                "pressing have a full page; to add another, repeat this command with --component and its id."
            )
        return text


def write_report(warehouse: Path, out: Path, us_units: bool = False, components: Sequence[str] = ()) -> Written:
    """Write the page. `components` get their details before any other, however large the fleet."""
    with open_warehouse(warehouse) as connection, replacing(out, warehouse) as scratch:
        # A browser goes by the ending, and this keeps a mistake from replacing a register or another warehouse.
        if out.suffix.lower() not in (".html", ".htm"):
            raise Refusal(f"{out} is not the name of a web page. End it in .html, such as report.html.")
        page, fleet_size, detailed = _render(connection, us_units, components)
        scratch.write_bytes(page)
    return Written(out, fleet_size, detailed, len(page))


def _render(connection: DuckDBPyConnection, us_units: bool, components: Sequence[str]) -> tuple[bytes, int, int]:
    """The page, the components in it, and those of them that have details."""
    tables = overview_tables(connection)
    fleet = tables["fleet"]
    template = Environment(autoescape=True, undefined=StrictUndefined).from_string(_source("page.html"))
    parts = {
        "run": tables["run"].row(0, named=True),
        "summary": _summary(fleet),
        "us_units": us_units,
        "styles": "\n".join(_source(f"styles/{name}.css") for name in STYLES),
        "script": "\n".join(_source(f"scripts/{name}.js") for name in SCRIPTS),
        "plotly": (files("plotly") / "package_data" / "plotly.min.js").read_text("utf-8"),
        "overview": pack(tables | {"units": pl.DataFrame(DISPLAY_UNITS)}),
    }
    room = MOST_BYTES - len(template.render(parts, blocks=[], index="").encode())
    blocks, index = _details(connection, most_pressing(fleet, components), room, len(components))
    page = template.render(parts, blocks=blocks, index=pack({"index": index})).encode()
    return page, fleet.height, index.height


def _source(name: str) -> str:
    return (SOURCES / name).read_text("utf-8")


def _details(
    connection: DuckDBPyConnection, ids: pl.Series, room: int, promised: int
) -> tuple[list[str], pl.DataFrame]:
    """As many packed blocks as fit, and the block of each component in them."""
    blocks: list[str] = []
    index = pl.DataFrame(schema={"component_id": pl.String, "block": pl.Int32})
    for block_ids, tables in detail_blocks(connection, ids):
        text = pack(tables)
        entries = block_ids.to_frame().with_columns(block=pl.lit(len(blocks), pl.Int32))
        room -= len(text.encode()) + len(pack({"index": entries}).encode())
        if room < 0 and index.height >= max(promised, 1):
            break
        blocks.append(text)
        index = pl.concat([index, entries])
    return blocks, index


def _summary(fleet: pl.DataFrame) -> dict[str, object]:
    """What a mail preview shows, since it runs no script."""
    counts = {
        "Components": pl.len(),
        "High risk": (pl.col("risk_level") == "high").sum(),
        "To repair": (pl.col("attention") == "repair").sum(),
        "With a wall to verify": (pl.col("attention") == "verify").sum(),
        "Overdue": pl.col("overdue").sum(),
        "Incomplete": (pl.col("status") == "incomplete").sum(),
        "With unknown mechanisms": (pl.col("mechanisms_unknown") > 0).sum(),
    }
    first_due = fleet.sort("due_date", "component_id", nulls_last=True).head(SUMMARY_ROWS)
    return {"counts": fleet.select(**counts).row(0, named=True), "first_due": first_due.to_dicts()}
