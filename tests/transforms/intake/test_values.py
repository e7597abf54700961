"""Expected values follow from the units' definitions: 1 in = 25.4 mm, 1 psi = 6.894757 kPa, 1 lb = 0.45359237 kg."""

from datetime import date

import pytest

from tests.support.files import TIDY, column, found
from transforms.intake.values.dates import parse_day
from transforms.intake.values.numbers import BadCell, parse_number


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        *(("9,5", ".", 9.5), ("0.250", ",", 0.25), ("0,250", ".", 0.25), (".5", ",", 0.5), ("−3", ".", -3)),
        *(("1,250", ".", 1250), ("1,250", ",", 1.25), ("1.250", ".", 1.25), ("1.250", ",", 1250)),
        *(("1.250,5", ".", 1250.5), ("1,250.5", ",", 1250.5), ("1.234.567", ".", 1234567), ("1234,567", ".", 1234.567)),
        *(("1 250,5", ".", 1250.5), ("12\u202f500", ".", 12500), ("1 250.125", ",", 1250.125)),
        *(("1e-7", ".", 1e-7), ("1,5E-07", ".", 1.5e-7), ("1.250e3", ",", 1250), ("0.455*", ".", 0.455)),
        *(("3/8", ".", 0.375), ("1 1/2", ".", 1.5), ("1-1/2", ".", 1.5), ("1½", ".", 1.5), ("⅜", ".", 0.375)),
    ],
)
def test_numbers(text, mark, value):
    assert parse_number(text, mark) == (value, None, None)


@pytest.mark.parametrize(
    "text", ["4 & 6", "4-6", "4 6", "12/10", "1/0", "1.2.3", "1,23,4", "10²", "inf", "nan", "1e999", ">9", "9 kPx", "."]
)
def test_what_is_not_one_number_is_bad(text):
    with pytest.raises(BadCell):
        parse_number(text, ".")


@pytest.mark.parametrize(
    "text",
    [
        *("2021-03-04", "2021/3/4", "2021.03.04", "20210304", "2021-03-04T23:59:01Z", "2021-03-04 00:00:00"),
        *("44259", "44259.75", "4-Mar-21", "04MAR2021", "March 4, 2021", "Thursday, 4th March 2021", "2021-Mar-04"),
        *("4 de marzo de 2021", "4 Maret 2021", "4. März 2021", "4 de março de 2021", "4 mars 2021 2:30 PM"),
    ],
)
def test_dates_that_read_one_way(text):
    assert parse_day(text) == (date(2021, 3, 4), date(2021, 3, 4), False)


@pytest.mark.parametrize(
    ("text", "day"),
    [
        *(("Mar-21", "2021-03-01"), ("03/2021", "2021-03-01"), ("2021-03", "2021-03-01"), ("juil. 2021", "2021-07-01")),
        *(
            ("1-Jan-49", "2049-01-01"),
            ("1-Jan-50", "1950-01-01"),
            ("2021", "2021-01-01"),
            ("1er août 99", "1999-08-01"),
        ),
    ],
)
def test_short_dates(text, day):
    assert str(parse_day(text).dmy) == day


@pytest.mark.parametrize(
    "text", ["2023-02-30", "13/13/2021", "jui 2021", "ma 2021", "21-Mar", "9999", "80001", "3/4", "x"]
)
def test_what_is_no_date(text):
    assert parse_day(text) is None


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Design pressure (psig)", "100", "design_pressure_kpag", 689.4757),
        ("design_pressure_psia", "100", "design_pressure_kpag", 588.1507),
        ("Op Press bar(a)", "2", "operating_pressure_kpag", 98.675),
        ("Op Press [kg/cm²g]", "2", "operating_pressure_kpag", 196.133),
        ("Op Press (bara)", "ATM", "operating_pressure_kpag", 0),
        ("Op Press", "5 barg", "operating_pressure_kpag", 500),
        ("Op Temp (°F)", "212", "operating_temperature_c", 100),
        ("Op Temp °F", "AMB", "operating_temperature_c", 20),
        ("operating_temperature_k", "300", "operating_temperature_c", 26.85),
        ("Op Temp (deg F)", "50 °C", "operating_temperature_c", 50),
        ("Yield (ksi)", "38", "yield_strength_mpa", 262.0008),
        ("Fluid Mass (t)", "2", "component_mass_kg", 2000),
        ("component_mass_lb", "100", "component_mass_kg", 45.359237),
        ("estimated_rate_mpy", "10", "estimated_rate_mm_yr", 0.254),
        ("Estimated corrosion rate (in/yr)", "0.01", "estimated_rate_mm_yr", 0.254),
        ("fill_height_ft", "10", "fill_height_m", 3.048),
        ('Nominal (")', "3/8", "nominal_thickness_mm", 9.525),
        ("Nominal (mm)", '3/8"', "nominal_thickness_mm", 9.525),
        ("Joint Eff. (%)", "85", "joint_efficiency", 0.85),
        ("Joint Eff.", "85%", "joint_efficiency", 0.85),
        ("Viscosity (cP)", "2", "viscosity_pa_s", 0.002),
    ],
)
def test_units(folder, header, cell, name, value):
    intake = folder.text("components.csv", f"component_id,component_type,{header}\nV-1,DRUM,{cell}\n").read()
    assert column(intake, name, "components") == [pytest.approx(value, rel=1e-6)]
    assert found(intake) == ([("assumed_value", 2)] if cell in ("ATM", "AMB") else [])


