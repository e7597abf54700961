"""Warnings about a CML whose rate or t_min follows the rules, yet may be too kind. The limits are ours."""

import polars as pl

from rbi_core.damage.compare import below
from rbi_core.dates import days_between, years_between
from rbi_core.doubts import SUSPECT
from rbi_core.thickness.last_values import HAS_UNVERIFIED_FAST_LOSS, LAST
from rbi_core.thickness.rates import rate_to_last_mm_yr
from transforms.findings.rows import all_findings, findings_for
from transforms.fleet.suspect_cells import LEAST_SHARE_OF_CODE
from transforms.registry.source import SOURCE
from transforms.thickness.losses import FROM_MM, RECENT_DAYS, TO_MM, is_beyond_scatter
from transforms.thickness.reading_findings import shown_mm

LARGEST_GAUGE_ERROR_MM = 1.0
# Another rate matters if it is this many times the governing one, and would use up the wall this soon.
TIMES_AS_FAST, SOON_YR = 2.0, 10.0
RATE, FASTER, T_MIN = pl.col("rate_mm_yr"), pl.col("faster_mm_yr"), pl.col("t_min_mm")
LIFE_YR = (pl.col("left_mm") - T_MIN) / FASTER
KEPT = ("cml_key", "component_key", "cml_id", "rate_mm_yr", "t_min_mm")


def doubtful_cmls(
    cmls: pl.DataFrame, losses: pl.DataFrame, rows: pl.DataFrame, components: pl.DataFrame
) -> pl.DataFrame:
    """`cmls` are those of `assess_cmls`, and `losses` has the LOSS_SCHEMA. Both point into `rows`."""

    def warn(doubted: pl.DataFrame, code: str, column: str, value: str) -> pl.DataFrame:
        placed = doubted.hstack(rows.select(*SOURCE, read_mm="thickness_mm")[doubted["row"]])
        placed = placed.with_columns(components["component_id"].gather(doubted["component_key"]))
        return findings_for(placed, "warning", code, pl.col("message"), source_column=column, value=shown_mm(value))

    return all_findings(
        [
            warn(_low_t_mins(cmls, components), SUSPECT, "t_min_mm", "t_min_mm"),
            warn(_understated_rates(cmls, losses, components), "understated_rate", "thickness_mm", "read_mm"),
            warn(_discounted_rates(cmls), SUSPECT, "gauge_error_mm", "gauge_error_mm"),
        ]
    )


