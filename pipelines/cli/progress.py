"""A run's progress, on the terminal."""

import os
import sys
import time

from pipelines.assets.request import LOG_EVERY_SECONDS, Progress
from pipelines.cli.terminal import printable

WIDTH = 79


class TerminalProgress(Progress):
    def __init__(self) -> None:
        self.stage_began = self.last_said = time.monotonic()
        self.is_line_open = False

    def within_stage(self, counting: str, done: int, total: int) -> None:
        line = f"    {done:,} of {total:,} {counting}"
        if sys.stdout.isatty():
            self.is_line_open = True
            say(f"{line:<{WIDTH}}", end="\r")
        elif time.monotonic() - self.last_said >= LOG_EVERY_SECONDS:
            self.last_said = time.monotonic()
            say(line)

    def stage_done(self, stage: str, outcome: str, tasks_reused: int, tasks: int) -> None:
        if self.is_line_open:
            self.is_line_open = False
            say(" " * WIDTH, end="\r")
        if outcome:
            reused = f"{tasks_reused:,} of {tasks:,} tasks reused" if tasks_reused else ""
            say(f"  {stage:<12}{outcome:<37} {reused:<22}{time.monotonic() - self.stage_began:5.1f} s")
            self.stage_began = self.last_said = time.monotonic()


def say(line: str, end: str = "\n") -> None:
    """A reader that has gone, as `head` does, must not stop the run."""
    try:
        print(printable(line), end=end, flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