def test_the_units_of_safety_studies(folder):
    folder.text(
        "a.csv", "sif_id,subsystem,lambda_d_fit,proof_test_interval_months,beta_pct,mission_time_yr\nS,a,500,6,5,10\n"
    )
    folder.text("b.csv", "sif_id,subsystem,Lambda D (/yr)\nS,b,0.876\n")
    folder.text("process_units.csv", "process_unit_id,material,released_mass_lb,p_immediate\nU,x,100;200,0.1\n")
    intake = folder.read()
    sif = intake.tables["sif"].select("lambda_d_per_h", "proof_test_interval_h", "beta", "mission_time_h")
    assert sif.rows() == [(5e-7, 4380, 0.05, 87600), (1e-4, None, None, None)]
    unit = intake.tables["process_units"].row(0, named=True)
    assert (unit["released_mass_kg"], unit["p_immediate"]) == ([45.359237, 90.718474], [0.1])


@pytest.mark.parametrize("header", ["fatt_shift_f", "FATT shift (F)", "production_cost_per_h"])
def test_a_fixed_unit_takes_no_other(folder, header):
    intake = folder.text("components.csv", f"component_id,component_type,{header}\nV-1,DRUM,90\n").read()
    assert intake.tables["components"].select("fatt_shift_k", "production_cost_per_day").row(0) == (None, None)
    assert found(intake) == [("ambiguous_header", None)]


@pytest.mark.parametrize("header", ["Op Press", "Op Press (mm)", "Op Press (torr)", "Yield (psia)"])
def test_a_quantity_needs_a_unit_of_its_kind(folder, header):
    folder.text("components.csv", f"component_id,component_type,{header}\nV-1,DRUM,5\n")
    assert f'columns = {{ "{header}" = ' in folder.refusal()
    intake = folder.read(f'[[files]]\nmatch = "*"\ncolumns = {{ "{header}" = "operating_pressure_barg" }}')
    assert column(intake, "operating_pressure_kpag", "components") == [500]


@pytest.mark.parametrize(
    ("separator", "other", "value"),
    [("\t", "9,5", 1.25), ("\t", "0.250", 1250), ("\t", "9", 1250), (";", "9", 1.25), (";", "9.5", 1250)],
)
def test_a_mark_that_reads_both_ways_follows_the_file(folder, separator, other, value):
    rows = (TIDY + "V,1,2020-01-01,{}\nV,2,2020-01-01,{}\n").replace(",", separator).format("1,250", other)
    assert column(folder.text("t.csv", rows).read(), "thickness_mm")[0] == value


def test_it_is_not_guessed_where_the_file_uses_both_marks(folder):
    intake = folder.text("t.csv", TIDY + 'V,1,2020-01-01,9.5\nV,2,2020-01-01,"9,5"\nV,3,2020-01-01,1.250\n').read()
    assert column(intake, "thickness_mm") == [9.5, 9.5, None]
    assert found(intake) == [("bad_value", 4)]


def test_a_bad_cell_is_null_faulty_and_reported_with_its_row_s_id(folder):
    intake = folder.text("sif.csv", "sif_id,subsystem,pfd,voting\nS1,a,low,1oo1\nS2,a,0.01,\n").read()
    assert intake.tables["sif"].select("pfd", "faulty").rows() == [(None, ["pfd"]), (0.01, None)]
    finding = intake.findings.select("severity", "code", "source_row", "source_column", "value", "record_id")
    assert finding.rows() == [("error", "bad_value", 2, "pfd", "low", "S1")]


