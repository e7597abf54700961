"""Fill a blank diameter, wall, volume or mass from the component's size. Tanks derive nothing."""

import polars as pl

from rbi_core.constants import Constants
from rbi_core.doubts import BAD, is_blank, is_faulty
from rbi_core.kinds import IS_TANK, KIND
from rbi_core.sizes import gas_density_kg_m3, schedule_wall_mm, shell_volume_m3
from transforms.findings.rows import all_findings, findings_for
from transforms.fleet.filling import Register, with_faults
from transforms.intake.values.pipe_sizes import outside_diameters_mm
from transforms.registry.ids import match_key
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.source import SOURCE

SIZES = [column.name for column in COMPONENTS.columns if column.only_derives]
IS_PIPE = (KIND == "pipe").fill_null(False)
IS_NO_TANK = (~IS_TANK).fill_null(False)
LACKS_WALL = IS_PIPE & is_blank("nominal_thickness_mm")
LACKS_MASS = IS_NO_TANK & is_blank("component_mass_kg")
# Where a rule reads each size, once the rules have run. Elsewhere a fault in it does no harm.
IS_NEEDED = {"schedule": LACKS_WALL, "volume_m3": LACKS_MASS, "length_m": LACKS_MASS & is_blank("volume_m3")}


def with_derived(register: Register, size_faults: pl.DataFrame, constants: Constants) -> tuple[Register, pl.DataFrame]:
    """`size_faults` are the findings about unreadable sizes. Each comes back as an error only if a rule needed it."""
    if size_faults.is_empty() and not register.rows.select(_has_a_size()).item():
        return register, all_findings([])
    fluids = constants.table("fluids").select("fluid", "molar_mass_kg_kmol", "liquid_density_kg_m3")
    looked_up = (
        register.rows.select("component_type", "fluid")
        .join(constants.table("failure_frequencies"), on="component_type", how="left", maintain_order="left")
        .join(fluids, on="fluid", how="left", maintain_order="left")
        .select("kind", pl.col("molar_mass_kg_kmol", "liquid_density_kg_m3").cast(pl.Float64))
    )
    register = Register(register.rows.hstack(looked_up), register.filled)

    outside_mm = pl.when(IS_PIPE).then(outside_diameters_mm(register.rows["pipe_size"]))
    register = _derive(register, "outside_diameter_mm", outside_mm, "its size, by ASME B36.10")
    if register.rows.select((LACKS_WALL & pl.col("schedule").is_not_null()).any()).item():
        wall_mm = pl.when(IS_PIPE).then(schedule_wall_mm(*register.rows.select("schedule", "outside_diameter_mm")))
        register = _derive(register, "nominal_thickness_mm", wall_mm, "its schedule, by ASME B36.10")
    register = _derive(register, "volume_m3", pl.when(LACKS_MASS).then(_volume_m3()), "its bore and length")
    for phase, density_kg_m3, basis in _densities():
        mass_kg = pl.when(IS_NO_TANK, stored_phase=phase).then(pl.col("volume_m3") * density_kg_m3)
        register = _derive(register, "component_mass_kg", mass_kg, basis)

    rows, findings = _with_needed_faults(register.rows, size_faults)
    return Register(rows.drop(looked_up.columns), register.filled), findings


def _has_a_size() -> pl.Expr:
    return (pl.any_horizontal(pl.col(*SIZES, "pipe_size").is_not_null()) | is_faulty(*SIZES)).any()


def _derive(register: Register, name: str, value: pl.Expr, basis: str) -> Register:
    is_possible = COMPONENTS.column(name).in_bounds(value)
    return register.fill("derived", register.rows.select(pl.when(is_possible).then(value).alias(name)), basis)


def _volume_m3() -> pl.Expr:
    by_outside_mm = pl.col("outside_diameter_mm") - 2 * pl.col("nominal_thickness_mm")
    bore_mm = pl.when(is_blank("inside_diameter_mm")).then(by_outside_mm).otherwise("inside_diameter_mm")
    return pl.when(bore_mm > 0).then(shell_volume_m3(bore_mm, pl.col("length_m"), has_heads=~IS_PIPE))


def _densities() -> list[tuple[str, pl.Expr, str]]:
    gas = gas_density_kg_m3(*map(pl.col, ("molar_mass_kg_kmol", "operating_pressure_kpag", "operating_temperature_c")))
    return [
        ("liquid", pl.col("liquid_density_kg_m3"), "its volume, full of liquid"),
        ("gas", gas, "its volume, of ideal gas at the operating pressure and temperature"),
    ]


def _with_needed_faults(rows: pl.DataFrame, size_faults: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    is_unlisted = LACKS_WALL & pl.col("schedule").is_not_null() & pl.col("outside_diameter_mm").is_not_null()
    unlisted = findings_for(
        rows.filter(is_unlisted),
        "error",
        BAD,
        pl.format(
            "ASME B36.10 has no schedule {} at an outside diameter of {} mm. Check both, or give the wall.",
            "schedule",
            pl.col("outside_diameter_mm").round(1),
        ),
        source_column="schedule",
        value=pl.col("schedule"),
    )
    needed = pl.concat(
        rows.filter(test, is_faulty(name)).select("match", "component_id", "equipment_id", *SOURCE, column=pl.lit(name))
        for name, test in IS_NEEDED.items()
    )
    unneeded = pl.concat_list(pl.when(~test).then(pl.lit(name)) for name, test in IS_NEEDED.items())
    kept = pl.col("faulty").list.set_difference(unneeded).list.sort()
    rows = rows.with_columns(faulty=pl.when(kept.list.len() > 0).then(kept))
    return with_faults(rows, {"schedule": is_unlisted}), all_findings([unlisted, *_judged(size_faults, needed)])


def _judged(size_faults: pl.DataFrame, needed: pl.DataFrame) -> list[pl.DataFrame]:
    """The cell at fault is in a row of the component, or of its equipment. If in neither, two rows disagree."""
    at_fault = pl.struct(tag=match_key(pl.col("component_id")), column=pl.col("source_column"))
    tags = [
        pl.struct(tag=match_key(pl.col(name)), column=pl.col("column")) for name in ("component_id", "equipment_id")
    ]
    is_needed = at_fault.is_in(pl.concat(needed.select(tag) for tag in tags).to_series().implode())
    unused = findings_for(
        size_faults.filter(~is_needed), "warning", "unused_value", pl.col("message") + " Nothing rests on it for now."
    )
    reported = size_faults.select(at_fault).to_series().implode()
    message = pl.format("The rows of {} differ in {}, which is needed. Mend the wrong cell.", "component_id", "column")
    conflicts = needed.filter(~pl.any_horizontal(tag.is_in(reported) for tag in tags))
    differing = findings_for(conflicts, "error", "duplicate_component", message, source_column=pl.col("column"))
    return [size_faults.filter(is_needed), unused, differing]
