"""Every stored table and view. A view comes after those that it reads."""

from transforms.registry.model import Output
from transforms.registry.outputs.components import CML_STATUS, COMPONENT_RISK
from transforms.registry.outputs.consequence import CONSEQUENCE_OUTPUTS
from transforms.registry.outputs.damage import DAMAGE_OUTPUTS
from transforms.registry.outputs.fire import FIRE_OUTPUTS
from transforms.registry.outputs.lopa import LOPA_OUTPUTS
from transforms.registry.outputs.planning import PLANNING_OUTPUTS
from transforms.registry.outputs.records import RECORD_OUTPUTS
from transforms.registry.outputs.warehouse import WAREHOUSE_OUTPUTS

OUTPUTS: dict[str, Output] = {
    output.name: output
    for output in (
        COMPONENT_RISK,
        CML_STATUS,
        *DAMAGE_OUTPUTS,
        *CONSEQUENCE_OUTPUTS,
        *PLANNING_OUTPUTS,
        *RECORD_OUTPUTS,
        *LOPA_OUTPUTS,
        *FIRE_OUTPUTS,
        *WAREHOUSE_OUTPUTS,
    )
}
STORED_TABLES = [name for name, output in OUTPUTS.items() if output.stored]
