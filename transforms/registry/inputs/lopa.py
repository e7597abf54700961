"""The HAZOP, LOPA and SIF tables."""

from transforms.registry.model import Table

LOPA_TABLES: tuple[Table, ...] = ()
