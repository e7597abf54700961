"""Every input table."""

from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.inputs.damage import MANAGEMENT_AUDIT
from transforms.registry.inputs.fire import FIRE_TABLES
from transforms.registry.inputs.inspections import INSPECTIONS
from transforms.registry.inputs.lopa import LOPA_TABLES
from transforms.registry.inputs.planning import PLANNING_TABLES
from transforms.registry.inputs.thickness import CML_ALIASES, THICKNESS
from transforms.registry.model import Table

INPUT_TABLES: dict[str, Table] = {
    table.name: table
    for table in (
        COMPONENTS,
        THICKNESS,
        CML_ALIASES,
        *PLANNING_TABLES,
        INSPECTIONS,
        MANAGEMENT_AUDIT,
        *LOPA_TABLES,
        *FIRE_TABLES,
    )
}


def raw_name(table: str) -> str:
    """The asset that holds an input table as it was read."""
    return f"raw_{table}"


RAW_TABLES = {raw_name(name): table for name, table in INPUT_TABLES.items()}
