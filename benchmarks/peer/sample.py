"""Seeded random components that reach every mechanism, fluid and table, and well beyond the tables' ends."""

import math
import random
from dataclasses import dataclass
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import polars as pl

from rbi_core.consequence.fluid import INERT_GASES
from rbi_core.constants import BUILT_IN
from transforms.registry.inputs.components import COMPONENTS
from transforms.registry.inputs.inspections import INSPECTIONS

AS_OF = date(2026, 1, 1)
SETTINGS = {
    "minimum_rate_mm_yr": 0.0,
    "management_score": 640.0,
    "cost_index": 1.9,
    "equipment_cost_per_m2": 7000.0,
    "cost_per_injury": 4e6,
    "cleanup_cost_per_m3": 3000.0,
}
# Each class of metal, how often it comes, and the operating temperatures at which its mechanisms are active.
METALS = {
    "carbon_steel": (8, [(-20, 20), (0, 130), (0, 130), (100, 330), (-110, 780)]),
    "c_half_mo": (1, [(0, 130), (150, 450)]),
    "low_alloy": (3, [(0, 130), (330, 590), (330, 590)]),
    "ferritic_stainless": (2, [(360, 580)]),
    "austenitic_stainless": (6, [(25, 160), (25, 160), (150, 500), (580, 800)]),
    "nickel_alloy": (1, [(100, 600)]),
}
# Drawn evenly from the choices that the register allows.
CODES = (
    *("fluid", "stored_phase", "detection", "isolation", "mitigation", "rate_confidence", "thinning_type"),
    *("external_driver", "coating_quality", "online_monitoring", "corrosion_service", "settlement", "lining_condition"),
    *("insulation_condition", "complexity", "hydrogen_monitoring", "alloy_grade", "impact_curve", "sigma_content"),
    *("fatigue_fix", "joint_type", "cost_material", "environmental_sensitivity", "soil_type"),
)
# The same, for this share of the components; `none` for the others.
OCCASIONAL_CODES = {"lining": 0.15, "insulation": 0.5, "lean_amine": 0.25, "shaking": 0.5, "cyclic_source": 0.5}
FLAGS = {
    **dict.fromkeys(("injection_point", "deadleg", "water_pooling", "soil_interface"), 0.08),
    **dict.fromkeys(("heat_traced", "steamed_out", "cyanides", "hf_present", "poor_supports"), 0.25),
    **dict.fromkeys(("pwht", "seamless", "sulfur_exposure", "downtime_protection", "proven_service"), 0.4),
    **dict.fromkeys(("chloride_free_insulation", "lining_monitored", "release_barrier"), 0.4),
    **dict.fromkeys(("tank_welded", "api653_maintained", "small_branch"), 0.7),
    # Not a register column: the peer asks whether any branch is large.
    "large_branch": 0.5,
}
EVEN = {
    "yield_strength_mpa": (195, 370),
    "tensile_strength_mpa": (400, 620),
    "allowable_stress_mpa": (80, 170),
    "joint_efficiency": (0.7, 1),
    "water_ph": (3, 12),
    "hardness_hb": (160, 270),
    "shaking_weeks": (0, 25),
    "outage_multiplier": (0.1, 3),
    "groundwater_depth_m": (0, 15),
    **dict.fromkeys(("dike_escape_pct", "spill_onsite_pct", "spill_offsite_pct"), (0, 100)),
}
# Drawn evenly over the orders of magnitude, for this share of the components; 0 for the others.
SPREAD = {
    "naoh_pct": (0.25, 1, 70),
    "h2s_in_water_ppm": (0.35, 5, 50_000),
    "carbonate_ppm": (0.4, 10, 2000),
    "chloride_ppm": (0.6, 2, 5000),
    "h2_mol_pct": (0.5, 20, 100),
    "steel_sulfur_pct": (1, 0.002, 0.04),
    "component_mass_kg": (1, 20, 100_000),
    "production_cost_per_day": (1, 1e3, 1e6),
    "population_density_per_m2": (1, 1e-5, 1e-2),
}
TANK_FLUIDS = ("C6-C8", "C9-C12", "C13-C16", "C17-C25", "C25+", "Water")


class Chance(random.Random):
    def spread(self, low: float, high: float) -> float:
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def code(self, column: str) -> str:
        # An inert gas has no area to compare.
        return self.choice([code for code in COMPONENTS.column(column).codes(BUILT_IN) if code not in INERT_GASES])

    def day_since(self, start: date) -> date:
        return start + timedelta(self.randint(0, (AS_OF - start).days))


@dataclass(frozen=True)
class Sample:
    components: pl.DataFrame
    inspections: pl.DataFrame

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        declared = [column.name for column in COMPONENTS.columns if column.name in self.components.columns]
        self.components.select(declared).write_csv(folder / "components.csv")
        readings = self.components.select("component_id", date="read_on", thickness_mm="read_mm").drop_nulls()
        readings.write_csv(folder / "thickness.csv")
        self.inspections.write_csv(folder / "inspections.csv")
        keys = "".join(f"{key} = {value}\n" for key, value in SETTINGS.items())
        (folder / "rbi.toml").write_text(
            f"# Synthetic, for the comparison with api581-engine.\n{keys}", encoding="utf-8"
        )


def _metal(chance: Chance) -> dict[str, Any]:
    metal = chance.choices(list(METALS), [share for share, _ in METALS.values()])[0]
    # Ending in 0.05, so that no temperature sits on a band's edge, where the peer's kelvins round either way.
    celsius = round(chance.uniform(*chance.choice(METALS[metal][1])), 1) + 0.05
    hottest_c = celsius + chance.choice((0, 0, 12))
    return {
        "material_class": metal,
        "operating_temperature_c": celsius,
        "max_temperature_c": hottest_c,
        "surface_temperature_c": chance.choice((None, None, celsius - 15)),
        "min_temperature_c": min(celsius, round(chance.uniform(-70, 30 if celsius < 300 else 190), 1)),
        "mdmt_c": chance.choice((-46.0, -29.0, -10.0)) + 0.01,
        "htha_limit_c": round(hottest_c) + chance.uniform(-20, 80) if metal == "low_alloy" else None,
        "fatt_shift_k": chance.choice((None, chance.uniform(20, 150))),
    }


