"""rbi report"""

import argparse
from pathlib import Path

from pipelines.cli.flags import add_warehouse

HELP = "Write the dashboard, as one HTML file that works offline."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.html", help="the file to write")
    parser.add_argument("--units", choices=("si", "us"), default="si", help="the units that it opens in; default: si")
    parser.add_argument(
        "--component",
        action="append",
        default=[],
        metavar="ID",
        help="keep this component's details, however large the fleet; may be repeated",
    )
    add_warehouse(parser)


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.terminal import tolerate_any_encoding
    from pipelines.documents.report import write_report

    tolerate_any_encoding()
    print(write_report(args.warehouse, args.out, args.units == "us", args.component))
    return 0
