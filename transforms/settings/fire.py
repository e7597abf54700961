"""The [fire] section of rbi.toml, at the top or for a site."""

from transforms.settings.base import Section


class FireSettings(Section):
    pass
