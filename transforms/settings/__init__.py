"""rbi.toml: its keys, and reading it."""

from transforms.settings.load import SETTINGS_FILE, load_settings, parse_settings
from transforms.settings.model import Settings, SiteSettings

__all__ = ["SETTINGS_FILE", "Settings", "SiteSettings", "load_settings", "parse_settings"]
