"""Register columns for toxic, financial and environmental consequence."""

from transforms.registry.model import Column

CONSEQUENCE_COLUMNS: tuple[Column, ...] = ()
