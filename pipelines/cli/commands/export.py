"""rbi export"""

import argparse
from pathlib import Path

from pipelines.cli.flags import add_warehouse

HELP = "Write the work pack as a workbook, or every view as CSV or Parquet."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", type=Path, required=True, metavar="DIR", help="the folder to write to")
    parser.add_argument(
        "--format", choices=("xlsx", "csv", "parquet"), default="xlsx", help="default: xlsx, the work pack"
    )
    parser.add_argument("--units", choices=("si", "us"), default="si", help="of the work pack; default: si")
    add_warehouse(parser)
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> int:
    if args.units == "us" and args.format != "xlsx":
        args.usage_error("--units us is for the xlsx work pack; the views are in SI, as their column names say")
    from pipelines.cli.terminal import counted, tolerate_any_encoding
    from pipelines.warehouse import open_warehouse

    tolerate_any_encoding()
    with open_warehouse(args.warehouse) as connection:
        if args.format == "xlsx":
            from pipelines.documents.workpack import write_work_pack

            print(f"Wrote {write_work_pack(connection, args.out, args.units == 'us')}")
        else:
            from pipelines.documents.export import export_views

            paths = export_views(connection, args.out, args.format, args.warehouse)
            print(f"Wrote {counted(len(paths), 'view')} to {args.out}")
    return 0
