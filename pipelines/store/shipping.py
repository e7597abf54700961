"""A task's arguments and outputs travel as bytes, so that it runs the same in a thread and on another machine."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from pipelines.store.parts import from_parquet, to_parquet

# It gives its tables by name. One that yields them may give a name several times, and need not hold them all at once.
Task = Callable[..., Mapping[str, pl.DataFrame] | Iterable[tuple[str, pl.DataFrame]]]
# Each table's name, its Parquet file and its number of rows.
Outputs = list[tuple[str, bytes, int]]


@dataclass(frozen=True)
class ShippedPart:
    content: bytes
    columns: tuple[str, ...] | None


@dataclass(frozen=True)
class ShippedFile:
    content: bytes
    suffix: str


def perform(task: Task, arguments: list[Any]) -> Outputs:
    with ExitStack() as scratch:
        made = task(*_unpacked(arguments, scratch))
        return [(name, to_parquet(frame), frame.height) for name, frame in named_frames(made)]


def named_frames(
    made: Mapping[str, pl.DataFrame] | Iterable[tuple[str, pl.DataFrame]],
) -> Iterable[tuple[str, pl.DataFrame]]:
    return made.items() if isinstance(made, Mapping) else made


def _unpacked(argument: Any, scratch: ExitStack) -> Any:
    match argument:
        case ShippedPart():
            return from_parquet(argument.content, argument.columns)
        case ShippedFile():
            copy = Path(scratch.enter_context(TemporaryDirectory(prefix="rbi-")), f"input{argument.suffix}")
            copy.write_bytes(argument.content)
            return copy
        case list():
            return [_unpacked(each, scratch) for each in argument]
        case dict():
            return {name: _unpacked(each, scratch) for name, each in argument.items()}
    return argument
