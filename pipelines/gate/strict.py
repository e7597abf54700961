"""--strict: no row may be set aside."""

import polars as pl

from pipelines.cli.terminal import counted, printable
from transforms.findings.refusal import Refusal
from transforms.registry.source import SOURCE

MOST_LISTED = 10


def refuse_errors(findings: pl.DataFrame) -> None:
    errors = findings.filter(pl.col("severity") == "error").sort(*SOURCE, "message")
    if errors.is_empty():
        return
    lines = [f"Nothing was published: --strict allows no row to be set aside. {counted(errors.height, 'error')}:"]
    for file, sheet, row, column, message in (
        errors.select(*SOURCE, "source_column", "message").head(MOST_LISTED).rows()
    ):
        where = (file, sheet and f"sheet {sheet}", row and f"row {row}", column and f"column {column}")
        lines.append(printable(f"  {', '.join(filter(None, where))}: {message}"))
    if errors.height > MOST_LISTED:
        lines.append(
            f"  and {errors.height - MOST_LISTED:,} more. Without --strict, the `findings` view lists them all."
        )
    raise Refusal("\n".join(lines))
