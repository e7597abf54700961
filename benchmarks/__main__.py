"""The pipeline's figures: `python -m benchmarks [PART...]`. The exit status is 1 if a target is missed."""

import argparse
import os
import platform
import sys

import psutil

from benchmarks.core import core_assessment
from benchmarks.peer.environment import PeerUnavailable
from benchmarks.pipeline import long_history, many_workbooks, million, optional_columns, whole_runs

PARTS = {
    "runs": whole_runs,
    "workbooks": many_workbooks,
    "optional": optional_columns,
    "core": core_assessment,
    "history": long_history,
    "million": million,
}
DEFAULT_PARTS = [name for name in PARTS if name != "million"]


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Time the pipeline on synthetic fleets.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}; default: all but million")
    parts = parser.parse_args().parts or DEFAULT_PARTS
    if unknown := set(parts) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    memory_gb = psutil.virtual_memory().total / 1e9
    print(f"{os.cpu_count()} {platform.machine()} cores, {memory_gb:.0f} GB, Python {platform.python_version()}")
    falls_short = False
    for part in parts:
        print()
        try:
            for figure in PARTS[part]():
                print(figure, flush=True)
                falls_short |= figure.is_missed
        except PeerUnavailable as problem:
            print(problem, file=sys.stderr)
            falls_short = True
    return int(falls_short)


if __name__ == "__main__":
    sys.exit(main())