def _wall(chance: Chance, kind: str, in_service: date) -> dict[str, Any]:
    nominal_mm = chance.uniform(6, 10) if kind == "TANKBOTTOM" else chance.spread(5, 120)
    rate_mm_yr = nominal_mm * chance.spread(0.001, 0.04)
    is_clad, is_read = kind != "TANKBOTTOM" and chance.random() < 0.15, chance.random() < 0.8
    return {
        "nominal_thickness_mm": nominal_mm,
        "t_min_mm": None if kind == "TANKBOTTOM" else nominal_mm * chance.uniform(0.2, 0.7),
        "corrosion_allowance_mm": chance.uniform(1, 3),
        "estimated_rate_mm_yr": rate_mm_yr,
        "cladding_thickness_mm": nominal_mm * chance.uniform(0.05, 0.25) if is_clad else None,
        "base_metal_rate_mm_yr": rate_mm_yr * chance.spread(0.5, 8) if is_clad else None,
        "read_on": chance.day_since(max(in_service, AS_OF - timedelta(4000))) if is_read else None,
        "read_mm": nominal_mm * chance.uniform(0.8, 1) if is_read else None,
    }


def _service(chance: Chance, row: dict[str, Any]) -> dict[str, Any]:
    kind = row["component_type"]
    is_vented = chance.random() < 0.04
    service = {
        "inside_diameter_mm": chance.spread(25, 600) if kind.startswith("PIPE") else chance.spread(300, 5000),
        "operating_pressure_kpag": chance.uniform(-80, 10) if is_vented else chance.spread(30, 15_000),
        "inventory_mass_kg": row["component_mass_kg"] * chance.spread(1, 30),
    }
    if chance.random() < 0.3:
        return service | {"toxic": chance.code("toxic"), "toxic_mass_pct": chance.spread(0.1, 100)}
    return service


def _tank(chance: Chance, row: dict[str, Any]) -> dict[str, Any]:
    return {
        "fluid": chance.choice((row["fluid"], chance.choice(TANK_FLUIDS))),
        "inside_diameter_mm": chance.uniform(5000, 90_000),
        "fill_height_m": chance.uniform(1, 20),
        "viscosity_pa_s": chance.choice((None, chance.spread(2e-4, 0.1))),
    }


def _wet_co2(chance: Chance, row: dict[str, Any]) -> dict[str, Any]:
    """With no reading and no other estimate, the component's rate is the CO2 rate."""
    unmeasured = dict.fromkeys(("read_on", "read_mm", "estimated_rate_mm_yr", "cladding_thickness_mm"))
    own_ph = {"water_ph": None, "h2s_in_water_ppm": 0.0, "carbonate_ppm": 0.0} if chance.random() < 0.6 else {}
    return (
        unmeasured
        | own_ph
        | {
            "co2_mol_pct": chance.spread(0.2, 20),
            "free_water": True,
            "wall_shear_pa": chance.spread(1, 300),
            "glycol_pct": chance.choice((0.0, chance.uniform(0, 99))),
            "inhibitor_efficiency_pct": chance.uniform(50, 99),
        }
    )


def _component(chance: Chance, number: int) -> dict[str, Any]:
    kind = "TANKBOTTOM" if chance.random() < 0.06 else chance.code("component_type")
    in_service = chance.day_since(date(1966, 1, 1) if chance.random() < 0.5 else date(2005, 1, 1))
    row: dict[str, Any] = {"component_id": f"C{number:06}", "component_type": kind, "in_service_date": in_service}
    row |= {name: chance.day_since(in_service) for name in ("coating_date", "lining_date")}
    row |= {name: chance.code(name) for name in CODES}
    row |= {name: chance.code(name) if chance.random() < share else "none" for name, share in OCCASIONAL_CODES.items()}
    row |= {name: chance.random() < share for name, share in FLAGS.items()}
    row |= {name: round(chance.uniform(*limits), 2) for name, limits in EVEN.items()}
    row |= {name: chance.spread(*ends) if chance.random() < share else 0.0 for name, (share, *ends) in SPREAD.items()}
    row |= {"fatigue_failures": chance.choice((0, 0, 0, 1, 3)), "fittings": chance.randint(0, 15)}
    row |= _metal(chance) | _wall(chance, kind, in_service) | _service(chance, row)
    if kind.startswith(("COURSE", "TANK")):
        row |= _tank(chance, row)
    elif row["material_class"] == "carbon_steel" and chance.random() < 0.25:
        row |= _wet_co2(chance, row)
    return row


def draw_sample(size: int, seed: int) -> Sample:
    chance = Chance(seed)
    rows = [_component(chance, number) for number in range(size)]
    mechanisms = INSPECTIONS.column("mechanism").codes(BUILT_IN)
    inspections = {
        (row["component_id"], mechanism, chance.day_since(row["in_service_date"])): chance.choice("ABBCCDE")
        for row in rows
        for mechanism in mechanisms
        for _ in range(chance.choice((0, 0, 1, 1, 2, 3, 9)))
    }
    columns = ["component_id", "mechanism", "date", "effectiveness"]
    return Sample(
        pl.DataFrame(rows, infer_schema_length=None),
        pl.DataFrame([(*key, grade) for key, grade in inspections.items()], columns, orient="row"),
    )
