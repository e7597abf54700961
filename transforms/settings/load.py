"""Read rbi.toml, or refuse it with every fault named."""

import codecs
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from transforms.errors import Refusal, nearest
from transforms.settings.model import Settings

SETTINGS_FILE = "rbi.toml"


def load_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    if not path.exists():
        return Settings()
    try:
        return parse_settings(tomllib.loads(decode_text(path.read_bytes())))
    except OSError as error:
        raise Refusal(f"{SETTINGS_FILE}: it cannot be read: {error.strerror}.") from None
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        raise Refusal(f"{SETTINGS_FILE}: it is not valid TOML: {error}. Mend that line; text needs quotes.") from None


def parse_settings(keys: Mapping[str, Any]) -> Settings:
    try:
        settings = Settings.model_validate(dict(keys))
    except ValidationError as error:
        raise Refusal(*dict.fromkeys(f"{SETTINGS_FILE}: {_describe(fault)}" for fault in error.errors())) from None
    folded = [name.strip().lower() for name in settings.sites]
    if repeated := sorted({name for name in folded if folded.count(name) > 1}):
        raise Refusal(f"{SETTINGS_FILE}: site {repeated[0]!r} has two sections. Merge them into one.")
    return settings


def decode_text(content: bytes) -> str:
    """A small text file as Windows editors may save it."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252")


def _describe(fault: Mapping[str, Any]) -> str:
    path = fault["loc"]
    key = ".".join(f"#{part + 1}" if isinstance(part, int) else part for part in path)
    if fault["type"] == "extra_forbidden":
        return f"unknown key {key}. The nearest valid key is {nearest(path[-1], _keys_beside(path), cutoff=0)}."
    if fault["type"] == "missing":
        return f"{key} is required. Add it."
    rule = fault["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if isinstance(fault["input"], dict):
        return f"{key + ': ' if key else ''}{rule}."
    return f"{key} = {fault['input']!r}: {rule}."


def _keys_beside(path: tuple[str | int, ...]) -> list[str]:
    section: type[BaseModel] = Settings
    is_entry_name = False
    for part in path[:-1]:
        if is_entry_name or not isinstance(part, str) or part not in section.model_fields:
            is_entry_name = False
            continue
        annotation = section.model_fields[part].annotation
        inner = [a for a in (annotation, *get_args(annotation)) if isinstance(a, type) and issubclass(a, BaseModel)]
        is_entry_name = bool(inner) and inner[0] is not annotation
        section = inner[0] if inner else section
    return list(section.model_fields)
