"""The order of the calculation: from components to holes, to mean areas, to costs.

Units: m².
Source: API RP 581 (2016) Level 1, by way of published papers and api581-engine.
Manual: docs/method/consequence.md#areas
"""

from dataclasses import dataclass

import polars as pl

from rbi_core.arithmetic import largest
from rbi_core.consequence import flammable, nonflammable, toxic
from rbi_core.consequence.financial import IS_COSTED, with_costs
from rbi_core.consequence.fluid import with_fluid
from rbi_core.consequence.holes import hole_mean, with_hole_weights
from rbi_core.consequence.release import vessel_releases, with_leak_conditions
from rbi_core.consequence.tank_bottom import floor_leaks
from rbi_core.consequence.tank_course import course_releases
from rbi_core.constants import Constants

INJURY_AREAS = ("area_injury_flammable_m2", "area_injury_toxic_m2", "area_injury_nonflammable_m2")
LARGEST_INJURY_AREA_M2 = largest(*map(pl.col, INJURY_AREAS))


@dataclass(frozen=True)
class Calculation:
    """Every intermediate frame. `components` has all of them, with their areas; `costed` those with a price."""

    components: pl.DataFrame
    holes: pl.DataFrame
    clouds: pl.DataFrame
    floors: pl.DataFrame
    costed: pl.DataFrame


def _with_service(components: pl.DataFrame, constants: Constants) -> pl.DataFrame:
    """Adds what does not depend on the hole."""
    components = with_fluid(with_hole_weights(components, constants), constants)
    components = with_leak_conditions(components, constants)
    components = flammable.with_ignition(components, constants)
    return toxic.with_toxicity(nonflammable.with_spray(components), constants)


def _with_mean_areas(components: pl.DataFrame, holes: pl.DataFrame) -> pl.DataFrame:
    """Each kind of injury is averaged over the holes first, and only then is the worst kind taken."""
    means = (
        hole_mean(holes, name, components.height) for name in ("released_mass_kg", "area_damage_m2", *INJURY_AREAS)
    )
    return (
        components.with_columns(means)
        .with_columns(area_injury_m2=LARGEST_INJURY_AREA_M2)
        .with_columns(
            area_m2=largest(pl.col("area_damage_m2"), pl.col("area_injury_m2")),
            safety_consequence=pl.col("area_injury_m2") * pl.col("population_density_per_m2"),
        )
    )


def calculate(components: pl.DataFrame, constants: Constants) -> Calculation:
    """`components` already have their inventories, so each is independent of the others."""
    components = _with_service(components, constants)
    carried = [*flammable.CARRIED, *nonflammable.CARRIED, *toxic.CARRIED]
    holes = pl.concat([vessel_releases(components, carried), course_releases(components, carried)], how="diagonal")
    clouds = toxic.toxic_clouds(components, holes, constants)
    holes = toxic.with_toxic_area(flammable.with_flammable_areas(holes, constants), clouds)
    holes = nonflammable.with_nonflammable_area(holes).with_columns(area_injury_m2=LARGEST_INJURY_AREA_M2)
    floors = floor_leaks(components, constants)
    leaks = floors.select("row", "volume_m3", "leak_m3", "groundwater_fraction")
    components = _with_mean_areas(components, holes).join(leaks, on="row", how="left", maintain_order="left")
    return Calculation(components, holes, clouds, floors, with_costs(components.filter(IS_COSTED), constants))
