"""rbi explain"""

import argparse

from pipelines.cli.flags import add_warehouse

HELP = "Give a component's verdict, reasons and doubts, then every step from its source rows."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("component_id", metavar="COMPONENT_ID")
    parser.add_argument("--all", action="store_true", help="also show what does not bear on the result")
    add_warehouse(parser)


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.explain.stored import read_component
    from pipelines.cli.explain.text import explanation
    from pipelines.cli.terminal import tolerate_any_encoding
    from pipelines.warehouse import open_warehouse

    with open_warehouse(args.warehouse) as connection:
        stored = read_component(connection, args.component_id)
    tolerate_any_encoding()
    print("\n".join(explanation(stored, args.all)))
    return 0
