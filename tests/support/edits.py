"""A synthetic fleet of several shards, and the edits that its owner might make from one run to the next."""

import random
import shutil
from datetime import date, timedelta

from rbi_core.constants import DATA_FOLDER
from tests.support.cases import CASES
from tests.support.fleet import DRUM, write_csv
from tests.support.plant import Plant

UNITS = ("U1", "U2", "U3")
COMPONENTS_PER_UNIT = 6
# A file with no unit is refused once the register has lost too many of its components.
NEVER_REMOVED = [f"{unit}-D00{number}" for unit in UNITS for number in (0, 3)]
STEEL = DRUM | {"material": "A516-70", "external_driver": "marine", "coating_quality": "none"}
# A table, some text in it, and what follows the random digit that replaces that text.
CONSTANT_CELLS = [("risk_categories.csv", "3.06e-4", "e-5"), ("failure_frequencies.csv", "e-", "e-")]


class ChangingFleet:
    """Each unit fills one shard at first. Inventory groups, and all files but a unit's campaign, span the shards."""

    def __init__(self, root, seed=0):
        self.plant, self.random = Plant(root), random.Random(seed)
        self.as_of, self.serial = date(2025, 6, 30), 0
        register = [self._component(unit, number) for unit in UNITS for number in range(COMPONENTS_PER_UNIT)]
        self.files, self._written = {"components.csv": register}, set()
        for year in (2016, 2022):
            self.files[f"thickness/{year}.csv"] = self._readings(self.ids(), date(year, 5, 20))
        self.files["inspections.csv"] = [self._inspection(name, date(2022, 5, 20)) for name in self.ids()[::2]]
        self.save()

    def ids(self, unit=None):
        return [row["component_id"] for row in self.files["components.csv"] if unit in (None, row["unit"])]

    def save(self):
        for name in self._written - set(self.files):
            (self.plant.folder / name).unlink()
        for name, content in self.files.items():
            if isinstance(content, str):
                self.plant.write(name, content)
            else:
                write_csv(self.plant.folder / name, content)
        self._written = set(self.files)

    def edit(self, *edits):
        for edit in edits:
            edit(self)
        self.save()

    def sequence(self, count, per_run):
        """Makes a few edits at a time, and yields their names. Every kind comes up before any comes again."""
        edits = [edit for _ in range(0, count, len(EDITS)) for edit in self.random.sample(EDITS, len(EDITS))][:count]
        for start in range(0, count, per_run):
            self.edit(*edits[start : start + per_run])
            yield [edit.__name__ for edit in edits[start : start + per_run]]

    def run(self, *options):
        return self.plant.run("--accept-shrink", *options, as_of=str(self.as_of))

    def new_day(self):
        self.as_of += timedelta(self.random.choice([1, 1, 45, 400]))

    def look_back(self):
        self.as_of -= timedelta(self.random.choice([1, 60, 500]))

    def unit_campaign(self):
        self._add("thickness", self._readings(self.ids(self.random.choice(UNITS)), self._lately()))

    def fleet_campaign(self):
        self._add("thickness", self._readings(self.ids(), self._lately()))

    def corrected_reading(self):
        name = self.random.choice([name for name in self._records() if "thickness_mm" in self.files[name][0]])
        self.random.choice(self.files[name])["thickness_mm"] = self.random.choice([5.5, 9.25, 11.5, "x", "N/A"])

    def corrected_register(self):
        cells = [("component_mass_kg", 9000), ("t_min_mm", 8), ("fluid", None), ("inventory_group", "G0")]
        self.random.choice(self.files["components.csv"]).update(self.random.sample(cells, 2))

    def moved_component(self):
        self.random.choice(self.files["components.csv"])["unit"] = self.random.choice(UNITS)

    def new_components(self):
        for _ in range(3):
            self.serial += 1
            self.files["components.csv"].append(self._component(self.random.choice(UNITS), 100 + self.serial))

    def removed_components(self):
        gone = self.random.sample([name for name in self.ids() if name not in NEVER_REMOVED], 2)
        self.files["components.csv"] = [row for row in self.files["components.csv"] if row["component_id"] not in gone]

    def mistyped_ids(self):
        one, other, third = self.random.sample(self.ids(), 3)
        names = [one.lower(), other.replace("-", " "), third.replace("0", "O"), f"X-{self.serial}"]
        self._add("thickness", self._readings(names, self._lately()))

    def future_records(self):
        """They are for tomorrow and for next month."""
        for days in (1, 30):
            names, day = self.random.sample(self.ids(), 2), self.as_of + timedelta(days)
            self._add("thickness", self._readings(names, day))
            self._add("inspections", [self._inspection(name, day) for name in names])

    def removed_file(self):
        if added := [name for name in self._records() if "added" in name]:
            del self.files[self.random.choice(added)]

    def renamed_file(self):
        old = self.random.choice(self._records())
        self.serial += 1
        self.files[old.replace(".csv", f"_{self.serial}.csv")] = self.files.pop(old)

    def shuffled_rows(self):
        self.random.shuffle(self.files[self.random.choice(["components.csv", *self._records()])])

    def aliases(self):
        names = self.random.sample(self.ids(), 3)
        self.files["cml_aliases.csv"] = [{"component_id": n, "old_cml_id": "2", "cml_id": "2A"} for n in names]

    def settings(self):
        top = self.random.choice(["plan_years = 5", "minimum_rate_mm_yr = 0.2", "gauge_error_mm = 0.5"])
        fms, order = self.random.randint(5, 30) / 10, self.random.choice(["dmy", "mdy"])
        self.files["rbi.toml"] = f'{top}\n[sites.North]\nfms = {fms}\n[sites.South]\ndate_order = "{order}"\n'

    def constants(self):
        name, old, ending = self.random.choice(CONSTANT_CELLS)
        text = (DATA_FOLDER / name).read_text(encoding="utf-8")
        assert old in text
        self.files[f"constants/{name}"] = text.replace(old, f"{self.random.randint(4, 9)}{ending}")

    def unit_left_to_the_register(self):
        rows = self._readings(NEVER_REMOVED, self._lately())
        self._add("thickness", [{"thickness": round(row.pop("thickness_mm") / 25.4, 3)} | row for row in rows])

    def date_order_left_to_the_register(self):
        """The order is that of the site, which only the register knows."""
        self.serial += 1
        drum = self._component("U3", 100 + self.serial)
        self.settings()
        self.files[f"more/components_{self.serial}.csv"] = [drum]
        rows = self._readings([drum["component_id"]], date(2020, 11, 2))
        self._add("thickness", [row | {"date": "11/02/2020"} for row in rows])

    def linked_lopa(self):
        leak = {"severity": 5, "target_per_yr": 1e-5, "sif_id": "trip"}
        names = self.random.sample(self.ids(), 3)
        self.files["lopa.csv"] = [{"scenario_id": f"leak {name}", "component_id": name} | leak for name in names]
        self.files["sif.csv"] = [{"sif_id": "trip", "subsystem": "whole loop", "pfd": 0.002}]

    def fire_study(self):
        shutil.copytree(CASES / "fire" / "methanol-terminal" / "input", self.plant.folder / "fire", dirs_exist_ok=True)
        part = {"process_unit_id": "TANK-20", "part_id": "drum", "part_type": "other"}
        self.files["fire/more/leak_sources.csv"] = [part | {"component_id": self.random.choice(self.ids())}]

    def _component(self, unit, number):
        place = {"site": "South" if unit == "U3" else "North", "unit": unit, "inventory_group": f"G{number % 3}"}
        names = {"component_id": f"{unit}-D{number:03}", "equipment_id": f"{unit}-V{number // 2}"}
        return names | place | STEEL | {"component_mass_kg": round(self.random.uniform(500, 5000), 1)}

    def _readings(self, names, day):
        age_years = (day - DRUM["in_service_date"]).days / 365
        return [
            {"component_id": name, "cml_id": cml, "date": day, "thickness_mm": round(12 - rate_mm_yr * age_years, 2)}
            for name in names
            for cml, rate_mm_yr in enumerate([self.random.uniform(0.1, 0.13), self.random.uniform(0.15, 0.2)], 1)
        ]

    def _inspection(self, name, day):
        return {"component_id": name, "date": day, "mechanism": "thinning", "effectiveness": self.random.choice("ABC")}

    def _lately(self):
        return self.as_of - timedelta(self.random.randrange(700))

    def _records(self):
        return [name for name in self.files if name.startswith(("thickness", "inspections"))]

    def _add(self, table, rows):
        self.serial += 1
        if rows:
            self.files[f"{table}/added_{self.serial}.csv"] = rows


EDITS = [
    getattr(ChangingFleet, name)
    for name in """new_day new_day new_day look_back unit_campaign fleet_campaign corrected_reading corrected_register
    moved_component new_components removed_components mistyped_ids future_records removed_file renamed_file
    shuffled_rows aliases settings constants unit_left_to_the_register date_order_left_to_the_register linked_lopa
    fire_study removed_file""".split()  # noqa: SIM905
]
