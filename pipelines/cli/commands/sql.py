"""rbi sql"""

import argparse
import sys
from pathlib import Path

from pipelines.cli.flags import add_warehouse
from transforms.findings.refusal import Refusal

HELP = "Query the warehouse. It is opened read-only."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("query", nargs="?", metavar="QUERY", help="DuckDB SQL, or - to read it from standard input")
    source.add_argument("--file", type=Path, help="read the query from this file")
    add_warehouse(parser)
    parser.add_argument("--format", choices=("table", "csv", "json"), default="table", help="default: table")


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.query import print_query
    from pipelines.warehouse import open_warehouse
    from transforms.settings.load import decode_text

    try:
        query = decode_text(args.file.read_bytes()) if args.file else args.query
    except (OSError, UnicodeError) as error:
        raise Refusal(f"{args.file} cannot be read: {getattr(error, 'strerror', error)}.") from None
    with open_warehouse(args.warehouse) as connection:
        print_query(connection, sys.stdin.read() if query == "-" else query, args.format, args.warehouse)
    return 0
