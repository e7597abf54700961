"""The order of a template's columns: those that a risk needs come first, and the rest follow by subject."""

from dataclasses import dataclass

from transforms.registry.inputs import consequence
from transforms.registry.inputs.components import COMPONENTS, CORROSION, DESIGN, IDENTITY, SERVICE
from transforms.registry.inputs.damage import cracking, mechanical, service, wall_loss
from transforms.registry.model import Column, Table

NEEDED, SOMETIMES = "Needed", "Sometimes needed"
ALWAYS = "Required."
# For each table, the columns that lead it, and when each must be filled.
_NEEDED = {
    "components": {
        **dict.fromkeys(("component_id", "component_type", "in_service_date"), ALWAYS),
        "nominal_thickness_mm": "Required, unless a pipe's schedule gives it.",
        "inside_diameter_mm": "One of the two is required.",
        "material": "Required, unless the three strengths are given.",
        "design_pressure_kpag": "Required, unless t_min or the corrosion allowance is given. Tanks need none.",
        **dict.fromkeys(("fluid", "operating_temperature_c"), ALWAYS),
        **dict.fromkeys(("stored_phase", "operating_pressure_kpag"), "Tanks leave it blank."),
        "component_mass_kg": "If it is not known, give the volume or the length.",
    },
    "thickness": {"component_id": ALWAYS, "cml_id": "Required where a component has more than one location."},
    "inspections": {
        **dict.fromkeys(("component_id", "date", "mechanism"), ALWAYS),
        "effectiveness": "Required, unless the method and the coverage are given.",
    },
}
_SOMETIMES = {
    "components": {
        "estimated_rate_mm_yr": "Required for a component with no readings.",
        "outside_diameter_mm": "One of the two is required.",
        **dict.fromkeys(("yield_strength_mpa", "tensile_strength_mpa"), "Required if the material is not on the list."),
        "allowable_stress_mpa": "Required above 260 C (500 F).",
        "fill_height_m": "Required for tanks.",
        "specific_gravity": "Required for a tank course, unless t_min or the corrosion allowance is given.",
    }
}
_REGISTER_SUBJECTS = {
    "Place and shape": IDENTITY,
    "Design": DESIGN,
    "Inventory and leaks": SERVICE,
    "Corrosion": (*CORROSION, *wall_loss.THINNING, *wall_loss.CARBON_DIOXIDE),
    "Metal and temperatures": service.METAL_AND_TEMPERATURES,
    "Lining": wall_loss.LINING,
    "Insulation": wall_loss.INSULATION,
    "Cracking": cracking.CRACKING,
    "Toughness": mechanical.TOUGHNESS,
    "Fatigue": mechanical.FATIGUE,
    "Susceptibilities": cracking.SUSCEPTIBILITIES,
    "Toxics": consequence.TOXICS,
    "Costs": consequence.COSTS,
    "Tank spills": consequence.TANK_SPILLS,
}


@dataclass(frozen=True)
class Placed:
    column: Column
    subject: str
    # When it must be filled; empty if never.
    need: str = ""


def template_columns(table: Table) -> list[Placed]:
    """Every column of the table, once."""
    required = {column.name: ALWAYS for column in table.columns if column.required}
    needed = _NEEDED.get(table.name, {})
    leading = {NEEDED: needed | {name: ALWAYS for name in required if name not in needed}}
    leading[SOMETIMES] = _SOMETIMES.get(table.name, {})
    placed = {
        name: Placed(table.column(name), subject, need)
        for subject, needs in leading.items()
        for name, need in needs.items()
    }
    subjects = _REGISTER_SUBJECTS if table is COMPONENTS else {}
    for subject, columns in {**subjects, "Optional": table.columns}.items():
        for column in columns:
            placed.setdefault(column.name, Placed(column, subject))
    return list(placed.values())
