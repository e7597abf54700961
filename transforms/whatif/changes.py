"""Apply a what-if's changes to the tables and settings that were read."""

import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from transforms.findings.refusal import Refusal, nearest
from transforms.registry.inputs.components import COMPONENTS
from transforms.settings import SETTINGS_FILE, parse_settings
from transforms.settings.basis import DatedBasis
from transforms.settings.model import MANAGEMENT_KEYS, AssessmentSettings, SiteSettings
from transforms.whatif.choice import MATCH, is_among
from transforms.whatif.typed import read_typed

ANY_ID = {"component_id": "V-1"}


@dataclass(frozen=True)
class Inspection:
    """As typed. Without a grade, it names records to leave out: those of its date, or all of its mechanism."""

    mechanism: str
    grade: str | None = None
    date: str | None = None


@dataclass(frozen=True)
class Changes:
    """`cells` maps a header, in any unit, to its new text; a blank text empties the cell."""

    cells: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    inspections: Sequence[Inspection] = ()


def changed_register(
    register: pl.DataFrame, ids: pl.Series, cells: Mapping[str, str], basis: DatedBasis
) -> tuple[pl.DataFrame, dict[str, object]]:
    """The register, and the new value of each changed column, in SI."""
    values: dict[str, object] = {}
    is_chosen = is_among(MATCH, ids)
    for header, text in cells.items():
        said = f"--set {header}={text}"
        row, columns = read_typed("components", {**ANY_ID, header: text}, basis, said)
        column = columns[header]
        if column == "component_id":
            raise Refusal(f"{said}: a component's id cannot be changed. Choose components with --component.")
        if column in values:
            raise Refusal(f"{said}: {column} is set twice. Give it once.")
        values[column] = row[column].item()
        still_faulty = pl.col("faulty").list.set_difference([column])
        register = register.with_columns(
            pl.when(is_chosen).then(pl.lit(row[column]).first()).otherwise(column).alias(column),
            faulty=pl.when(~is_chosen).then("faulty").when(still_faulty.list.len() > 0).then(still_faulty),
        )
    return register, values


def changed_inspections(
    records: pl.DataFrame, ids: pl.Series, inspections: Sequence[Inspection], basis: DatedBasis
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The records, and the `match` and `date` of each added thinning inspection, which would take readings."""
    surveys = [pl.DataFrame(schema={"match": pl.String, "date": pl.Date})]
    for inspection in sorted(inspections, key=lambda inspection: inspection.grade is not None):
        said = f"--inspect {inspection.mechanism}" if inspection.grade else f"--drop-inspection {inspection.mechanism}"
        cells = {
            "mechanism": inspection.mechanism,
            "date": inspection.date or basis.as_of.isoformat(),
            "effectiveness": inspection.grade or "E",
        }
        row, _ = read_typed("inspections", ANY_ID | cells, basis, said)
        day = row["date"].item()
        named = is_among(MATCH, ids) & pl.col("mechanism").eq_missing(row["mechanism"].item())
        if inspection.grade or inspection.date:
            named &= pl.col("date").eq_missing(day)
        if inspection.grade is None:
            if records.filter(named).is_empty():
                raise Refusal(f"{said}: the chosen components have no such record. `inspection_history` lists theirs.")
            records = records.filter(~named)
        elif day > basis.as_of:
            raise Refusal(f"{said}: {day} is after the as-of date, so it would earn nothing. Add --as-of {day}.")
        else:
            # It replaces a record of the same day, as the lower of the two grades would count otherwise.
            added = ids.to_frame("component_id").join(row.drop("component_id"), how="cross")
            records = pl.concat([records.filter(~named), added.select(records.columns)])
            surveys.append(added.filter(mechanism="thinning").select(match=MATCH, date="date"))
    return records, pl.concat(surveys)


def changed_basis(basis: DatedBasis, texts: Mapping[str, str], sites: Sequence[str]) -> DatedBasis:
    """Give the keys to each site's own section, which beats both the top of the file and an audit."""
    if not texts:
        return basis
    keys = _parsed_keys(texts, basis)
    if keys.keys() & set(MANAGEMENT_KEYS):
        keys = dict.fromkeys(MANAGEMENT_KEYS) | keys
    sections: dict[str, SiteSettings] = {
        site.strip().lower(): basis.settings.own_keys(site).model_copy(update=keys) for site in sites
    }
    return replace(basis, settings=basis.settings.model_copy(update={"sites": sections}))


def _parsed_keys(texts: Mapping[str, str], basis: DatedBasis) -> dict[str, Any]:
    known = AssessmentSettings.model_fields
    if unknown := [key for key in texts if key not in known]:
        raise Refusal(
            *(
                f"--setting {key}: the assessment has no such key. The nearest is {nearest(key, known, 0)}."
                for key in unknown
            )
        )
    try:
        settings = parse_settings({key: _toml_value(text) for key, text in texts.items()})
    except Refusal as refusal:
        raise Refusal(*(text.replace(f"{SETTINGS_FILE}:", "--setting", 1) for text in refusal.messages)) from None
    soils = COMPONENTS.column("soil_type").codes(basis.constants)
    if settings.soil_type not in (None, *soils):
        raise Refusal(f"--setting soil_type={settings.soil_type}: it must be one of {', '.join(soils)}.")
    return {key: getattr(settings, key) for key in texts}


def _toml_value(text: str) -> Any:
    """As rbi.toml would read it, but text needs no quotes, and a blank clears an optional key."""
    try:
        return tomllib.loads(f"value = {text}")["value"]
    except tomllib.TOMLDecodeError:
        return text or None
