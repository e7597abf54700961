"""For each component, one number for each kind of input, from which `risk_changes` tells why it moved.

They are compared across years and releases, so they rest on MD5 and plain integer arithmetic: the hash functions of
polars and DuckDB change between versions. A change to this module makes one run blame every kind of input.
"""

import hashlib
from collections.abc import Iterator, Mapping

import duckdb
import numpy as np
import polars as pl
from numpy.typing import NDArray

from transforms.settings.model import AssessmentSettings
from transforms.stages import Study

Hashes = NDArray[np.uint64]

# Where a row is kept, and what it is called, move no risk.
LABELS = ("component_id", "equipment_id", "unit", "extra", "source_file", "source_sheet", "source_row")
READING_VALUES = ("date", "thickness_mm", "status", "nominal_thickness_mm", "t_min_mm")
INSPECTION_VALUES = ("date", "mechanism", "effectiveness")
SAFETY_STUDY_CONSTANTS = ("safety/", "fire/")


def component_fingerprints(tables: Mapping[str, pl.DataFrame], study: Study) -> pl.DataFrame:
    """In the order of `component_risk`. A component with no input of a kind has 0."""
    components = tables["component_risk"]
    ids = components["component_id"].cast(pl.String)
    inspections = tables["inspection_history"].filter("in_period")
    register = _with_group_mass(tables["register"])
    return pl.DataFrame(
        {
            "readings_fingerprint": _readings(tables["cml_names"], tables["reading_values"], ids),
            "inspections_fingerprint": _summed(
                _places(inspections, ids), hash_rows(inspections.select(INSPECTION_VALUES)), len(ids)
            ),
            "register_fingerprint": _summed(_places(register, ids), hash_rows(register.drop(LABELS)), len(ids)),
            "settings_fingerprint": _settings(components, study),
        }
    )


def hash_rows(rows: pl.DataFrame) -> Hashes:
    """Blank cells count for nothing, so a column added by a later release leaves the hashes as they were."""
    filled = [column for column in rows if column.null_count() < rows.height]
    total = np.zeros(rows.height, np.uint64)
    for column, bits in zip(filled, _bits([column.drop_nulls() for column in filled]), strict=True):
        hashes = _mixed(bits ^ np.uint64(_md5(column.name)))
        total[column.is_not_null().arg_true().to_numpy() if column.has_nulls() else slice(None)] += hashes
    return _mixed(total)


def _readings(cmls: pl.DataFrame, values: pl.DataFrame, ids: pl.Series) -> Hashes:
    used = values.select("cml_key", *READING_VALUES).filter(values["used"])
    cml_keys = cmls["cml_key"].to_numpy()
    cml_of_key = np.zeros(cml_keys.max(initial=0) + 1, np.uint32)
    cml_of_key[cml_keys] = np.arange(cmls.height)
    cml = cml_of_key[used["cml_key"].to_numpy()]
    cml_hashes = hash_rows(cmls.select("cml_id"))
    return _summed(_places(cmls, ids).gather(cml), _mixed(hash_rows(used.drop("cml_key")) + cml_hashes[cml]), len(ids))


def _with_group_mass(register: pl.DataFrame) -> pl.DataFrame:
    """A change to one member of an inventory group moves the others."""
    group = [pl.col(name).cast(pl.String).str.to_lowercase() for name in ("site", "inventory_group")]
    shares_inventory = pl.col("inventory_group").is_not_null() & pl.col("inventory_mass_kg").is_null()
    mass_kg = pl.col("component_mass_kg").sum().over(group).round(3)
    return register.with_columns(group_mass_kg=pl.when(shares_inventory).then(mass_kg))


def _settings(components: pl.DataFrame, study: Study) -> Hashes:
    overrides = "".join(
        name + table.write_csv()
        for name, table in sorted(study.constants.tables.items())
        if not name.startswith(SAFETY_STUDY_CONSTANTS)
    )
    keys = set(AssessmentSettings.model_fields) - {"fms", "management_score"}
    sites = components["site"].cast(pl.String).fill_null("")
    by_site = {
        site: str(_md5(study.settings.for_site(site).model_dump_json(include=keys, exclude_defaults=True) + overrides))
        for site in sites.unique()
    }
    # The factor itself stands for its keys, since the audit table can set it too.
    return hash_rows(components.select("fms", keys=sites.replace(by_site)))


def _places(rows: pl.DataFrame, ids: pl.Series) -> pl.Series:
    """Each row's component, as its position in `ids`; null if it is not there."""
    places = ids.to_frame().with_row_index("place")
    owners = rows.select(pl.col("component_id").cast(pl.String))
    return owners.join(places, on="component_id", how="left", maintain_order="left")["place"]


def _summed(places: pl.Series, hashes: Hashes, components: int) -> Hashes:
    """Neither the order of the rows nor a repeated one changes the sum."""
    rows = pl.DataFrame({"place": places, "hash": hashes}).drop_nulls()
    sums = rows.group_by("place").agg(pl.col("hash").unique().sum())
    total = np.zeros(components, np.uint64)
    total[sums["place"].to_numpy()] = sums["hash"].to_numpy()
    return total


def _bits(columns: list[pl.Series]) -> Iterator[Hashes]:
    """64 bits for each value: a number's own, or the start of a text's MD5, whatever its letter case."""
    columns = [c.list.sort().cast(pl.List(pl.String)).list.join(";") if c.dtype == pl.List else c for c in columns]
    distinct = {c.name: c.unique() for c in columns if c.dtype in (pl.String, pl.Categorical, pl.Enum)}
    hashes = _text_hashes([texts.cast(pl.String) for texts in distinct.values()])
    for column in columns:
        if column.name in distinct:
            yield column.replace_strict(distinct[column.name], next(hashes)).to_numpy()
        elif column.dtype.is_float():
            yield (column.round(9).to_numpy() + 0.0).view(np.uint64)  # Adding 0 turns -0 into 0.
        else:
            yield column.to_physical().cast(pl.Int64).to_numpy().view(np.uint64)


def _text_hashes(parts: list[pl.Series]) -> Iterator[pl.Series]:
    """polars has no MD5, so DuckDB hashes the texts, all in one query."""
    with duckdb.default_connection().cursor() as connection:
        texts = connection.from_arrow(pl.concat(parts).to_frame("text").to_arrow())
        hashes = texts.select("md5_number_lower(lower(text))").pl().to_series()
    for part in parts:
        yield hashes.head(len(part))
        hashes = hashes.slice(len(part))


def _md5(text: str) -> int:
    return int.from_bytes(hashlib.md5(text.encode(), usedforsecurity=False).digest()[:8])


def _mixed(bits: Hashes) -> Hashes:
    """SplitMix64's finaliser, in place: each input bit reaches every output bit."""
    bits ^= bits >> np.uint64(30)
    bits *= np.uint64(0xBF58476D1CE4E5B9)
    bits ^= bits >> np.uint64(27)
    bits *= np.uint64(0x94D049BB133111EB)
    bits ^= bits >> np.uint64(31)
    return bits
