"""The plan, the forecast and the inspection options."""

from transforms.registry.model import Field, Output

PLANNING_OUTPUTS: tuple[Output, ...] = ()

# Columns of component_risk.
RISK_FIELDS: tuple[Field, ...] = ()
