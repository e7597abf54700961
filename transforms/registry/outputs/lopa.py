"""HAZOP, LOPA and SIL results."""

from transforms.registry.model import Output

LOPA_OUTPUTS: tuple[Output, ...] = ()
