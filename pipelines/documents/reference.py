"""Write the manual's reference pages from the registry: `python -m pipelines.documents.reference docs`."""

import sys
from collections.abc import Iterable, Sequence
from pathlib import Path

from pydantic import BaseModel

from rbi_core.constants import BUILT_IN
from transforms.registry.inputs import INPUT_TABLES
from transforms.registry.model import Column, Field, Kind
from transforms.registry.outputs import OUTPUTS
from transforms.settings.files import FileRule
from transforms.settings.fire import FireSettings
from transforms.settings.lopa import HazopSettings, LopaSettings
from transforms.settings.model import Settings, SiteSettings
from transforms.settings.register import DefaultRule

NOTICE = "<!-- Written by `make docs` from transforms/registry and transforms/settings. Edit those instead. -->"
KIND_WORDS: dict[Kind, str] = {
    "id": "id",
    "text": "text",
    "number": "number",
    "numbers": "one number, or several split by `;`",
    "integer": "whole number",
    "date": "date",
    "flag": "yes or no",
}


def reference_pages() -> dict[str, str]:
    pages = {"input-columns.md": _input_columns(), "settings.md": _settings(), "data-dictionary.md": _views()}
    return {name: "\n\n".join([NOTICE, *blocks]) + "\n" for name, blocks in pages.items()}


def _input_columns() -> list[str]:
    blocks = [
        "# Input columns",
        "A column's name ends in its SI unit; any other unit of that quantity may stand there. "
        "[Inputs](inputs.md) says how the tables fit together.",
        _contents(INPUT_TABLES),
    ]
    for table in INPUT_TABLES.values():
        rows = [(f"`{column.name}`", column.meaning, _values(column), _when_blank(column)) for column in table.columns]
        blocks += [f"## {table.name}", table.description, _table(("Column", "Meaning", "Values", "If blank"), rows)]
    return blocks


def _values(column: Column) -> str:
    if column.kind == "code":
        return ", ".join(f"`{code}`" for code in column.codes(BUILT_IN))
    return " ".join(filter(None, (KIND_WORDS[column.kind], column.bounds_in_words)))


def _when_blank(column: Column) -> str:
    if isinstance(column.default, bool):
        return "yes" if column.default else "no"
    return "**required**" if column.required else column.when_blank or _shown(column.default)


def _settings() -> list[str]:
    sections: list[tuple[str, type[BaseModel], Iterable[str]]] = [
        ("At the top, or under `[sites.NAME]` for one site", SiteSettings, ()),
        ("At the top only", Settings, SiteSettings.model_fields),
        ("`[[files]]`", FileRule, ()),
        ("`[[defaults]]`", DefaultRule, ()),
        ("`[hazop]`", HazopSettings, ()),
        ("`[lopa]`", LopaSettings, ()),
        ("`[fire]`, or `[sites.NAME.fire]`", FireSettings, ()),
    ]
    blocks = [
        "# Settings",
        "`rbi.toml` is optional, and stands at the top of the input folder. An unknown key stops the run. "
        "A site's key beats the top-level one, and a register column of the same name beats both. "
        "[Completing the register](register.md) explains `[codes]` and `[[defaults]]`.",
    ]
    for title, model, listed in sections:
        rows = [
            (f"`{name}`", field.description, "**required**" if field.is_required() else _shown(field.default))
            for name, field in model.model_fields.items()
            if field.description and name not in listed
        ]
        blocks += [f"## {title}", _table(("Key", "Meaning", "Default"), rows)]
    return blocks


def _views() -> list[str]:
    views = {name: output for name, output in OUTPUTS.items() if output.public}
    blocks = [
        "# Data dictionary",
        "The views of the `main` schema. They show the latest run unless they say otherwise, in SI units. "
        "A value that cannot be had is null. The same text is in each view's and column's `COMMENT`. "
        "No run is published with a number outside the bounds beside its type.",
        _contents(views),
    ]
    for view in views.values():
        blocks += [f"## {view.name}", view.description]
        listed: set[str] = set()
        if view.name == "register":
            blocks.append("It has every column of [components](input-columns.md#components), and these:")
            listed = {column.name for column in INPUT_TABLES["components"].columns}
        rows = [(f"`{field.name}`", _type(field), field.meaning) for field in view.fields if field.name not in listed]
        blocks.append(_table(("Column", "Type", "Meaning"), rows))
    return blocks


def _type(field: Field) -> str:
    return f"{field.type}, {field.bounds.in_words}" if field.bounds and field.bounds.in_words else field.type


def _shown(default: object) -> str:
    if default is None or default == {} or not isinstance(default, str | float | int | list | tuple):
        return ""
    return f"`{default:g}`" if isinstance(default, float) else f"`{default}`".replace("'", '"')


def _contents(names: Iterable[str]) -> str:
    return " · ".join(f"[{name}](#{name})" for name in names)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


if __name__ == "__main__":
    for page, text in reference_pages().items():
        Path(sys.argv[1], page).write_text(text, encoding="utf-8")
