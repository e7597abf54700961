import pytest
from polars.testing import assert_frame_equal

from pipelines.assets.execute import assess_folder
from rbi_core.constants import BUILT_IN, DATA_FOLDER, built_in_names
from tests.support.fleet import AS_OF, drums, write_csv
from transforms.findings.refusal import Refusal
from transforms.settings.overrides import load_constants, parse_table


def override(folder, name, old="", new=""):
    text = (DATA_FOLDER / name).read_text("utf-8")
    assert old in text
    path = folder / "constants" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text.replace(old, new), "utf-8")


@pytest.mark.parametrize("name", built_in_names(".csv"))
def test_a_copy_of_a_built_in_table_reads_as_that_table(name):
    assert_frame_equal(parse_table(name, (DATA_FOLDER / f"{name}.csv").read_text("utf-8")), BUILT_IN.table(name))


def test_a_table_saved_with_semicolons_and_decimal_commas_is_the_same():
    text = (DATA_FOLDER / "external_rates.csv").read_text("utf-8").replace(",", ";").replace(".", ",")
    assert_frame_equal(parse_table("external_rates", text), BUILT_IN.table("external_rates"))


def test_overrides_move_the_results(tmp_path):
    write_csv(tmp_path / "components.csv", drums([{}]))
    before = assess_folder(tmp_path, AS_OF)["component_risk"].row(0, named=True)
    override(tmp_path, "failure_frequencies.csv", "8.0e-06,2.0e-05,2.0e-06,6.0e-07", "1.6e-05,4.0e-05,4.0e-06,1.2e-06")
    override(tmp_path, "risk_matrix.csv", "4,medium,medium,medium_high,medium_high", "4,high,high,high,high")
    after = assess_folder(tmp_path, AS_OF)["component_risk"].row(0, named=True)

    assert after["pof_per_yr"] == pytest.approx(2 * before["pof_per_yr"])
    assert (before["risk_level"], after["risk_level"]) == ("medium", "high")


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        ("external_rates.csv", "0.076,0.025,0,0", "O.076,0.025,0,0", "row 3, column severe_mm_yr"),
        ("external_rates.csv", "0.076,0.025,0,0", ",0.025,0,0", "it is blank"),
        ("external_rates.csv", "0.076,0.025,0,0", "-0.076,0.025,0,0", "cannot be negative"),
        ("external_rates.csv", "marine_mm_yr", "sea_mm_yr", "marine_mm_yr"),
        ("risk_matrix.csv", "4,medium", "4,meduim", "row 3, column A"),
        ("risk_matrix.csv", "4,medium", "3,medium", "repeats an earlier row"),
        ("risk_categories.csv", "B,92.9", "B,2.9", "above the bound before"),
        ("leak_durations.csv", "A,B,1800,1200,600,3600\n", "", "no row for A, B"),
        ("detection_credit.csv", "0.25", "25", "at most 1"),
        ("damage/effectiveness.csv", "general,ut_spot,B", "general,ut_spot,F", "row 3, column grade"),
        ("damage/effectiveness.csv", "general,ut_spot,B", "general,ut_spot,b", "one of A, B, C, D, E"),
        ("damage/tank_bottom_df.csv", "E,0,0.1", "EE,0,0.1", "row 2, column grade"),
        ("safety/flopa_sil.toml", "[output]", "[result]", "output"),
    ],
)
def test_a_slip_in_an_override_is_refused(tmp_path, name, old, new, words):
    override(tmp_path, name, old, new)
    with pytest.raises(Refusal) as refusal:
        load_constants(tmp_path)
    assert str(refusal.value).startswith(f"constants/{name}")
    assert words in str(refusal.value)


def test_a_misnamed_override_is_not_passed_over(tmp_path):
    write_csv(tmp_path / "constants" / "fluid.csv", [{"fluid": "C5"}])
    with pytest.raises(Refusal, match=r"nearest name is fluids\.csv"):
        load_constants(tmp_path)
