"""rbi optimise"""

import argparse
from pathlib import Path

from pipelines.cli.flags import add_warehouse

HELP = "Choose the inspections that buy the most risk reduction for a budget."
LARGEST_AMOUNT = 1e18


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--budget", type=_amount, required=True, metavar="AMOUNT", help="in your currency")
    parser.add_argument("--out", type=Path, required=True, metavar="FILE.csv", help="for the chosen inspections")
    parser.add_argument(
        "--access-cost",
        type=_amount,
        default=0.0,
        metavar="AMOUNT",
        help="paid once for each equipment that the access_costs table does not price; default: 0",
    )
    parser.add_argument(
        "--time-limit", type=_amount, default=15.0, metavar="SECONDS", help="for the solver's search; default: 15"
    )
    add_warehouse(parser)


def run(args: argparse.Namespace) -> int:
    from pipelines.cli.optimise import optimise, summary_lines
    from pipelines.cli.terminal import counted, tolerate_any_encoding
    from pipelines.documents.output import replacing, write_safe_csv
    from pipelines.warehouse import open_warehouse

    tolerate_any_encoding()
    with open_warehouse(args.warehouse) as connection, replacing(args.out, args.warehouse) as scratch:
        outcome = optimise(connection, args.budget, args.access_cost, args.time_limit)
        write_safe_csv(outcome.chosen, scratch)
        lines = list(summary_lines(connection, outcome))
    print(*lines, f"Wrote {counted(outcome.chosen.height, 'inspection')} to {args.out}", sep="\n")
    return 0


def _amount(text: str) -> float:
    """No separators: 1,500 is a thousand times more in some countries than in others."""
    problem = argparse.ArgumentTypeError(f"{text!r} is not a plain number of 0 or more, such as 250000")
    try:
        amount = float(text)
    except ValueError:
        raise problem from None
    if not 0 <= amount <= LARGEST_AMOUNT:
        raise problem
    return amount
