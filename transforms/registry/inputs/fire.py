"""The fire and explosion tables."""

from transforms.registry.model import Table

FIRE_TABLES: tuple[Table, ...] = ()
