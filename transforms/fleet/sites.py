"""A mistyped site, in the register or in rbi.toml, would leave components on the top-level settings without a word."""

import polars as pl

from rbi_core.doubts import ASSUMED, Doubt
from transforms.findings.results import FOUND
from transforms.findings.rows import findings_for
from transforms.fleet.filling import register_doubts
from transforms.registry.ids import match_key
from transforms.settings import SETTINGS_FILE, Settings


def sites_without_section(places: pl.DataFrame, settings: Settings) -> pl.DataFrame:
    """`places` has each component's `match` and `site`."""
    sections = {name.strip().lower() for name in settings.sites}
    lacking = [
        site for site in places["site"].drop_nulls().unique() if sections and site.strip().lower() not in sections
    ]
    message = pl.format(
        "Other sites have a section in {}, but {} has none, so it takes the top-level settings. "
        "Check its spelling, or add a section for it, which may be empty.",
        pl.lit(SETTINGS_FILE),
        "site",
    )
    is_lacking = pl.col("site").is_in(pl.Series(lacking, dtype=pl.String).implode())
    return register_doubts(places, [Doubt(ASSUMED, "site", is_lacking, message)])


def sections_without_site(sites: list[pl.DataFrame], settings: Settings) -> dict[str, pl.DataFrame]:
    """A task. `sites` are the site columns of the tables that have one."""
    in_use = pl.concat(rows.select(match_key(pl.col("site").unique())) for rows in sites).to_series()
    sections = pl.DataFrame({"value": list(settings.sites)}, schema={"value": pl.String})
    message = pl.format("No row is on site {}, so its settings are not used. Spell it as the register does.", "value")
    unused = sections.filter(~match_key(pl.col("value")).is_in(in_use.implode()))
    return {FOUND: findings_for(unused, "warning", "unknown_reference", message, source_file=SETTINGS_FILE)}