def test_marks_limits_and_zeros(folder):
    cells = ["N/A", "n.a.", "NR", "-", "?", "#REF!", "0", "", "<2.5", "4 & 6"]
    rows = "".join(f"V,{at},2020-01-01,{cell},0\n" for at, cell in enumerate(cells))
    intake = folder.text("t.csv", TIDY.replace("\n", ",t_min_mm\n") + rows).read()
    assert intake.tables["thickness"].select("thickness_mm", "t_min_mm").rows() == [(2.5, None), (None, None)]
    assert found(intake) == [("assumed_value", 10), ("bad_value", 11), *(("no_reading", row) for row in range(2, 10))]
    assert intake.sources.select("rows_read", "rows_without_reading").row(0) == (10, 8)


def test_codes_and_flags(folder):
    folder.text(
        "components.csv",
        "component_id,component_type,fluid,Phase,Deadleg (Y/N)\n"
        "A,drum,c6 c8,Flüssig,Sí\nB,Pipe 1/2,LPG,vapour,NEIN\nC,DRUM,-,N/A,maybe\n",
    )
    intake = folder.read()
    assert intake.tables["components"].select(
        "component_type", "fluid", "stored_phase", "deadleg", "faulty"
    ).rows() == [
        ("DRUM", "C6-C8", "liquid", True, None),
        (None, "C3-C4", "gas", False, ["component_type"]),
        ("DRUM", None, None, None, ["deadleg"]),
    ]
    assert found(intake) == [("assumed_value", 3), ("bad_value", 3), ("bad_value", 4)]
    assert "KODRUM, FILTER" in "".join(intake.findings["message"])


def test_pipe_sizes(folder):
    """Outside diameters as published in ASME B36.10: 3.5, 0.84, 6.625, 18 and 4.5 in."""
    rows = 'A,Pipe,DN80,\nB,Rohr,1/2,\nC,tubería,6",\n'
    rows += "D,piping,18,\nE,PIPE-4,4,\nF,pipe,4,115\nG,Pipe,,\nH,DRUM,4,\nI,pipe,4,x\n"
    intake = folder.text("components.csv", "component_id,component_type,Size,OD (mm)\n" + rows).read()
    assert intake.tables["components"].select("component_type", "outside_diameter_mm").rows() == [
        *(("PIPE-4", 88.9), ("PIPE-1", 21.336), ("PIPE-6", 168.275), ("PIPEGT16", 457.2), ("PIPE-4", 114.3)),
        *(("PIPE-4", 115), (None, None), ("DRUM", None), ("PIPE-4", None)),
    ]
    assert found(intake) == [("bad_value", 8), ("bad_value", 10)]


def dated(*days, above=""):
    return above + TIDY + "".join(f"V,{at},{day},9\n" for at, day in enumerate(days))


@pytest.mark.parametrize(
    ("content", "settings", "day"),
    [
        (dated("03/04/2021", "25/04/2021"), 'date_order = "mdy"', date(2021, 4, 3)),
        (dated("03.04.21 10:30", "4.25.21"), "", date(2021, 3, 4)),
        (dated("03-04-2021", above="Report Date: 4/25/2021\n"), "", date(2021, 3, 4)),
        (dated("03/04/2021"), 'date_order = "dmy"', date(2021, 4, 3)),
        (dated("03/04/2021"), '[sites.North]\ndate_order = "mdy"', date(2021, 3, 4)),
        (dated("03/03/2021"), "", date(2021, 3, 3)),
        (
            dated("03/04/2021", "25/04/2021", "04/25/2021"),
            '[[files]]\nmatch = "t.csv"\ndate_order = "mdy"',
            date(2021, 3, 4),
        ),
    ],
)
def test_date_order(folder, content, settings, day):
    folder.text("components.csv", "component_id,component_type,site\nV,DRUM,north\n")
    assert column(folder.text("t.csv", content).read(settings), "date")[0] == day


def test_a_file_that_shows_both_orders_is_refused(folder):
    refusal = folder.text("t.csv", dated("25/04/2021", "04/26/2021")).refusal('date_order = "dmy"')
    assert all(text in refusal for text in ("t.csv", "25/04/2021", "04/26/2021", "date_order"))
