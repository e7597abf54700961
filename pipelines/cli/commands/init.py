"""rbi init"""

import argparse
from pathlib import Path

HELP = "Write templates to fill in, and a commented rbi.toml. It overwrites nothing."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the input folder; it is made if it is missing")
    parser.add_argument("--units", choices=("si", "us"), default="si", help="the units of the headers (default: si)")


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.terminal import command, printable, tolerate_any_encoding
    from pipelines.documents.templates import write_templates

    tolerate_any_encoding()
    for path, is_new in write_templates(args.folder, args.units).items():
        print(printable(f"Wrote {path}" if is_new else f"Kept {path}: it already exists"))
    print("Start with the dark columns of components.xlsx. Its sheet Guide has examples.")
    print(printable(f"Fill in what you have, and leave the rest empty. Then: {command('check', args.folder)}"))
    return 0
