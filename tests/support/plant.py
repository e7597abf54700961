"""A small synthetic plant on disk, with its warehouse, for tests of running and publishing."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import duckdb

from pipelines.cli import main
from transforms.registry.outputs import OUTPUTS
from transforms.registry.outputs.warehouse import HISTORY_VIEWS

AS_OF = "2026-06-30"
DRUMS = [f"D-{number}" for number in range(1, 9)]
REGISTER_HEADER = (
    "component_id,equipment_id,unit,site,component_type,in_service_date,nominal_thickness_mm,inside_diameter_mm,"
    "t_min_mm,material,design_pressure_kpag,fluid,stored_phase,operating_pressure_kpag,operating_temperature_c,"
    "component_mass_kg,inventory_group\n"
)
CURRENT_VIEWS = [name for name, output in OUTPUTS.items() if output.public and output not in HISTORY_VIEWS]


def register_row(name):
    """Two drums make one vessel. D-1 to D-4 are on North; D-7 and D-8 share their inventory."""
    number = int(name.removeprefix("D-"))
    site, group = "North" if number <= 4 else "South", "G" if number in (7, 8) else ""
    return (
        f"{name},V-{(number + 1) // 2},U1,{site},DRUM,2005-01-01,20,2000,12,A516-70,1500,"
        f"C3-C4,liquid,1000,30,{1000 * number},{group}\n"
    )


@dataclass(frozen=True)
class Plant:
    root: Path

    @property
    def folder(self):
        return self.root / "records"

    @property
    def warehouse(self):
        return self.root / "fleet.duckdb"

    @classmethod
    def create(cls, root):
        """Eight drums with two CMLs each, read in two campaigns: 32 readings."""
        plant = cls(root)
        plant.write("components.csv", REGISTER_HEADER + "".join(map(register_row, DRUMS)))
        plant.write("inspections.csv", "component_id,date,mechanism,effectiveness\nD-1,2015-06-01,thinning,B\n")
        plant.campaign(2015)
        plant.campaign(2020)
        return plant

    def copy_to(self, root):
        shutil.copytree(self.root, root, dirs_exist_ok=True)
        return Plant(root)

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, encoding="utf-8")

    def edit(self, name, old, new):
        text = (self.folder / name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def campaign(self, year, drums=DRUMS, extra_loss_mm=0):
        """Drum n loses 0.05 n mm a year."""
        rows = [
            f"{name},{cml},{year}-06-01,{20 - 0.05 * int(name[2:]) * (year - 2005) - extra_loss_mm + cml / 10:.2f}\n"
            for name in drums
            for cml in (1, 2)
        ]
        self.write(f"thickness/{year}.csv", "component_id,cml_id,date,thickness_mm\n" + "".join(rows))

    def arguments(self, *options, as_of=AS_OF):
        return ["run", str(self.folder), "--warehouse", str(self.warehouse), "--as-of", as_of, *options]

    def run(self, *options, as_of=AS_OF):
        return main(self.arguments(*options, as_of=as_of))

    def command(self, *arguments):
        return main([*map(str, arguments), "--warehouse", str(self.warehouse)])

    def rows(self, query):
        with duckdb.connect(str(self.warehouse), read_only=True) as connection:
            return connection.execute(query).fetchall()

    def as_analyst(self, statements):
        with duckdb.connect(str(self.warehouse)) as connection:
            connection.execute(statements)

    def run_ids(self):
        return [run_id for (run_id,) in self.rows("SELECT run_id FROM runs ORDER BY run_id")]

    def current_views(self):
        with duckdb.connect(str(self.warehouse), read_only=True) as connection:
            return {name: connection.execute(f"FROM {name} ORDER BY ALL").fetchall() for name in CURRENT_VIEWS}

    def leftovers(self):
        return sorted(path.name for path in self.root.iterdir() if ".building" in path.name or path.suffix == ".wal")
