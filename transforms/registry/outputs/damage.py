"""Damage factors and screening."""

from transforms.registry.model import Field, Output

DAMAGE_OUTPUTS: tuple[Output, ...] = ()

# Columns of component_risk.
DAMAGE_FIELDS: tuple[Field, ...] = ()
