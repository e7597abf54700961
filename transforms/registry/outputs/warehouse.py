"""Views of the run history, and roll-ups."""

from transforms.registry.model import Output

WAREHOUSE_OUTPUTS: tuple[Output, ...] = ()
