"""What a run is asked to do."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

# For the sensor and the schedule.
DEFAULT_SETTLE_SECONDS = 30
DEFAULT_SCHEDULE = "0 2 * * *"
# While a stage lasts, a log gets a line this often.
LOG_EVERY_SECONDS = 10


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
    # One that does not is a rehearsal, and stays on this machine whatever rbi.toml says.
    publishes: bool = True


class Progress:
    """Is told how a run is getting on. This one says nothing."""

    def within_stage(self, counting: str, done: int, total: int) -> None:
        """Such as 3 of 40 shards. Those that are reused are not counted."""

    def stage_done(self, stage: str, outcome: str, tasks_reused: int, tasks: int) -> None:
        """The outcome is blank for a stage with nothing to tell."""


def seconds(text: str) -> float:
    """An argparse type: a wait of at most a day."""
    if not 0 <= (value := float(text)) <= 86_400:
        raise ValueError(text)
    return value
