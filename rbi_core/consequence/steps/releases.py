"""The steps to the rate and mass of a leak from a vessel or pipe."""

from collections.abc import Sequence

from rbi_core.consequence import release
from rbi_core.consequence.fluid import HEAT_CAPACITY_RANGE_K
from rbi_core.constants import Constants
from rbi_core.units import ATMOSPHERE_PA, ZERO_C_K
from rbi_core.workings import Row, Step, figure

MOST_MEMBERS_LISTED = 20
RATE_STEP = Step(
    "release_rate_kg_s", "Release rate", "kg/s", "{mass_flux_kg_m2_s} x pi / 4 x ({hole_diameter_mm} / 1000)^2"
)
K = "{heat_capacity_ratio}"


def source_steps(row: Row, group_masses_kg: Sequence[float | None], constants: Constants) -> list[Step]:
    is_gas = row["stored_phase"] == "gas"
    liquid = "0.61 x sqrt(2 x {liquid_density_kg_m3} x {leak_pressure_pa}); stored liquid"
    return [
        Step("leak_pressure_pa", "Pressure behind the leak", "Pa", "max(1000 x {operating_pressure_kpag}, 10000)"),
        *(
            [
                Step("molar_mass_kg_kmol", "Molar mass", "kg/kmol", "fluids.csv"),
                Step("heat_capacity_ratio", "Heat capacity ratio", "", _heat_capacity_ratio(row, constants)),
            ]
            if is_gas
            else [Step("liquid_density_kg_m3", "Density", "kg/m3", "fluids.csv")]
        ),
        Step("mass_flux_kg_m2_s", "Flow per m2 of hole", "kg/s", _gas_flux(row) if is_gas else liquid),
        Step("inventory_kg", "Inventory", "kg", _inventory(row, group_masses_kg)),
        Step(
            "rate_reduction_fraction",
            "Credit for detection, isolation",
            equation="detection_credit.csv for grades {detection} and {isolation}",
        ),
    ]


def hole_steps(row: Row) -> list[Step]:
    fed = "180 x min({release_rate_kg_s}, 0.03245 x {mass_flux_kg_m2_s})"
    return [
        Step(
            "hole_diameter_mm",
            "Hole diameter",
            "mm",
            f"min({release.HOLE_DIAMETERS_MM[row['hole']]}, {{inside_diameter_mm}})",
        ),
        RATE_STEP,
        Step("available_mass_kg", "Mass available", "kg", f"min({{component_mass_kg}} + {fed}, {{inventory_kg}})"),
        Step("rate_kg_s", "Rate after the credit", "kg/s", "{release_rate_kg_s} x (1 - {rate_reduction_fraction})"),
        Step("duration_s", "Longest leak", "s", "leak_durations.csv for grades {detection} and {isolation}"),
        Step("released_mass_kg", "Mass released", "kg", "min({rate_kg_s} x {duration_s}, {available_mass_kg})"),
        Step(
            "release_type",
            "Release type",
            equation="always, for a small hole"
            if row["hole"] == "small"
            else "instantaneous from 25.2 kg/s, with over 4536 kg available",
        ),
    ]


def _heat_capacity_ratio(row: Row, constants: Constants) -> str:
    fluid = constants.table("fluids").filter(fluid=row["fluid"]).row(0, named=True)
    if fluid["cp_form"] is None:
        return "the default, as fluids.csv has no heat capacity"
    coldest_k, hottest_k = HEAT_CAPACITY_RANGE_K
    t = figure(min(max(row["operating_temperature_c"] + ZERO_C_K, coldest_k), hottest_k))
    a, b, c, d, e = (f"({value})" if (value := fluid[f"cp_{term}"] or 0) < 0 else value for term in "abcde")
    if fluid["cp_form"] == "cubic":
        cp = f"{a} + {b} x {t} + {c} x {t}^2 + {d} x {t}^3"
    else:
        cp = f"{a} + {b} x ({c} / {t} / sinh({c} / {t}))^2 + {d} x ({e} / {t} / cosh({e} / {t}))^2"
    return f"1 / (1 - 8.314 / ({cp})); fluids.csv at {t} K"


def _gas_flux(row: Row) -> str:
    k, absolute = row["heat_capacity_ratio"], "({leak_pressure_pa} + 101325)"
    density = "{molar_mass_kg_kmol} / (8314 x ({operating_temperature_c} + 273.15))"
    if ATMOSPHERE_PA / (row["leak_pressure_pa"] + ATMOSPHERE_PA) <= (2 / (k + 1)) ** (k / (k - 1)):
        return f"0.9 x {absolute} x sqrt({density} x {K} x (2 / ({K} + 1))^(({K} + 1) / ({K} - 1))); sonic gas"
    ratio = f"(101325 / {absolute})"
    expansion = f"2 x {K} / ({K} - 1) x {ratio}^(2 / {K}) x (1 - {ratio}^(({K} - 1) / {K}))"
    return f"0.9 x {absolute} x sqrt({density} x {expansion}); subsonic gas"


def _inventory(row: Row, masses_kg: Sequence[float | None]) -> str:
    if row["inventory_mass_kg"] is not None:
        return (
            "max({inventory_mass_kg}, {component_mass_kg}); the register's inventory_mass_kg, and at least its own mass"
        )
    if row["group_mass_kg"] is None:
        return "{component_mass_kg}; its own mass, as inventory_mass_kg and inventory_group are blank"
    if row["group_mass_kg"] == float("inf"):
        return "no limit, as the mass or site of a member of group {inventory_group} is not known"
    source = f"the sum over the {len(masses_kg)} in inventory_group {{inventory_group}}"
    return source if len(masses_kg) > MOST_MEMBERS_LISTED else f"{' + '.join(map(figure, masses_kg))}; {source}"
