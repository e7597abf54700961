"""Read rbi.toml, or refuse it with every fault named."""

import codecs
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from transforms.findings.refusal import Refusal, nearest
from transforms.registry.ids import match_text
from transforms.settings.model import Settings

SETTINGS_FILE = "rbi.toml"
# What Notepad, a browser's download and a copy in Explorer make of the name.
_MISNAMED = re.compile(r"(?i)(copy of )?rbi([\W_].*)?\.toml( ?\(\d+\))?(\.(txt|rtf|docx?))*")
_MATCH_PATH = re.compile(r'(\bmatch\s*=\s*")([^"\n]*)"(?=\s*(?:[#,}]|$))', re.MULTILINE)


def load_settings(folder: Path) -> Settings:
    path = folder / SETTINGS_FILE
    if not path.exists():
        _refuse_misnamed(folder)
        return Settings()
    try:
        return parse_settings(_parse_toml(decode_text(path.read_bytes())))
    except OSError as error:
        raise Refusal(f"{SETTINGS_FILE}: it cannot be read: {error.strerror}.") from None
    except (tomllib.TOMLDecodeError, UnicodeError) as error:
        raise Refusal(f"{SETTINGS_FILE}: it is not valid TOML: {error}. Mend that line; text needs quotes.") from None


def _refuse_misnamed(folder: Path) -> None:
    if names := sorted(path.name for path in folder.glob("*") if _MISNAMED.fullmatch(path.name)):
        raise Refusal(
            f"{', '.join(names)}: settings are read only from {SETTINGS_FILE}, and the folder has none. Rename the "
            f"file to {SETTINGS_FILE} (Windows may hide the end of its name), or move it out of the folder."
        )


def _parse_toml(text: str) -> dict[str, Any]:
    """A Windows path pasted into `match` is seldom valid TOML, but what it means is plain."""
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return tomllib.loads(_MATCH_PATH.sub(lambda found: found[1] + re.sub(r"\\+", "/", found[2]) + '"', text))


def parse_settings(keys: Mapping[str, Any]) -> Settings:
    try:
        settings = Settings.model_validate(dict(keys))
    except ValidationError as error:
        raise Refusal(*dict.fromkeys(f"{SETTINGS_FILE}: {_describe(fault)}" for fault in error.errors())) from None
    folded = [match_text(name) for name in settings.sites]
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
