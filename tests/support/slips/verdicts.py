"""Assess a copy of a component for each slip, all in one folder, and compare each with the sound one."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

import polars as pl

from pipelines.assets.execute import assess_folder
from tests.support.fleet import write_csv
from tests.support.slips.kinds import Slip
from tests.support.slips.plant import AS_OF, SETTINGS

RISKS = [f"{when}{risk}_per_yr" for when in ("", "plan_") for risk in ("risk_m2", "financial_risk", "safety_risk")]
LEVELS = [f"{when}{level}" for when in ("", "plan_") for level in ("risk_level", "financial_risk_level")]
DATES = ["target_date", "code_due_date", "retirement_date", "due_date"]
RANKS = {None: 0, "low": 1, "medium": 2, "medium_high": 3, "high": 4, "routine": 1, "inspect": 2}
RANKS |= {"inspect_and_reassess": 3, "reduce_consequence": 3, "mitigate": 3, "repair_or_replace": 4}
# The words by which a finding of the 90 % rule is known.
BY_PEERS = pl.col("message").str.contains("in this file have it")


@dataclass
class Assessed:
    """`findings` are each a code, a column, and whether the 90 % rule raised it."""

    results: dict = field(default_factory=dict)
    findings: set = field(default_factory=set)
    mechanisms: set = field(default_factory=set)


@dataclass(frozen=True)
class Verdict:
    """`eased` names the results that the slip lowered or put off, and `challenges` what is new beside them.

    That is a `finding` or `reason` on the component, a finding of the 90 % rule (`peers`), a mechanism that is now
    `unscreened`, or a finding on the `row` whose id has the slip.
    """

    slip: Slip
    eased: list[str]
    challenges: set[str]


def sweep(folder, components, slips):
    """What each sound component gives, by name, and the verdict on each slip."""
    copies = [*((each, None) for each in components), *((slip.sound, slip) for slip in slips)]
    slipped_rows = _write(folder, copies)
    tables = assess_folder(folder, AS_OF)
    assessed, doubted_ids = _by_component(tables)
    sound = {each.name: assessed[_id(number)] for number, each in enumerate(components)}
    verdicts = []
    for number, slip in enumerate(slips, len(components)):
        before, after = sound[slip.sound.name], assessed[_id(number)]
        if not after.results and slip.rows:
            # With no records to leave behind, a component whose id is mistyped only has a new name.
            after = assessed[slip.rows[0]["component_id"].replace("{id}", _id(number))]
        challenges = _challenges(before, after)
        if len(slip.rows) == 1 and slip.column == "component_id" and slipped_rows[number] in doubted_ids:
            challenges.add("row")
        verdicts.append(Verdict(slip, _eased(before.results, after.results), challenges))
    return sound, verdicts


def _id(number):
    return f"E{number:05}"


def _write(folder, copies):
    """A register file for each sound component, so that its copies are peers. Gives each slip's file and row."""
    files, slipped_rows = defaultdict(list), {}
    for number, (sound, slip) in enumerate(copies):
        for table, rows in sound.rows.items():
            name = f"{table}_{sound.name}.csv" if table == "components" else f"{table}.csv"
            if slip and slip.table == table:
                slipped_rows[number] = (name, len(files[name]) + slip.row + 2)
                rows = [*rows[: slip.row], *slip.rows, *rows[slip.row + 1 :]]
            files[name] += [{key: text.replace("{id}", _id(number)) for key, text in row.items()} for row in rows]
        if group := sound.rows["components"][0].get("inventory_group"):
            mate = {"component_id": f"M{number:05}", "inventory_group": group.replace("{id}", _id(number))}
            files["components_mates.csv"].append(sound.rows["components"][0] | mate | {"equipment_id": ""})
    for name, rows in files.items():
        write_csv(folder / name, rows)
    (folder / "rbi.toml").write_text(SETTINGS, encoding="utf-8")
    return slipped_rows


def _by_component(tables):
    assessed, doubted_ids = defaultdict(Assessed), set()
    for table in (tables["component_risk"], tables["inspection_plan"]):
        for row in table.iter_rows(named=True):
            assessed[row["component_id"]].results |= row
    for name, mechanism in tables["damage_factors"].filter(pl.col("df") > 0)["component_id", "mechanism"].rows():
        assessed[name].mechanisms.add(mechanism)
    findings = tables["findings"].select("component_id", "source_file", "source_row", "code", "source_column", BY_PEERS)
    for name, file, row, *finding in findings.rows():
        assessed[name].findings.add(tuple(finding))
        if finding[1] == "component_id":
            doubted_ids.add((file, row))
    return assessed, doubted_ids


def _eased(before, after):
    """A result that is lost counts as the mildest."""
    lower = [name for name in RISKS if (after.get(name) or 0) < (before[name] or 0) * (1 - 1e-3)]
    milder = [name for name in (*LEVELS, "action") if RANKS[after.get(name)] < RANKS[before[name]]]
    later = [name for name in DATES if (after.get(name) or date.max) > (before[name] or date.max)]
    return lower + milder + later


def _challenges(before, after):
    """Only what the sound component lacks is a challenge."""
    challenges = {"peers" if by_peers else "finding" for *_, by_peers in after.findings - before.findings}
    if after.results.get("reason") not in (None, before.results["reason"]):
        challenges.add("reason")
    if (after.results.get("mechanisms_unknown") or 0) > before.results["mechanisms_unknown"]:
        challenges.add("unscreened")
    return challenges
