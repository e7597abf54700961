"""rbi run"""

import argparse
from pathlib import Path

from pipelines.assets.request import RunRequest, seconds
from pipelines.cli.flags import add_as_of, add_warehouse

HELP = "Assess a folder of inspection records, and publish the results to the warehouse."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="INPUT_DIR", help="the register and every campaign's files")
    add_warehouse(parser)
    add_as_of(parser)
    parser.add_argument("--strict", action="store_true", help="publish nothing if any row is set aside")
    parser.add_argument(
        "--accept-shrink", action="store_true", help="publish even if over 5 %% of the readings or components have gone"
    )
    parser.add_argument("--cluster", metavar="ADDRESS", help="assess the sites on this Dask scheduler")
    parser.add_argument(
        "--settle",
        type=seconds,
        default=0,
        metavar="SECONDS",
        help="first wait until no file has changed for this long",
    )


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.warm_up import warm_up

    warm_up(will_publish=True)
    from pipelines.cli.running import run_and_show

    run_and_show(
        RunRequest(args.folder, args.warehouse, args.as_of, args.strict, args.accept_shrink, args.cluster, args.settle)
    )
    return 0
