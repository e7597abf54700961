"""The register: one row per component."""

import polars as pl

from rbi_core.sizes import SCHEDULES
from rbi_core.thickness.required import GEOMETRIES
from rbi_core.units import ABSOLUTE_ZERO_C, FULL_VACUUM_KPAG
from transforms.registry.inputs.consequence import CONSEQUENCE_COLUMNS, LARGEST
from transforms.registry.inputs.damage import DAMAGE_COLUMNS
from transforms.registry.inputs.fluids import FLUID_SPELLINGS
from transforms.registry.model import Column, Table

PHASE_SPELLINGS = {
    **dict.fromkeys(("vapor", "vapour"), "gas"),
    **dict.fromkeys(("liq", "liquido", "cair", "flüssig"), "liquid"),
}

IDENTITY = (
    Column("component_id", "id", "The component's id, unique in the fleet", required=True),
    Column("equipment_id", "id", "The vessel, line or tank that it is part of", when_blank="the component's id"),
    Column("unit", "id", "The process unit, for roll-ups"),
    Column("site", "id", "The site, for roll-ups and for settings of its own", default="default"),
    Column(
        "component_type",
        "code",
        "The API 581 component type",
        required=True,
        choices_from=("failure_frequencies", "component_type"),
    ),
    Column("geometry", "code", "The shape, for a vessel's t_min", default="cylinder", choices=GEOMETRIES),
    Column("in_service_date", "date", "First service. A replaced component gets a new one", required=True),
)

DESIGN = (
    Column("nominal_thickness_mm", "number", "The wall as built", required=True, above=0, at_most=1000),
    Column("corrosion_allowance_mm", "number", "The wall that the design lets corrode", at_least=0, at_most=1000),
    Column("inside_diameter_mm", "number", "Give this or the outside diameter", above=0, at_most=300_000),
    Column("outside_diameter_mm", "number", "Give this or the inside diameter", above=0, at_most=300_000),
    Column("design_pressure_kpag", "number", "With any static head. 0 or less counts as blank", at_most=LARGEST),
    Column("design_temperature_c", "number", "The design temperature", above=ABSOLUTE_ZERO_C, at_most=2000),
    Column("material", "text", "The specification, such as A516-70. It fills blank strengths for common steels"),
    Column("yield_strength_mpa", "number", "Minimum yield", when_blank="from `material`", above=0, at_most=3000),
    Column("tensile_strength_mpa", "number", "Minimum tensile", when_blank="from `material`", above=0, at_most=3000),
    Column(
        "allowable_stress_mpa",
        "number",
        "Allowable stress at the design temperature",
        when_blank="from the strengths, up to 260 C",
        above=0,
        at_most=3000,
    ),
    Column(
        "joint_efficiency",
        "number",
        "Weld joint efficiency, as a fraction",
        when_blank="1 for pipe, else 0.7; with a warning if it sets t_min",
        above=0,
        at_most=1,
    ),
    Column("t_min_mm", "number", "The least wall allowed", when_blank="calculated", above=0, at_most=1000),
    Column(
        "structural_t_min_mm",
        "number",
        "The least wall that carries the component's own loads",
        when_blank="by type and size",
        above=0,
        at_most=1000,
    ),
    Column("fill_height_m", "number", "Tanks: the highest liquid level above this part's bottom", above=0, at_most=100),
    Column("specific_gravity", "number", "Tank course: of the contents, for t_min", above=0, at_most=20),
    Column("piping_class", "integer", "The API 570 class", default=1, at_least=1, at_most=4),
)

SERVICE = (
    Column(
        "fluid",
        "code",
        "The API 581 representative fluid",
        required=True,
        choices_from=("fluids", "fluid"),
        assumed_spellings=FLUID_SPELLINGS,
    ),
    Column(
        "stored_phase",
        "code",
        "The phase inside the component. Required, but not for tanks",
        choices=("liquid", "gas"),
        spellings=PHASE_SPELLINGS,
    ),
    Column("operating_pressure_kpag", "number", "Required, but not for tanks", at_least=FULL_VACUUM_KPAG, at_most=1e6),
    Column(
        "operating_temperature_c", "number", "In normal service", required=True, above=ABSOLUTE_ZERO_C, at_most=2000
    ),
    Column(
        "component_mass_kg",
        "number",
        "Fluid held in the component. Required, but not for tanks",
        above=0,
        at_most=LARGEST,
    ),
    Column("inventory_group", "id", "Components on one site that can feed one another's leak"),
    Column(
        "inventory_mass_kg",
        "number",
        "Fluid that can reach a leak",
        when_blank="the group's; else the component's, with a warning",
        above=0,
        at_most=LARGEST,
    ),
    Column(
        "detection", "code", "How a leak is found: A instruments, B detectors, C by eye", default="C", choices=(*"ABC",)
    ),
    Column(
        "isolation", "code", "How a leak is stopped: A automatic, B remote, C by hand", default="C", choices=(*"ABC",)
    ),
    Column(
        "mitigation",
        "code",
        "What limits a fire",
        default="none",
        choices=("blowdown", "deluge", "monitors", "foam", "none"),
    ),
)

CORROSION = (
    Column("estimated_rate_mm_yr", "number", "Used where the readings give no measured rate", at_least=0, at_most=1000),
    Column(
        "rate_confidence",
        "code",
        "Trust in the corrosion rate: the prior of the wall-loss damage factors",
        default="low",
        choices=("low", "medium", "high"),
    ),
    Column("thinning_type", "code", "How the wall thins", default="general", choices=("general", "local")),
    Column("injection_point", "flag", "At or near an injection point", default=False),
    Column("deadleg", "flag", "A dead leg", default=False),
    Column(
        "external_driver",
        "code",
        "The climate that wets the outside",
        when_blank="`temperate`, with a warning",
        choices=("severe", "marine", "temperate", "arid", "none"),
    ),
    Column("coating_quality", "code", "The outside coating", default="none", choices=("none", "medium", "high")),
    Column("coating_date", "date", "When it was coated", when_blank="the in-service date"),
    Column("water_pooling", "flag", "Water collects on the outside", default=False),
    Column("soil_interface", "flag", "It enters soil or water", default=False),
)

SIZES = (
    Column(
        "schedule",
        "code",
        "A pipe's schedule, which gives a blank nominal thickness",
        choices=SCHEDULES,
        spellings={f"{word} {code}": code for word in ("Sch", "Schedule") for code in SCHEDULES},
        aliases=("Sch",),
        only_derives=True,
    ),
    Column("volume_m3", "number", "The volume, which gives a blank mass", above=0, at_most=1e7, only_derives=True),
    Column(
        "length_m",
        "number",
        "A pipe's length, or a shell's without its heads, which gives a blank volume",
        above=0,
        at_most=1e7,
        only_derives=True,
    ),
)

COMPONENTS = Table(
    "components",
    "The register: one row per component. One that lacks something is `incomplete`, and keeps what can be had.",
    (*IDENTITY, *DESIGN, *SERVICE, *CORROSION, *DAMAGE_COLUMNS, *CONSEQUENCE_COLUMNS, *SIZES),
    keeps_faulty_rows=True,
    is_completed_later=True,
    carried={
        # Its sheet has neither a part nor a component_id column, so it may be the row of an equipment.
        "is_tag_only": pl.Boolean(),
        # Its in-service date is only the date of construction.
        "is_built_date": pl.Boolean(),
        # Its start of service is a question mark or a broken formula, for which no date of construction stands in.
        "is_start_doubted": pl.Boolean(),
        # NPS.
        "pipe_size": pl.Float64(),
    },
)
