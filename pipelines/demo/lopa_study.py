"""A synthetic HAZOP and LOPA study of a crude unit. Three of its scenarios start with a leak from a corroding pipe."""

from datetime import date
from pathlib import Path

import polars as pl

HAZOP = """\
hazop_id,node,guide_word,parameter,cause,consequence,safeguards,severity_people,severity_asset,likelihood,recommendation
H1,Heater,No,flow,Pass valve shuts,Tube overheats and bursts,Low flow alarm; fuel trip,4,4,D,
H2,,,,Charge pump stops,Tube overheats and bursts,Spare pump; fuel trip,4,4,C,
H3,,More,temperature,Fuel valve runs open,Tubes coke,Skin temperature alarm,0,2,C,
H4,Column,More,pressure,Condenser fans stop,Column is overpressured,Relief valves; heat trip,5,5,C,
H5,,More,level,Bottoms valve sticks,Trays are damaged,High level alarm,0,3,D,Carry to LOPA
H6,Overhead,Loss of,containment,Pipe corrodes through,Flash fire on the walkway,Inspection,5,3,B,Follow its surveys
H7,,,,Pipe corrodes through,Fire under the air coolers,Gas detection and isolation,3,5,B,
H8,,Reverse,flow,Reflux pump stops,Vapour enters the drum outlet,Check valve,,,,Rank at the next meeting
"""

SCENARIOS = """\
scenario_id,description,hazop_id,sif_id,cause_tag,frequency_per_yr,mttf_h,component_id,target_per_yr,\
ignition_probability,occupancy_probability
LOPA-1,Heater pass valve shuts,H1,SIF-101,FCV-101,,,,1e-4,,
LOPA-2,Charge pump stops,H2,SIF-101,P-101,,35040,,1e-4,,
LOPA-3,Condenser fans stop,H4,SIF-102,E-104,0.1,,,1e-5,,
LOPA-4,Overhead line leaks by the walkway,H6,,,,,{worst_pipe},1e-5,0.3,0.05
LOPA-5,Overhead line leaks under the air coolers,H7,SIF-103,,,,{worst_pipe},1e-5,0.3,
LOPA-6,Second overhead line leaks by the walkway,H6,,,,,{next_pipe},1e-5,0.3,0.05
"""

# The flow loop works the very valve that fails in LOPA-1, so the demo shows a layer losing its credit.
LAYERS = """\
scenario_id,layer_id,layer_type,tags
LOPA-1,pass flow loop,bpcs,FT-101;FCV-101
LOPA-1,low flow alarm,alarm,FT-102
LOPA-2,spare pump,identical_spare,P-101B
LOPA-2,low flow alarm,alarm,FT-102
LOPA-3,relief valves,relief_valve,PSV-110
"""

# SIF-101 lies in the right SIL band and still fails, until it is tested more often.
DESIGNS = """\
sif_id,subsystem,voting,tags,lambda_d_per_h,diagnostic_coverage,beta,proof_test_interval_h,pfd
SIF-101,flow transmitters,2oo3,FT-103A;FT-103B;FT-103C,2e-6,0.8,0.05,17520,
SIF-101,logic solver,,,,,,,1e-4
SIF-101,fuel valves,1oo2,XV-105A;XV-105B,3e-6,0,0.1,17520,
SIF-102,pressure transmitter,1oo1,PT-111,1e-6,0.7,,8760,
SIF-102,logic solver,,,,,,,1e-4
SIF-102,steam valve,1oo1,XV-112,1.5e-6,0,,8760,
SIF-103,gas detectors,1oo2,AT-120A;AT-120B,5e-6,0.6,0.1,8760,
SIF-103,isolation valve,1oo1,XV-121,4e-6,0,,8760,
"""

# Years count from the newest component's in-service date, which is about 18 years before the demo's day.
FAILURES = [
    ("FCV-101", "start", 6, 1),
    ("FCV-101", "failure", 8, 4),
    ("FCV-101", "failure", 11, 9),
    ("FCV-101", "failure", 15, 2),
    ("FCV-101", "end", 16, 1),
    ("LCV-108", "start", 6, 1),
    ("LCV-108", "end", 16, 1),
]


def write(folder: Path, components: pl.DataFrame) -> None:
    """Writes the study's five tables. `components` is the demo's register."""
    pipes = _fastest_corroding(components)
    base_year = components.select(pl.col("in_service_date").max().dt.year()).item()
    failures = (f"{tag},{event},{date(base_year + years, month, 1)}\n" for tag, event, years, month in FAILURES)
    tables = {
        "hazop": HAZOP,
        "lopa": SCENARIOS.format(worst_pipe=pipes[0], next_pipe=pipes[-1]),
        "protection_layers": LAYERS,
        "sif": DESIGNS,
        "failures": "tag,event,date\n" + "".join(failures),
    }
    basis = folder / "crude-unit-study"
    basis.mkdir(parents=True, exist_ok=True)
    for name, text in tables.items():
        (basis / f"{name}.csv").write_text(text, encoding="utf-8")


def _fastest_corroding(components: pl.DataFrame) -> pl.Series:
    """The two overhead pipes that lose their wall fastest; in a fleet too small to have them, the next best."""
    return components.sort(
        pl.col("component_type").str.starts_with("PIPE"),
        pl.col("description") == "Crude column overhead",
        pl.col("estimated_rate_mm_yr") / pl.col("nominal_thickness_mm"),
        descending=True,
        nulls_last=True,
        maintain_order=True,
    )["component_id"].head(2)
