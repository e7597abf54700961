"""Where a component's management systems factor came from."""

import math

from pipelines.cli.explain.stored import Stored
from rbi_core.damage.management import management_factor
from rbi_core.workings import figure, verbatim
from transforms.settings import SiteSettings


def fms_source(stored: Stored) -> str:
    """An audit's rows are not stored, so it is known by a factor that the settings would not give."""
    site, fms, settings = stored.result["site"], stored.result["fms"], stored.basis.settings
    if site is None:
        return "the worst of any site, as its own site is not known"
    if own := _setting(settings.own_keys(site), f"[sites.{site}] of rbi.toml"):
        return verbatim(own)
    score = settings.management_score
    if not math.isclose(fms, (settings.fms or 1.0) if score is None else management_factor(score)):
        total = figure(round(500 * (1 - math.log10(fms)), 6))
        return verbatim(f"10^(1 - {total} / 500); the site's audit score, in {', '.join(stored.audit_files)}")
    source = _setting(settings, "rbi.toml") or "the default, as no setting gives fms or management_score"
    return source + (", and no audit of this site gives another" if stored.audit_files else "")


def _setting(settings: SiteSettings, place: str) -> str | None:
    if settings.management_score is not None:
        return f"10^(1 - {figure(settings.management_score)} / 500); the setting management_score in {place}"
    return None if settings.fms is None else f"the setting fms in {place}"
