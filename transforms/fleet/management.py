"""Each site's management systems factor, from the settings and the audit."""

import polars as pl

from rbi_core.damage.grading import plain_code
from rbi_core.damage.management import management_factor
from rbi_core.dates import TOLERANCE
from rbi_core.doubts import ASSUMED, BAD
from transforms.findings.refusal import nearest
from transforms.findings.rows import all_findings, findings_for
from transforms.registry.ids import match_key, match_text
from transforms.registry.source import SHEET, SOURCE
from transforms.settings import SiteSettings
from transforms.settings.basis import Basis


def site_fms(audit_rows: pl.DataFrame, sites: list[str], basis: Basis) -> tuple[dict[str, float], pl.DataFrame]:
    """A site's own setting wins over its audit, and the audit over the top-level setting. With none of them it is 1."""
    fms = {site: _from_settings(basis.settings.for_site(site)) or 1.0 for site in sites}
    if audit_rows.is_empty():
        return fms, all_findings([])
    sections = basis.constants.table("damage/management_audit").select("number", "max_score", name="section")
    rows = _with_sections(audit_rows, sections).with_columns(site_key=match_key(pl.col("site"))).sort(SOURCE)
    is_unknown, is_too_high = (
        pl.col("name").is_null() & pl.col("section").is_not_null(),
        pl.col("score") > pl.col("max_score") + TOLERANCE,
    )
    findings = [_unknown_sections(rows.filter(is_unknown), sections), _scores_too_high(rows.filter(is_too_high))]

    site_keys = {site: match_text(site) for site in sites}
    for (site_key,), audit in rows.drop_nulls("site_key").group_by("site_key", maintain_order=True):
        audited = [site for site in sites if site_keys[site] == site_key]
        if not audited:
            findings.append(_unknown_site(audit, sites))
        elif _from_settings(basis.settings.own_keys(audited[0])) is None:
            scores = (
                audit.filter(~is_too_high).drop_nulls("name").group_by("name").agg(pl.col("score").min()).sort("name")
            )
            fms |= dict.fromkeys(audited, management_factor(float(scores["score"].sum())))
            findings.append(_missing_sections(audit, sections.join(scores, on="name", how="anti").sort("number")))
    return fms, all_findings(findings)


def _from_settings(settings: SiteSettings) -> float | None:
    return settings.fms if settings.management_score is None else management_factor(settings.management_score)


def _with_sections(audit_rows: pl.DataFrame, sections: pl.DataFrame) -> pl.DataFrame:
    def spelling(text: pl.Expr) -> pl.Expr:
        number = text.str.strip_chars().cast(pl.Float64, strict=False)
        return pl.coalesce(number.cast(pl.String), plain_code(text).str.replace_all("_", ""))

    spellings = pl.concat(
        sections.with_columns(spelling=spelling(pl.col(column).cast(pl.String))) for column in ("number", "name")
    )
    spelt = audit_rows.with_columns(spelling=spelling(pl.col("section")))
    return spelt.join(spellings.unique("spelling", keep="first"), on="spelling", how="left")


def _unknown_sections(rows: pl.DataFrame, sections: pl.DataFrame) -> pl.DataFrame:
    listed = ", ".join(f"{number} {name}" for number, name in sections.select("number", "name").iter_rows())
    remedy = f"' is not a section of the audit, so the row is set aside. Give one of these numbers or names: {listed}."
    message = pl.concat_str(pl.lit("'"), "section", pl.lit(remedy))
    return findings_for(rows, "error", BAD, message, source_column="section", value=pl.col("section"))


def _scores_too_high(rows: pl.DataFrame) -> pl.DataFrame:
    message = pl.format(
        "The section {} has at most {} points, so this score is set aside. Give the points, not a percentage.",
        "name",
        "max_score",
    )
    score = pl.col("score").cast(pl.String).str.strip_suffix(".0")
    return findings_for(rows, "error", BAD, message, source_column="score", value=score)


def _missing_sections(audit: pl.DataFrame, missing: pl.DataFrame) -> pl.DataFrame:
    rows = audit.head(1).select("site", *SHEET).join(missing, how="cross")
    message = pl.format(
        "The audit of site {} has no usable score for section {} ({}), so it scores 0. Add its score.",
        "site",
        "number",
        "name",
    )
    return findings_for(rows, "warning", ASSUMED, message, source_column="section", value=pl.col("name"))


def _unknown_site(audit: pl.DataFrame, sites: list[str]) -> pl.DataFrame:
    site = audit["site"][0]
    closest = nearest(site, sites, cutoff=0)
    hint = f" The nearest site in the register is {closest}." if closest else ""
    message = f"No component is on site {site}, so its audit is not used. Give the site as the register does.{hint}"
    return findings_for(audit.head(1), "warning", "unknown_reference", message, source_column="site", value=site)
