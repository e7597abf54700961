"""The best use of an inspection budget, from a warehouse's `inspection_options`."""

from pipelines.cli.optimise.outcome import Outcome, optimise
from pipelines.cli.optimise.summary import summary_lines

__all__ = ["Outcome", "optimise", "summary_lines"]
