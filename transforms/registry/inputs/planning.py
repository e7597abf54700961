"""What inspections cost."""

from transforms.registry.model import Table

PLANNING_TABLES: tuple[Table, ...] = ()
