import pytest

from pipelines.assets.execute import assess_folder
from tests.support.files import Folder
from tests.support.fleet import AS_OF

SOUND = (
    'in_service_date = 2010-01-01, t_min_mm = 3, material = "A516-70", estimated_rate_mm_yr = 0.1, '
    'operating_pressure_barg = 10, operating_temperature_c = 40, fluid = "C6-C8", stored_phase = "liquid"'
)


@pytest.fixture
def assess(tmp_path):
    """The tables of a folder of CSV texts. A last [[defaults]] block gives what the test is not about."""

    def run(settings="", rest='component_type = "DRUM", nominal_thickness_mm = 12, inside_diameter_mm = 1000', **files):
        folder = Folder(tmp_path / "plant")
        for name, text in files.items():
            folder.text(f"{name}.csv", text)
        folder.text("rbi.toml", f"{settings}\n[[defaults]]\nvalues = {{ {SOUND}{', ' if rest else ''}{rest} }}\n")
        return assess_folder(folder.path, AS_OF)

    return run
