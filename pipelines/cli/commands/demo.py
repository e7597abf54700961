"""rbi demo"""

import argparse
from pathlib import Path

from pipelines.assets.request import RunRequest
from pipelines.cli.flags import add_as_of, add_warehouse

HELP = "Write a synthetic fleet, assess it, show the result and write its report."
REPORT_FILE = "rbi-demo-report.html"
RISKIEST = "SELECT component_id FROM component_risk ORDER BY risk_m2_per_yr DESC NULLS LAST, component_id LIMIT 1"
EXAMPLE_QUERY = "SELECT component_id, due_date, overdue, action FROM inspection_plan ORDER BY due_date LIMIT 10"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, nargs="?", default=Path("rbi-demo"), metavar="DIR", help="for its files; default: rbi-demo"
    )
    add_warehouse(parser)
    add_as_of(parser)


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.warm_up import warm_up

    warm_up(will_publish=True)
    from pipelines.cli.running import run_and_show
    from pipelines.cli.terminal import printable, tolerate_any_encoding
    from pipelines.demo.folder import refuse_real_warehouse, write_demo
    from pipelines.demo.recipe import Recipe
    from pipelines.documents.report import write_report

    tolerate_any_encoding()
    refuse_real_warehouse(args.warehouse)
    recipe = Recipe(year=args.as_of.year)
    if edited := write_demo(args.folder, recipe):
        print(printable(f"You have edited {edited[0]} in {args.folder}, so the demo's files are left as they are."))
    else:
        print(printable(f"Wrote a synthetic fleet of {recipe.components:,} components to {args.folder}"))
    run_and_show(RunRequest(args.folder, args.warehouse, args.as_of, accept_shrink=not edited))
    print("\nThis fleet is synthetic. Give your own records another --warehouse. Try next:")
    print(*(printable(f"  {command}") for command in _next_commands(args)), sep="\n")
    print(f"\n{write_report(args.warehouse, args.warehouse.with_name(REPORT_FILE))}")
    return 0


def _next_commands(args: argparse.Namespace) -> list[str]:
    from pipelines.cli.terminal import command
    from pipelines.warehouse import open_warehouse

    with open_warehouse(args.warehouse) as connection:
        riskiest = connection.execute(RISKIEST).fetchall()
    commands = [
        *(["explain", component_id] for (component_id,) in riskiest),
        ["sql", EXAMPLE_QUERY],
        ["export", "--out", "work-pack"],
    ]
    watch = command("ui", args.folder, warehouse=args.warehouse, as_of=args.as_of)
    return [*(command(*words, warehouse=args.warehouse) for words in commands), watch]
