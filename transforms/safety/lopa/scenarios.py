"""Scenario rows: their severities, targets and initiating frequencies."""

import polars as pl

from rbi_core.links import ComponentLinks
from rbi_core.safety.limits import rounded
from rbi_core.safety.lopa import rate_from_mttf_per_yr, yearly_probability
from rbi_core.safety.ranking import tolerable_per_yr
from transforms.registry.inputs.lopa import LOPA, SEVERITIES
from transforms.safety.doubtful_links import LINK_DOUBT
from transforms.safety.lopa.levels import LEVELS, UNREAD, is_filled, largest_severity, read_levels
from transforms.safety.rows import (
    IS_SOUND,
    Check,
    Log,
    distinct,
    figure,
    is_given,
    key_of,
    left_join,
    repeated_id,
    with_reason,
)
from transforms.settings import Settings
from transforms.settings.lopa import LopaSettings

BASES = {"frequency_per_yr": "given", "mttf_h": "mttf", "component_id": "component"}


def read_scenarios(
    rows: pl.DataFrame, hazop: pl.DataFrame, rates: pl.DataFrame, links: ComponentLinks, settings: Settings, log: Log
) -> pl.DataFrame:
    """Every distinct row, even with no id or a repeated one, since each such row spoils its group."""
    rows, unreadable = read_levels(rows, settings.hazop)
    rows = distinct(rows, LOPA, also=[UNREAD]).with_columns(
        scenario_key=key_of("scenario_id"),
        hazop_key=key_of("hazop_id"),
        sif_key=key_of("sif_id"),
        tag_key=key_of("cause_tag"),
        component_match=key_of("component_id"),
    )
    rows = log.reject(rows, "scenario_id", *unreadable, repeated_id("scenario_id", "scenario_key"))
    rows = _with_severity(rows, hazop, log)
    rows = _with_frequency(rows, rates, links, settings.lopa, log)
    if "target_per_yr" not in settings.lopa.model_fields_set:
        message = "The built-in target for its severity was used. Give target_per_yr, here or under [lopa] in rbi.toml."
        is_assumed = IS_SOUND & pl.col("target_per_yr").is_null()
        log.warn(rows, "scenario_id", Check("assumed_value", "target_per_yr", is_assumed, message))
    by_severity = tolerable_per_yr(pl.col("severity"), settings.lopa.target_per_yr)
    return rows.with_columns(target_per_yr=pl.coalesce("target_per_yr", by_severity))


def _with_severity(rows: pl.DataFrame, hazop: pl.DataFrame, log: Log) -> pl.DataFrame:
    ranked = hazop.select(
        "hazop_key", pl.col(LEVELS).name.prefix("hazop_"), known_hazop_id="hazop_id", hazop_largest=largest_severity()
    )
    rows = left_join(rows, ranked, "hazop_key").with_columns(has_own_severity=is_filled(*SEVERITIES))
    rows = rows.with_columns(
        *(pl.when("has_own_severity").then(name).otherwise(f"hazop_{name}").alias(name) for name in SEVERITIES),
        likelihood=pl.coalesce("likelihood", "hazop_likelihood"),
        hazop_id=pl.coalesce("known_hazop_id", "hazop_id"),
    ).with_columns(severity=largest_severity())

    severity, hazop_id = pl.col("severity"), pl.col("hazop_id")
    none_to_take = pl.format(", and HAZOP row {} gives none", hazop_id).fill_null("")
    no_severity = pl.format("It has no severity{}. Fill in one of the five severity columns.", none_to_take)
    unknown = pl.format("The hazop table has no row {}. Mend the hazop_id, or add that row.", hazop_id)
    understated = pl.format(
        "Its severity, {}, is below the {} of HAZOP row {}, and was used. Make them agree, or leave this one blank.",
        figure(severity),
        figure("hazop_largest"),
        hazop_id,
    )
    is_unknown = hazop_id.is_not_null() & pl.col("known_hazop_id").is_null()
    is_understated = rounded(severity) < rounded(pl.col("hazop_largest"))
    log.warn(
        rows,
        "scenario_id",
        Check("unknown_reference", "hazop_id", is_unknown, unknown, hazop_id),
        Check("severity_below_hazop", "severity", is_understated, understated, figure(severity)),
        _doubtful_modifier(),
    )
    has_none = severity.is_null() & ~pl.col("has_own_severity")
    return log.reject(rows, "scenario_id", Check("missing_value", "severity", has_none, no_severity))


