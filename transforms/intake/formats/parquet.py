"""Parquet files. The column names are the header, and the first record is row 1."""

from pathlib import Path

import polars as pl

from transforms.intake.formats.sheet import Sheet, Unreadable, as_cells, check_size, check_unpacked
from transforms.intake.text import stored_numbers


def read_parquet(path: Path) -> Sheet:
    import pyarrow
    import pyarrow.parquet

    try:
        with path.open("rb") as file:
            about = pyarrow.parquet.read_metadata(file)
        check_size(about.num_rows, about.num_columns)
        check_unpacked(sum(about.row_group(at).total_byte_size for at in range(about.num_row_groups)))
        stored = pl.read_parquet(path, glob=False, hive_partitioning=False)
        texts = stored.select(_as_text(pl.nth(at), dtype).alias(str(at)) for at, dtype in enumerate(stored.dtypes))
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, pyarrow.ArrowException, OSError) as error:
        cause = str(error).partition("\n")[0]
        raise Unreadable(f"it is damaged, or is not a Parquet table ({cause}). Get it again.") from None
    header = pl.DataFrame([stored.columns], texts.schema, orient="row")
    return Sheet(as_cells(pl.concat([header, texts]), pl.int_range(stored.height + 1)))


def _as_text(cells: pl.Expr, dtype: pl.DataType) -> pl.Expr:
    if dtype.is_float():
        return stored_numbers(cells.fill_nan(None))
    if dtype.is_decimal():
        return stored_numbers(cells.cast(pl.Float64))
    if isinstance(dtype, pl.Datetime):
        return cells.dt.date().cast(pl.String)
    if isinstance(dtype, pl.Duration):
        return cells.dt.to_string()
    if isinstance(dtype, pl.List) and not dtype.inner.is_nested():
        return cells.list.eval(_as_text(pl.element(), pl.Series(dtype=dtype.inner).dtype)).list.join(";")
    if dtype.is_nested():
        return pl.when(cells.is_not_null()).then(pl.struct(cells).struct.json_encode())
    return cells.bin.encode("hex") if dtype == pl.Binary else cells.cast(pl.String)
