"""The consequence of every component of a fleet."""

from dataclasses import dataclass

import polars as pl

from rbi_core.consequence import financial
from rbi_core.consequence.calculation import INJURY_AREAS, Calculation, calculate
from rbi_core.consequence.explanation import workings_of
from rbi_core.consequence.gaps import area_doubts, cost_doubts
from rbi_core.consequence.inventory import with_inventory
from rbi_core.consequence.tank_bottom import bottom_releases
from rbi_core.constants import Constants
from rbi_core.workings import Working

CODES = (
    *("site", "kind", "component_type", "fluid", "stored_phase", "inventory_group", "detection", "isolation"),
    *("mitigation", "toxic", "cost_material", "material_class", "steel_family", "environmental_sensitivity"),
    "soil_type",
)
NUMBERS = (
    *("inside_diameter_mm", "fill_height_m", "operating_pressure_kpag", "operating_temperature_c", "toxic_mass_pct"),
    *("component_mass_kg", "inventory_mass_kg", "population_density_per_m2", "cost_index", "outage_multiplier"),
    *("dike_escape_pct", "spill_onsite_pct", "spill_offsite_pct", "groundwater_depth_m", "viscosity_pa_s"),
    *("financial_risk_target_per_yr", "safety_risk_target_per_yr", *financial.PRICES),
)
AREAS = ("area_damage_m2", *INJURY_AREAS, "area_injury_m2")
RELEASE = ("component_key", "hole", "release_rate_kg_s", "released_mass_kg", "release_type")


@dataclass(frozen=True)
class Consequence:
    """`summary` has a row for every component, in their order. `tables` holds `release_cases`."""

    summary: pl.DataFrame
    tables: dict[str, pl.DataFrame]
    doubts: pl.DataFrame
    _inputs: pl.DataFrame
    _constants: Constants

    def workings(self, component_key: int) -> list[Working]:
        """The same calculation again for one component, so that a fleet's intermediate columns need not be kept."""
        own = self._inputs.filter(component_key=component_key)
        members = self._inputs.join(own, on=["site", "inventory_group"], how="semi").drop_nulls("group_mass_kg")
        return workings_of(
            calculate(own, self._constants), members["component_mass_kg"].sort().to_list(), self._constants
        )


def _release_cases(calculation: Calculation) -> pl.DataFrame:
    parts = [calculation.holes.select(*RELEASE, *AREAS), bottom_releases(calculation.floors).select(RELEASE)]
    return pl.concat(parts, how="diagonal").sort("component_key", maintain_order=True)


def assess_consequence(components: pl.DataFrame, constants: Constants) -> Consequence:
    """An inventory group's mass is `group_mass_kg`, if that is given, else the sum over the members in `components`."""
    inputs = with_inventory(
        components.select(
            "component_key",
            "in_register",
            pl.col("faulty").cast(pl.List(pl.String)),
            pl.col("release_barrier").cast(pl.Boolean),
            pl.col(CODES).cast(pl.String),
            pl.col(NUMBERS).cast(pl.Float64),
            pl.selectors.by_name("group_mass_kg", require_all=False),
        )
    )
    calculation = calculate(inputs, constants)
    summary = calculation.components.select("component_key", *AREAS, "area_m2", "safety_consequence").join(
        calculation.costed.select("component_key", *financial.RESULTS),
        on="component_key",
        how="left",
        maintain_order="left",
    )
    doubts = [
        area_doubts(calculation.components.filter("in_register"), constants),
        cost_doubts(calculation.costed.filter("in_register")),
    ]
    return Consequence(summary, {"release_cases": _release_cases(calculation)}, pl.concat(doubts), inputs, constants)