def _low_t_mins(cmls: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """A CML with a thinner nominal wall of its own is another part, such as a nozzle, and needs less."""
    own = cmls.select(*KEPT, "own_t_min_mm", "cml_nominal_mm", "nominal_thickness_mm", row="last_row")
    own = own.drop_nulls("own_t_min_mm")
    own = own.hstack(components.select("code_thickness_mm", register_mm="t_min_mm")[own["component_key"]])
    is_other_part = below(pl.col("cml_nominal_mm"), LEAST_SHARE_OF_CODE * pl.col("nominal_thickness_mm"))
    message = pl.format(
        "CML {} has its own t_min of {} mm, which is used, but its component needs {} mm. Check it. "
        "If the CML is on a thinner part, give it its own nominal_thickness_mm.",
        "cml_id",
        shown_mm("t_min_mm"),
        pl.col("needed_mm").round(2),
    )
    return (
        own.with_columns(needed_mm=pl.max_horizontal("code_thickness_mm", "register_mm"))
        .filter(below(T_MIN, LEAST_SHARE_OF_CODE * pl.col("needed_mm")), ~is_other_part.fill_null(False))
        # A low t_min in the register has its own warning.
        .filter(below(T_MIN, pl.col("register_mm")).fill_null(True))
        .with_columns(message=message)
    )


def _understated_rates(cmls: pl.DataFrame, losses: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """For each CML, the other rate that would use up its wall first."""
    message = pl.format(
        "CML {} is assessed at {} mm a year, but {}. At that rate, {} mm a year, it reaches t_min {} years after its "
        "last reading. Measure it again soon{}.",
        "cml_id",
        shown_mm("rate_mm_yr"),
        "cause",
        shown_mm("faster_mm_yr"),
        LIFE_YR.round(1),
        pl.when(pl.col("point").is_not_null()).then(pl.lit(", and make that point a CML")).otherwise(pl.lit("")),
    )
    return (
        pl.concat([_diluted_losses(cmls, losses), *_displaced_rates(cmls, components)], how="diagonal")
        .filter(FASTER > TIMES_AS_FAST * RATE, LIFE_YR.is_between(0, SOON_YR, closed="none"))
        .sort("cml_key", LIFE_YR, "cause")
        .unique("cml_key", keep="first", maintain_order=True)
        .with_columns(message=message)
    )


def _diluted_losses(cmls: pl.DataFrame, losses: pl.DataFrame) -> pl.DataFrame:
    known = cmls.select(*KEPT, "gauge_error_mm", is_to_verify=HAS_UNVERIFIED_FAST_LOSS)
    span_yr = years_between(pl.col("from_date"), pl.col("to_date"))
    unexplained_mm = FROM_MM - TO_MM - RATE * span_yr
    place = pl.format("its point {}", "point").fill_null("it")
    cause = pl.format(
        "{} fell from {} to {} mm between {} and {}",
        place,
        shown_mm("from_mm"),
        shown_mm("to_mm"),
        "from_date",
        "to_date",
    )
    return (
        losses.join(known, on="cml_key")
        .filter(is_beyond_scatter(unexplained_mm, FROM_MM), ~pl.col("is_to_verify"))
        .filter(unexplained_mm > pl.col("gauge_error_mm").clip(upper_bound=LARGEST_GAUGE_ERROR_MM))
        .select(*KEPT, "row", "point", "left_mm", faster_mm_yr=(FROM_MM - TO_MM) / span_yr, cause=cause)
    )


def _displaced_rates(cmls: pl.DataFrame, components: pl.DataFrame) -> list[pl.DataFrame]:
    """A series that is just long enough for a rate displaces those that stood in for one."""
    days = days_between(pl.col("first_date"), pl.col("last_date"))
    short = cmls.select(
        *KEPT,
        *("last_date", "last_thickness_mm", "in_service_date", "cml_nominal_mm", "renewed", "former_rate_mm_yr"),
        row="last_row",
        days=pl.when(pl.col("long_term_rate_mm_yr").is_not_null()).then(days),
    ).filter(pl.col("days") < RECENT_DAYS)
    short = short.with_columns(components["estimated_rate_mm_yr"].gather(short["component_key"]))
    has_lost = is_beyond_scatter(pl.col("cml_nominal_mm") - LAST, pl.col("cml_nominal_mm")) & ~pl.col("renewed")
    from_nominal = rate_to_last_mm_yr(pl.col("in_service_date"), pl.col("cml_nominal_mm"))
    rates = {
        "its estimated rate": pl.col("estimated_rate_mm_yr"),
        "the rate before its renewal": pl.when("renewed").then("former_rate_mm_yr"),
        "the rate from its nominal wall": pl.when(has_lost).then(from_nominal),
    }
    return [
        short.with_columns(
            left_mm=LAST, faster_mm_yr=rate, cause=pl.format(f"only {{}} days of readings displace {name}", "days")
        ).select(*KEPT, "row", "left_mm", "faster_mm_yr", "cause")
        for name, rate in rates.items()
    ]


def _discounted_rates(cmls: pl.DataFrame) -> pl.DataFrame:
    message = pl.format(
        "The setting gauge_error_mm is {} mm, far more than a gauge scatters. It rules out the short-term rate of "
        "CML {}, {} mm a year, and leaves {}. Check the setting and its unit.",
        shown_mm("gauge_error_mm"),
        "cml_id",
        shown_mm("short_term_rate_mm_yr"),
        shown_mm("rate_mm_yr"),
    )
    return (
        cmls.select(*KEPT, "gauge_error_mm", "short_term_rate_mm_yr", row="last_row")
        .filter(pl.col("gauge_error_mm") > LARGEST_GAUGE_ERROR_MM, below(RATE, pl.col("short_term_rate_mm_yr")))
        .with_columns(message=message)
    )