def _doubtful_modifier() -> Check:
    by_occupancy, by_fatality = (rounded(pl.col(f"{name}_probability")) < 1 for name in ("occupancy", "fatality"))
    column = pl.when(by_occupancy).then(pl.lit("occupancy_probability")).otherwise(pl.lit("fatality_probability"))
    value = pl.when(by_occupancy).then("occupancy_probability").otherwise("fatality_probability")
    message = pl.format(
        "{} lowers the frequency, but the worst harm (severity {}) is not to people ({}), and happens with nobody "
        "there. It was used. Leave it blank, or give the harm to people a scenario of its own.",
        column,
        figure("severity"),
        figure("severity_people"),
    )
    spares_people = rounded(pl.col("severity_people")) < rounded(pl.col("severity"))
    return Check("doubtful_modifier", column, (by_occupancy | by_fatality) & spares_people, message, figure(value))


def _with_frequency(
    rows: pl.DataFrame, rates: pl.DataFrame, links: ComponentLinks, keys: LopaSettings, log: Log
) -> pl.DataFrame:
    histories = rates.select("tag_key", "mean_rate_per_yr", history_per_yr="rate_per_yr", history_status="status")
    components = links.components.select(
        "pof_per_yr", link_doubt=LINK_DOUBT, component_match=key_of("component_id"), known_component_id="component_id"
    )
    stated_basis = (pl.when(is_given(column)).then(pl.lit(basis)) for column, basis in BASES.items())
    rows = left_join(left_join(rows, histories, "tag_key"), components, "component_match").with_columns(
        component_id=pl.coalesce("known_component_id", "component_id"),
        frequency_basis=pl.coalesce(*stated_basis, pl.lit("history")),
        stated_per_yr=pl.coalesce("frequency_per_yr", rate_from_mttf_per_yr(pl.col("mttf_h"))),
    )
    rows = log.reject(rows, "scenario_id", *_source_checks())
    log.warn(rows, "scenario_id", _below_history(), _doubtful_component())

    basis = pl.col("frequency_basis")
    rate = pl.coalesce("stated_per_yr", "history_per_yr")
    initiating = (
        pl.when(basis == "component")
        .then("pof_per_yr")
        .when(basis == "given")
        .then("frequency_per_yr")
        .otherwise(yearly_probability(rate) if keys.frequency_convention == "probability" else rate)
    )
    no_pof = pl.format("Component {} has no POF: see its reason in component_risk.", "component_id")
    no_rate = pl.format("Tag {} has no failure rate: see its reason in failure_rates.", "cause_tag")
    return with_reason(
        rows.with_columns(initiating_per_yr=initiating),
        IS_SOUND & pl.col("initiating_per_yr").is_null(),
        pl.when(basis == "component").then(no_pof).otherwise(no_rate),
    )


def _source_checks() -> list[Check]:
    given = [pl.when(is_given(column)).then(pl.lit(column)) for column in BASES]
    count = pl.sum_horizontal(map(is_given, BASES))
    several = pl.format(
        "It has more than one source of frequency: {}. Keep one.",
        pl.concat_str(given, separator=", ", ignore_nulls=True),
    )
    no_source = pl.format(
        "It has no source of frequency. Give frequency_per_yr, mttf_h or component_id, or {} in the failures table.",
        pl.format("a history for cause_tag {}", "cause_tag").fill_null("a cause_tag with a history"),
    )
    component = pl.col("component_id")
    is_unknown = component.is_not_null() & pl.col("known_component_id").is_null()
    unknown = pl.format("There is no component {}. Mend the component_id, or add it to the register.", component)
    return [
        Check("bad_value", pl.coalesce(given), count > 1, several),
        Check("missing_value", "frequency_per_yr", (count == 0) & pl.col("history_status").is_null(), no_source),
        Check("unknown_reference", "component_id", is_unknown, unknown, component),
    ]


def _doubtful_component() -> Check:
    message = pl.format(
        "Its frequency is the POF of {}, which {}, so it may be too low. Settle that first.",
        "component_id",
        "link_doubt",
    )
    applies = IS_SOUND & pl.col("pof_per_yr").is_not_null() & pl.col("link_doubt").is_not_null()
    return Check("doubtful_frequency", "component_id", applies, message, pl.col("component_id"))


def _below_history() -> Check:
    column = pl.when(pl.col("frequency_basis") == "given").then(pl.lit("frequency_per_yr")).otherwise(pl.lit("mttf_h"))
    message = pl.format(
        "Its rate, {} per year, is below the {} in the history of {}, and was used. Leave {} blank to use the history.",
        figure("stated_per_yr"),
        figure("mean_rate_per_yr"),
        "cause_tag",
        column,
    )
    is_below = IS_SOUND & (rounded(pl.col("stated_per_yr")) < rounded(pl.col("mean_rate_per_yr")))
    return Check(
        "frequency_below_history", column, is_below, message, figure(pl.coalesce("frequency_per_yr", "mttf_h"))
    )
