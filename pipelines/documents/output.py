"""Write the files that users ask for: whole or not at all, and safe to open in a spreadsheet."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import polars as pl

from pipelines.warehouse import open_warehouse
from transforms.findings.refusal import Refusal

SAME_INPUT = "FROM rbi_history.files WHERE sha256 = ? AND string_split(source_file, '/')[-1] = ? LIMIT 1"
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
        if warehouse is not None and target.is_file():
            _refuse_records(path, warehouse)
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


def _refuse_records(path: Path, warehouse: Path) -> None:
    """A warehouse does not know where its folder is, so an input is known by its name and contents."""
    if path.samefile(warehouse):
        raise Refusal(f"{path} is the warehouse itself. Give another name.")
    with path.open("rb") as file, open_warehouse(warehouse) as connection:
        sha256 = hashlib.file_digest(file, "sha256").hexdigest()
        if connection.execute(SAME_INPUT, [sha256, path.resolve().name]).fetchall():
            raise Refusal(f"{path} is an input of this warehouse, and was left as it is. Write somewhere else.")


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
