"""A synthetic fire and explosion study of the Riverside terminal. Each unit has pipes linked to the register."""

from pathlib import Path

import polars as pl

from rbi_core.constants import BUILT_IN

SITE = "Riverside"
LINKED_PIPES = 2
LINKED_LENGTH_M = 40

SETTINGS = f"""
# Invented for the demo. The built-in anchors would put a fire every 50 years in the lowest level.
[sites.{SITE}.fire]
matrix = "petrochemical"
price_ratio = 2.9
mppd_usd = [1e5, 1e6, 2e7, 2e8]
outage_days = [1, 10, 90, 900]
frequency_per_yr = [1e-3, 1e-2, 1e-1, 1]
"""

# `description` is the service in the register. The tanks have no value of their own, and take that of the plot.
UNITS = """\
process_unit_id,description,material,service,operating_pressure_kpag,operating_temperature_c,liquid_head_m,quantity_kg,\
relief_pressure_kpag,corrosion_rate_mm_yr,penalty_handling,penalty_drainage,penalty_flammable_range,penalty_leakage,\
credit_remote_valves,credit_fire_water,credit_foam,replacement_value_usd,product_value_usd,x_m,y_m,\
monthly_production_usd
GASOLINE-TANK,Gasoline storage,gasoline,storage,0,20,12,5400000,,0.04,0,0.5,0.5,0.1,0.98,0.94,0.97,,,14,0,900000
DIESEL-TANK,Diesel storage,diesel,storage,0,20,12,8100000,,0.03,0,0.5,0,0.1,0.98,0.94,,,,100,0,700000
LPG-SPHERE,LPG storage,propane,storage,750,20,9,380000,1700,0.02,0,0.25,0,0.1,0.96,0.94,,3500000,230000,,,400000
TRUCK-RACK,Gasoline loading,gasoline,process,700,20,,18000,1000,0.04,0.5,0.25,0.3,0.3,0.98,0.94,0.92,1200000,,,,900000
"""

PARTS = """\
process_unit_id,part_id,part_type,diameter_mm,count,time_fraction,tree_id,hole_mm
GASOLINE-TANK,tank,tank,,,,,
GASOLINE-TANK,valves,manual_valve,200,4,,,
GASOLINE-TANK,flanges,flange,200,10,,,
GASOLINE-TANK,overfill,other,,,,OVERFILL,
DIESEL-TANK,tank,tank,,,,,
DIESEL-TANK,valves,manual_valve,200,4,,,
DIESEL-TANK,flanges,flange,200,10,,,
LPG-SPHERE,shut-off valves,actuated_valve,150,2,,,
LPG-SPHERE,flanges,flange,150,8,,,
LPG-SPHERE,gauges,instrument,20,3,,,
TRUCK-RACK,meter valves,actuated_valve,100,4,0.4,,
TRUCK-RACK,flanges,flange,100,24,,,
TRUCK-RACK,loading arms,other,,4,,DRIVE-AWAY,100
"""

# The alarm and the trip share a transmitter, which gate-by-gate arithmetic would miss.
TREES = """\
tree_id,event_id,gate,inputs,votes,probability,frequency_per_yr,time_fraction,description
OVERFILL,overflow,and,too_much_sent;alarm_fails;trip_fails,,,,,The tank overflows
OVERFILL,too_much_sent,,,,,0.2,,A parcel exceeds the ullage
OVERFILL,alarm_fails,or,transmitter;operator,,,,,Nobody acts on a high level
OVERFILL,trip_fails,or,transmitter;inlet_valve,,,,,The inlet stays open
OVERFILL,transmitter,,,,0.015,,,The level transmitter reads low
OVERFILL,operator,,,,0.1,,,The alarm is missed
OVERFILL,inlet_valve,,,,0.02,,,The valve sticks
DRIVE-AWAY,arm_torn,and,driver_leaves;barrier_lifts;coupling,,,,,A truck tears off an arm
DRIVE-AWAY,driver_leaves,,,,,0.5,0.4,A driver leaves while connected
DRIVE-AWAY,barrier_lifts,vote,switch_a;switch_b;switch_c,2,,,,The barrier takes the arm for parked
DRIVE-AWAY,switch_a,,,,0.05,,,A parking switch sticks
DRIVE-AWAY,switch_b,,,,0.05,,,A parking switch sticks
DRIVE-AWAY,switch_c,,,,0.05,,,A parking switch sticks
DRIVE-AWAY,coupling,,,,0.1,,,The breakaway coupling does not seal
"""

PLOT = """\
item_id,x_m,y_m,radius_m,replacement_value_usd,original_cost_usd,escalation,product_value_usd
Gasoline tank A,0,0,14,4200000,,,4300000
Gasoline tank B,44,0,14,4200000,,,4300000
Diesel tank,116,0,16,,2600000,2.1,6100000
Pump house,20,-22,5,650000,,,
Control room,60,140,8,1800000,,,
"""


def write(folder: Path, components: pl.DataFrame) -> None:
    """Writes the study's four tables, and adds its anchors to rbi.toml. `components` is the demo's register."""
    units = _table(UNITS)
    judged = BUILT_IN.table("fire/penalties").filter(pl.col("basis") == "judged")["column"]
    tables = {
        "process_units": units.with_columns(
            *(pl.lit(0).alias(name) for name in judged if name not in units.columns), site=pl.lit(SITE)
        ),
        "leak_sources": pl.concat([_table(PARTS), _linked_pipes(units, components)], how="diagonal_relaxed"),
        "fault_trees": _table(TREES),
        "plot_items": _table(PLOT).with_columns(site=pl.lit(SITE)),
    }
    basis = folder / "terminal-fire-study"
    basis.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.write_csv(basis / f"{name}.csv")
    with (folder / "rbi.toml").open("a", encoding="utf-8") as settings:
        settings.write(SETTINGS)


def _table(text: str) -> pl.DataFrame:
    return pl.read_csv(text.encode(), infer_schema=False)


def _linked_pipes(units: pl.DataFrame, components: pl.DataFrame) -> pl.DataFrame:
    """The first pipes of each unit's service. A small fleet may have none."""
    pipes = components.filter(pl.col("site") == SITE, pl.col("component_type").cast(pl.String).str.starts_with("PIPE"))
    return (
        pipes.select("component_id", "outside_diameter_mm", pl.col("description").cast(pl.String))
        .drop_nulls()
        .sort("component_id")
        .filter(pl.int_range(pl.len()).over("description") < LINKED_PIPES)
        .join(units, on="description", maintain_order="left")
        .select(
            "process_unit_id",
            "component_id",
            part_id="component_id",
            part_type=pl.lit("pipe"),
            diameter_mm="outside_diameter_mm",
            length_m=pl.lit(LINKED_LENGTH_M),
        )
    )
