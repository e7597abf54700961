"""A measurement, and its target if it has one."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_missed(self) -> bool:
        too_high = self.at_most is not None and self.value > self.at_most
        return too_high or (self.at_least is not None and self.value < self.at_least)

    def __str__(self) -> str:
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        limits = {"at most": self.at_most, "at least": self.at_least}
        target = " ".join(f"{words} {limit:g}" for words, limit in limits.items() if limit is not None)
        return f"{self.name:<58}{value:>8} {self.unit:<4}{target}{'  MISSED' if self.is_missed else ''}".rstrip()
