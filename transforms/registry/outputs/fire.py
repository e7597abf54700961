"""Fire and explosion results."""

from transforms.registry.model import Output

FIRE_OUTPUTS: tuple[Output, ...] = ()
