"""Write the draft of rbi.toml, to a file or to standard output, without losing the owner's settings."""

import os
import re
import sys
import tomllib
from pathlib import Path

from pipelines.cli.check.draft import draft_settings
from pipelines.cli.check.trial import Trial
from pipelines.cli.terminal import command, draft_command, printable
from pipelines.documents.output import replacing
from transforms.findings.refusal import Refusal
from transforms.settings import SETTINGS_FILE
from transforms.settings.load import decode_text


def save_draft(trial: Trial, out: Path) -> None:
    settings = trial.folder / SETTINGS_FILE
    if out.exists() and not (settings.exists() and out.samefile(settings)):
        raise Refusal(f"{out} already exists, and was left as it is. Give --out a new name, or {settings}.")
    with replacing(out) as scratch:
        scratch.write_text(draft_settings(trial, _text_of(settings)), encoding="utf-8")
    print(printable(f"Wrote {out}, with every setting that the folder had. Complete the lines that you need. Then:"))
    print(printable(f"  {command('check', trial.folder, as_of=trial.basis.as_of)}"))


def print_draft(trial: Trial) -> None:
    settings = trial.folder / SETTINGS_FILE
    present = _text_of(settings)
    safe_way = draft_command(trial.folder, trial.basis.as_of)
    is_into_settings = _is_standard_output(settings)
    if is_into_settings and not present:
        note = f"The shell empties {SETTINGS_FILE} before it can be read. To keep your settings next time: {safe_way}"
        print(printable(note), file=sys.stderr)
    # With >>, the file has its own lines already.
    text = draft_settings(trial, present, keep_present=not is_into_settings)
    if not (sys.stdout.encoding or "").lower().startswith("utf"):
        # Windows shells recode what is redirected, and only ASCII survives every code page.
        escaped = re.sub(r"[^\x00-\x7f]", lambda char: _escape(ord(char[0])), text)
        if not _say_the_same(text, escaped):
            raise Refusal(f"This terminal cannot carry every letter of {SETTINGS_FILE}. Use: {safe_way}")
        text = escaped
    print(f"\n{text}" if is_into_settings and present else text, end="")


def _text_of(settings: Path) -> str:
    return decode_text(settings.read_bytes()) if settings.exists() else ""


def _is_standard_output(path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdout.fileno()), path.stat())
    except OSError:
        return False


def _escape(code_point: int) -> str:
    return f"\\u{code_point:04x}" if code_point <= 0xFFFF else f"\\U{code_point:08x}"


def _say_the_same(text: str, escaped: str) -> bool:
    """TOML reads no escapes between single quotes."""
    return tomllib.loads(text) == tomllib.loads(escaped)
