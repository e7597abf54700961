"""Write the files that users ask for: whole or not at all, and safe to open in a spreadsheet."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import polars as pl

from transforms.errors import Refusal

FORMULA_START = r"^(\s*[=+\-@＝＋－＠]|[\t\r\n])"
PLAIN_NUMBER = r"^[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?$"


@contextmanager
def replacing(path: Path, warehouse: Path | None = None) -> Iterator[Path]:
    """A scratch path, which takes the place of `path` if the block ends well."""
    target = path.resolve()
    scratch = target.parent / f".{os.getpid()}.{target.name}"
    try:
        if target.is_dir():
            raise Refusal(f"{path} is a folder. Give the name of a file.")
        if warehouse is not None and target == warehouse.resolve():
            raise Refusal(f"{path} is the warehouse itself. Give another name.")
        target.parent.mkdir(parents=True, exist_ok=True)
        yield scratch
        scratch.replace(target)
    except (FileExistsError, NotADirectoryError):
        raise Refusal(f"{path} cannot be written: part of its path is a file. Give another folder.") from None
    except OSError as error:
        raise Refusal(
            f"{path} cannot be written: {error.strerror or error}. Close it if it is open, or give another path."
        ) from None
    finally:
        with suppress(OSError):
            scratch.unlink()


def write_safe_csv(frame: pl.DataFrame, target: Path | IO[bytes], include_header: bool = True) -> None:
    """UTF-8 CSV. Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    texts = frame.with_columns(
        pl.selectors.list().cast(pl.List(pl.String)).list.join(";"),
        (pl.selectors.categorical() | pl.selectors.enum()).cast(pl.String),
    )
    if include_header:
        header = pl.DataFrame([frame.columns], orient="row")
        names = header.select(_made_safe(pl.all())).row(0)
        texts = texts.rename(dict(zip(frame.columns, names, strict=True)))
    texts.with_columns(_made_safe(pl.selectors.string().as_expr())).write_csv(target, include_header=include_header)


def _made_safe(text: pl.Expr) -> pl.Expr:
    is_formula = text.str.contains(FORMULA_START) & ~text.str.contains(PLAIN_NUMBER)
    return pl.when(is_formula).then("'" + text).otherwise(text).name.keep()
