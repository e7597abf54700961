"""What a run is asked to do."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

# For the sensor and the schedule.
DEFAULT_SETTLE_SECONDS = 30
DEFAULT_SCHEDULE = "0 2 * * *"


@dataclass(frozen=True)
class RunRequest:
    folder: Path
    warehouse: Path
    as_of: date
    strict: bool = False
    accept_shrink: bool = False
    # The address of a Dask scheduler. It beats the one in rbi.toml.
    cluster: str | None = None
    # Read the folder only once no file in it has changed for this long.
    settle_seconds: float = 0


def seconds(text: str) -> float:
    """An argparse type: a wait of at most a day."""
    if not 0 <= (value := float(text)) <= 86_400:
        raise ValueError(text)
    return value
