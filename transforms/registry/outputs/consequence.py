"""Release cases."""

from transforms.registry.model import Field, Output

CONSEQUENCE_OUTPUTS: tuple[Output, ...] = ()

# Columns of component_risk.
CONSEQUENCE_FIELDS: tuple[Field, ...] = ()
