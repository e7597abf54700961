"""The [hazop] and [lopa] sections of rbi.toml."""

from transforms.settings.base import Section


class HazopSettings(Section):
    pass


class LopaSettings(Section):
    pass
