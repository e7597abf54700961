"""Join the register, the readings and the inspections into each component's history."""

from transforms.history.build import History, build_history

__all__ = ["History", "build_history"]
