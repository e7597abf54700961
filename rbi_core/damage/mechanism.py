"""The one interface behind which every damage mechanism sits."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import ASSUMED, Doubt, is_blank, or_default
from rbi_core.workings import Equation, Step, shown

# The largest factor of a group stands for it; `total.py` combines the groups.
Group = Literal["thinning", "lining", "external", "cracking", "htha", "brittle", "temper", "embrittlement", "fatigue"]
# The groups for which an inspection can be planned.
FAMILIES = ("thinning", "external", "cracking")


@dataclass(frozen=True)
class Condition:
    """One test of the screening. `holds` is null where it rests on a cell of `columns` that is not known."""

    holds: pl.Expr
    columns: tuple[str, ...]
    why_not: str
    # Further cells that could have settled it, had they not been faulty.
    fallbacks: tuple[str, ...] = ()


@dataclass(frozen=True)
class Assumption:
    """A default for a blank cell. It brings a warning on the rows where it `matters`."""

    column: str
    default: pl.Expr | float | str | bool
    matters: pl.Expr = field(default_factory=lambda: pl.lit(True))
    in_words: str = ""

    @property
    def filled(self) -> pl.Expr:
        return or_default(self.column, self.default)

    @property
    def doubt(self) -> Doubt:
        assumed = self.in_words or shown(self.default)
        message = f"{self.column} is blank, so {assumed} is assumed. It moves the damage factor: give the real value."
        return Doubt(ASSUMED, self.column, is_blank(self.column) & self.matters, message, self.default)


@dataclass(frozen=True)
class Quantity:
    """A column and its formula. With a label, it is also a `Step` of the working."""

    column: str
    value: pl.Expr
    label: str = ""
    unit: str = ""
    equation: Equation = ""
    idle_at: float | None = None

    @property
    def step(self) -> Step:
        return Step(self.column, self.label, self.unit, self.equation, self.idle_at)


@dataclass(frozen=True)
class FallingStretch:
    """The factor may fall while the quantity `along` runs from `start` to `end`, both null if it never does."""

    along: str
    start: pl.Expr
    end: pl.Expr


@dataclass(frozen=True)
class EveryCml:
    """The factor is the largest over the CMLs. With a `severity`, most can be left out: see `walls.py`."""

    severity: Sequence[pl.Expr] = ()
    may_drop: pl.Expr = field(default_factory=lambda: pl.lit(True))


@dataclass(frozen=True)
class Procedure:
    """How a damage factor is worked out. Each quantity may use those before it, and the last is `df`.

    `fixed` is worked out once, from the component and its inspections of this mechanism (see `credit.py`). `dated`
    is worked out for each query, and also sees its `date`, `planned` grade and `planned_date`.
    """

    fixed: Sequence[Quantity]
    dated: Sequence[Quantity] = ()
    assumptions: Sequence[Assumption] = ()
    falling_stretch: FallingStretch | None = None
    walls: EveryCml | None = None
    # Raised once the fixed quantities are known.
    doubts: Sequence[Doubt] = ()


@dataclass(frozen=True)
class SpecialCase:
    when: pl.Expr
    procedure: Callable[[Constants], Procedure]


@dataclass(frozen=True)
class Mechanism:
    name: str
    title: str
    group: Group
    conditions: Callable[[Constants], Sequence[Condition]]
    procedure: Callable[[Constants], Procedure]
    # The first that holds for a component replaces `procedure`.
    special_cases: Sequence[SpecialCase] = ()
    # The scheme of effectiveness.csv that grades its inspections; None if they earn nothing.
    scheme: pl.Expr | None = None
    # A corrosion engineer may set its level in the register, which then decides the screening too.
    takes_susceptibility: bool = False

    @property
    def susceptibility_column(self) -> str:
        return f"{self.name}_susceptibility"
