"""rbi ui"""

import argparse
from pathlib import Path

from pipelines.assets.request import DEFAULT_SCHEDULE, DEFAULT_SETTLE_SECONDS, seconds
from pipelines.cli.flags import add_as_of, add_warehouse

HELP = "Start Dagster's UI and daemon on loopback. They reassess the folder when it changes, and every night."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to watch")
    add_warehouse(parser)
    add_as_of(parser)
    parser.set_defaults(as_of=None)
    parser.add_argument("--port", type=port, default=3000, help="on 127.0.0.1; default: %(default)s")
    parser.add_argument(
        "--settle",
        type=seconds,
        default=DEFAULT_SETTLE_SECONDS,
        metavar="SECONDS",
        help="how long the folder must be still before a run; default: %(default)s",
    )
    parser.add_argument("--schedule", default=DEFAULT_SCHEDULE, metavar="CRON", help="in UTC; default: '%(default)s'")
    parser.add_argument("--strict", action="store_true", help="publish nothing if any row is set aside")


def port(text: str) -> int:
    if not 1 <= (number := int(text)) <= 65_535:
        raise ValueError(text)
    return number


def run(args: argparse.Namespace) -> int:
    from pipelines.automation.server import serve

    environment = {
        "RBI_FOLDER": str(args.folder.resolve()),
        "RBI_WAREHOUSE": str(args.warehouse.resolve()),
        "RBI_AS_OF": str(args.as_of or ""),
        "RBI_SETTLE_SECONDS": str(args.settle),
        "RBI_SCHEDULE": args.schedule,
        "RBI_STRICT": str(int(args.strict)),
        "RBI_WATCH": "1",
    }
    return serve(args.folder, args.warehouse, args.port, environment)
