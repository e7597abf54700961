"""`python -m benchmarks.peer.worker compare|time`: JSON components on standard input, the reply on standard output."""

import json
import sys

from benchmarks.peer.worker.answers import answers
from benchmarks.peer.worker.stopwatch import time_rows

rows = json.load(sys.stdin)
json.dump(time_rows(rows) if sys.argv[1] == "time" else [answers(row) for row in rows], sys.stdout)
