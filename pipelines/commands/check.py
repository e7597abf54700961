"""rbi check"""

import argparse
from pathlib import Path

from pipelines.options import add_as_of

HELP = "Show how each file in a folder is understood, and what a run would find. It writes nothing."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the register and every campaign's files")
    add_as_of(parser)
    parser.add_argument("--all", action="store_true", help="list every finding, not the first few of each kind")


def run(args: argparse.Namespace) -> int:
    from pipelines.checkup import check_folder

    check_folder(args.folder, args.as_of, args.all)
    return 0
