"""Make a process that is about to run the assets start and end sooner. It imports nothing heavy."""

import atexit
import gc
import os
import sys

from pipelines.gate.helper import start_helper

# Dagster and pandas make a million lasting objects as they load. Searching those for garbage takes seconds.
OBJECTS_BETWEEN_COLLECTIONS = 500_000


def warm_up(will_publish: bool) -> None:
    if "polars" not in sys.modules:
        # Otherwise what polars has freed is counted as ours for a further second.
        os.environ.setdefault("_RJEM_MALLOC_CONF", "muzzy_decay_ms:0")
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)
    if will_publish and "great_expectations" not in sys.modules:
        start_helper()
