"""The three synthetic sites, and their settings file."""

import json
from dataclasses import dataclass

from pipelines.demo.recipe import Recipe

HEADING = """\
# A synthetic fleet. Its sites, equipment, readings and prices are generated, and describe no real plant.
plan_years = 10
area_risk_target_m2_yr = 3.716
damage_factor_target = 100
strict_credit = true
"""
FLEET_PRICES = {
    "cost_index": 2,
    "equipment_cost_per_m2": 8000,
    "cost_per_injury": 5_000_000,
    "cleanup_cost_per_m3": 2500,
    "financial_risk_target_per_yr": 100_000,
}


@dataclass(frozen=True)
class Site:
    climate: str
    management_score: int
    prices_and_surroundings: dict[str, float | str]


SITES = {
    "Harbour": Site(
        "marine",
        550,
        {
            "production_cost_per_day": 250_000,
            "population_density_per_m2": 0.0002,
            "environmental_sensitivity": "high",
            "dike_escape_pct": 10,
            "spill_onsite_pct": 70,
            "spill_offsite_pct": 30,
            "soil_type": "silt",
            "groundwater_depth_m": 3,
        },
    ),
    "Upland": Site("arid", 600, {"production_cost_per_day": 180_000, "population_density_per_m2": 0.00005}),
    "Riverside": Site(
        "temperate",
        470,
        {
            "production_cost_per_day": 40_000,
            "population_density_per_m2": 0.0001,
            "environmental_sensitivity": "medium",
            "dike_escape_pct": 5,
            "spill_onsite_pct": 80,
            "spill_offsite_pct": 50,
            "soil_type": "sandy_clay",
            "groundwater_depth_m": 5,
        },
    ),
}


def settings_text(recipe: Recipe) -> str:
    def lines(keys: dict[str, float | str] | dict[str, int]) -> str:
        return "".join(f"{key} = {json.dumps(value)}\n" for key, value in keys.items()) if recipe.all_columns else ""

    sections = (
        f"\n[sites.{name}]\nmanagement_score = {site.management_score}\n{lines(site.prices_and_surroundings)}"
        for name, site in SITES.items()
    )
    return HEADING + lines(FLEET_PRICES) + "".join(sections)
