"""For each component, one number for each kind of input, from which `risk_changes` tells why it moved.

The same input must give the same numbers in every release. Those of readings, inspections and the register are tasks
that see no date, so a new day hashes none of them again.
"""

from collections.abc import Iterator

import numpy as np
import polars as pl

from pipelines.warehouse.hashing import Hashes, hash_rows, md5_of, mixed
from rbi_core.constants import Constants
from transforms.registry.inputs.components import COMPONENTS
from transforms.settings.model import AssessmentSettings, Settings

READING_VALUES = ("date", "thickness_mm", "status", "nominal_thickness_mm", "t_min_mm")
INSPECTION_VALUES = ("date", "mechanism", "effectiveness", "cracks_left", "credited_grade")
# What a row is called moves no risk. A column that only fills others counts through them.
LABELS = ("component_id", "equipment_id", "unit")
REGISTER_COLUMNS = [column for column in COMPONENTS.columns if column.name not in LABELS and not column.only_derives]
REGISTER_VALUES = (*(column.name for column in REGISTER_COLUMNS), "faulty")
GROUP_COLUMNS = ("site", "inventory_group", "inventory_mass_kg", "component_mass_kg")
# The first release hashed these columns' defaults. Never add to them: in any other column, the default counts as blank.
HASHED_DEFAULTS = frozenset(
    """site geometry piping_class detection isolation mitigation rate_confidence thinning_type injection_point deadleg
    coating_quality water_pooling soil_interface pwht online_monitoring corrosion_service tank_welded api653_maintained
    release_barrier lining_monitored chloride_free_insulation heat_traced steamed_out cyanides seamless
    hydrogen_monitoring downtime_protection proven_service fatigue_fix poor_supports outage_multiplier""".split()  # noqa: SIM905
)
SAFETY_STUDY_CONSTANTS = ("safety/", "fire/")


def fingerprint_readings(cmls: pl.DataFrame, readings: pl.DataFrame) -> dict[str, pl.DataFrame]:
    used = readings.select("cml_key", *READING_VALUES).filter(readings["used"])
    keys = cmls["cml_key"].to_numpy()
    least = keys.min() if len(keys) else 0
    cml_of_key = np.zeros((keys - least).max(initial=0) + 1, np.uint32)
    cml_of_key[keys - least] = np.arange(cmls.height)
    cml = cml_of_key[used["cml_key"].to_numpy() - least]
    hashes = mixed(hash_rows(used.drop("cml_key")) + hash_rows(cmls.select("cml_id"))[cml])
    return _by_component(cmls, hashes, cml)


def fingerprint_inspections(inspections: pl.DataFrame) -> dict[str, pl.DataFrame]:
    # Cracks count even where the in-service date is missing. A no is blank, as it was in the first release.
    counted = inspections.filter(pl.col("in_period") | pl.col("cracks_left"))
    values = counted.with_columns(
        cracks_left=pl.when("cracks_left").then("in_period"),
        # The method and coverage count only where they overrule the recorded grade.
        credited_grade=pl.when(pl.col("credited_grade") != pl.col("effectiveness")).then("credited_grade"),
    )
    return _by_component(counted, hash_rows(values.select(INSPECTION_VALUES)))


def weigh_groups(registers: list[pl.DataFrame]) -> Iterator[tuple[str, pl.DataFrame]]:
    """A frame for each shard. A change to one member of an inventory group moves the others, in whichever shard."""
    group = [pl.col(name).cast(pl.String).str.to_lowercase() for name in ("site", "inventory_group")]
    shares_inventory = pl.col("inventory_group").is_not_null() & pl.col("inventory_mass_kg").is_null()
    mass_kg = pl.col("component_mass_kg").sum().over(group).round(3)
    masses = pl.concat(registers).select(group_mass_kg=pl.when(shares_inventory).then(mass_kg))
    for register in registers:
        yield "group_masses", masses.head(register.height)
        masses = masses.slice(register.height)


def fingerprint_register(register: pl.DataFrame, group_masses: pl.DataFrame) -> dict[str, pl.DataFrame]:
    values = register.select(REGISTER_VALUES).with_columns(
        pl.when(pl.col(column.name) != column.default).then(column.name)
        for column in REGISTER_COLUMNS
        if column.default is not None and column.name not in HASHED_DEFAULTS
    )
    return _by_component(register, hash_rows(values.hstack(group_masses)))


def settings_fingerprints(components: pl.DataFrame, settings: Settings, constants: Constants) -> Hashes:
    overrides = "".join(
        name + table.write_csv()
        for name, table in sorted(constants.tables.items())
        if not name.startswith(SAFETY_STUDY_CONSTANTS)
    )
    keys = set(AssessmentSettings.model_fields) - {"fms", "management_score"}
    sites = components["site"].cast(pl.String).fill_null("")
    by_site = {
        site: str(md5_of(settings.for_site(site).model_dump_json(include=keys, exclude_defaults=True) + overrides))
        for site in sites.unique()
    }
    # The factor itself stands for its keys, since the audit table can set it too.
    return hash_rows(components.select("fms", keys=sites.replace(by_site)))


def _by_component(
    owners: pl.DataFrame, hashes: Hashes, owner_rows: np.ndarray | None = None
) -> dict[str, pl.DataFrame]:
    """Sum each component's hashes. Neither their order nor a repeated one changes the sum.

    `owner_rows` gives each hash's row in `owners`, if they are not row for row.
    """
    named = owners.select(pl.col("component_id").cast(pl.String))
    components = named.unique(maintain_order=True).with_row_index("place")
    places = named.join(components, on="component_id", how="left", maintain_order="left")["place"]
    rows = pl.DataFrame({"place": places if owner_rows is None else places.gather(owner_rows), "hash": hashes})
    sums = rows.drop_nulls().group_by("place").agg(fingerprint=pl.col("hash").unique().sum())
    return {"fingerprints": components.join(sums, on="place", maintain_order="left").drop("place")}
