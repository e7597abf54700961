"""Compare our results with api581-engine's: `python -m benchmarks.peer`.

The exit status is 1 if a figure differs for no listed cause, or if the sample misses a quantity or a departure.
"""

import argparse
import sys
from collections import Counter
from dataclasses import asdict

import polars as pl

from benchmarks.peer.departures import Departure
from benchmarks.peer.environment import PEER, VERSION, WORK, PeerUnavailable, ask_peer, install_peer
from benchmarks.peer.sample import AS_OF, SETTINGS, Sample, draw_sample
from benchmarks.peer.verdicts import TOLERANCE, Verdict, judge, our_figures
from pipelines.assets.execute import assess_folder

FOLDER = WORK / "peer-comparison"
# Fewer comparisons than this do not cover a quantity.
FEWEST_COMPARISONS = 30


def compare(sample: Sample) -> tuple[list[str], list[Verdict]]:
    """The quantities, and a verdict on each that a component has."""
    sample.write(FOLDER / "input")
    tables = assess_folder(FOLDER / "input", AS_OF)
    # The peer does not read surveys, so it is given our governing wall.
    wall = ("thickness_mm", "thickness_date", "rate_mm_yr", "plan_date")
    rows = sample.components.join(
        tables["component_risk"].select("component_id", *wall), on="component_id", maintain_order="left"
    ).with_columns(as_of=pl.lit(AS_OF), **SETTINGS)
    replies = ask_peer("compare", rows, sample.inspections)
    ours = our_figures(tables, set(rows.filter(pl.col("co2_mol_pct") > 0)["component_id"]))
    verdicts = (
        judge(name, quantity, ours.get((name, quantity), []), answer)
        for name, reply in zip(rows["component_id"], replies, strict=True)
        for quantity, answer in reply.items()
    )
    return list(replies[0]), [verdict for verdict in verdicts if verdict]


def summary(quantities: list[str], verdicts: list[Verdict]) -> list[str]:
    """Two Markdown tables."""
    lines = ["| Quantity | Compared | Agree | Differ, explained | Refused, explained | Unexplained | Worst |"]
    lines.append("|---|" + "--:|" * 6)
    for quantity in (*quantities, "all"):
        own = [verdict for verdict in verdicts if quantity in (verdict.quantity, "all")]
        counts = Counter(verdict.outcome for verdict in own)
        cells = (len(own), counts["agrees"], counts["differs"], counts["refused"], counts["unexplained"])
        worst = max((verdict.error for verdict in own), default=0)
        lines.append(f"| {quantity} | {' | '.join(f'{cell:,}' for cell in cells)} | {100 * worst:.2f} % |")
    lines += ["", "| Departure | Components |", "|---|--:|"]
    for departure in Departure:
        moved = {verdict.component_id for verdict in verdicts if departure.name in verdict.causes}
        lines.append(f"| {departure.value} | {len(moved):,} |")
    return lines


def shortfalls(quantities: list[str], verdicts: list[Verdict]) -> list[str]:
    counts = Counter(verdict.quantity for verdict in verdicts)
    causes = {cause for verdict in verdicts for cause in verdict.causes}
    return [
        *(f"{v.component_id} {v.quantity}: {v.detail}" for v in verdicts if v.outcome == "unexplained"),
        *(f"Only {counts[name]} comparisons of {name}" for name in quantities if counts[name] < FEWEST_COMPARISONS),
        *(f"No component shows this departure: {each.value}" for each in Departure if each.name not in causes),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peer", description=f"Compare with {PEER} {VERSION}.")
    parser.add_argument("--components", type=int, default=3000, help="default: 3000")
    parser.add_argument("--seed", type=int, default=581, help="default: 581")
    parser.add_argument("--python", help="a Python of 3.12 or later, for the peer; default: one on PATH")
    args = parser.parse_args()
    if args.components < 2000:
        parser.error("it takes at least 2000 components to cover every mechanism")
    try:
        install_peer(args.python)
    except PeerUnavailable as problem:
        print(problem, file=sys.stderr)
        return 1
    quantities, verdicts = compare(draw_sample(args.components, args.seed))
    details = pl.DataFrame({**asdict(verdict), "causes": " ".join(verdict.causes)} for verdict in verdicts)
    details.write_csv(FOLDER / "verdicts.csv")
    print(f"{args.components:,} synthetic components against {PEER} {VERSION}, within {100 * TOLERANCE} %\n")
    print(*summary(quantities, verdicts), f"\nEvery figure is in {FOLDER / 'verdicts.csv'}", sep="\n")
    if problems := shortfalls(quantities, verdicts):
        print(f"\n{len(problems):,} problems, such as:", *problems[:20], sep="\n", file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
