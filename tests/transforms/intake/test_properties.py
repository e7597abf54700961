"""A known survey, written in random habits, is read back exactly; and no input gives a traceback."""

import csv
import io
import random
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.files import Folder, readings
from transforms.findings.refusal import Refusal
from transforms.intake.structure.vocabulary import vocabulary
from transforms.intake.values.dates import parse_day
from transforms.intake.values.numbers import BadCell, parse_number

# Equipment, CML, date, thickness, previous thickness, a point, and the months.
LANGUAGES = [
    (
        "Tag No.",
        "TML",
        "Inspection Date",
        "Actual",
        "Previous",
        "Point {}",
        "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    ),
    (
        "Peralatan",
        "Titik Ukur",
        "Tanggal",
        "Tebal",
        "Sebelumnya",
        "Jam {}",
        "Jan Feb Mar Apr Mei Jun Jul Agu Sep Okt Nov Des",
    ),
    (
        "Línea",
        "Punto de Medición",
        "Fecha",
        "Espesor",
        "Anterior",
        "{}°",
        "ene feb mar abr may jun jul ago sep oct nov dic",
    ),
    (
        "Linha",
        "Ponto de Medição",
        "Data",
        "Espessura",
        "Anterior",
        "Ponto {}",
        "jan fev mar abr mai jun jul ago set out nov dez",
    ),
    (
        "Behälter",
        "Messstelle",
        "Prüfdatum",
        "Wanddicke",
        "Vorherige Wanddicke",
        "{} Uhr",
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
    ),
]
# Each unit's step is 0.0254 mm, so that every survey can be written exactly in all of them.
UNITS = {"mm": (0.0254, 4), "in": (0.001, 3), "mils": (1, 0)}
DATE_FORMATS = ("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%d-{}-%y", "%d {} %Y", "serial", "stored")
LAYOUTS = ("long", "wide", "pairs", "grid")


def written_survey(rng, layout, is_workbook):
    """The rows of a file, and the readings that they hold."""
    tag, cml, day_header, actual, previous, point, months = rng.choice(LANGUAGES)
    unit, mark = rng.choice(list(UNITS)), rng.choice(".,")
    date_format = rng.choice(DATE_FORMATS if is_workbook else DATE_FORMATS[:-1])
    # One day past the 12th shows the order of day and month.
    days = [date(2015, 1, 1) + timedelta(rng.randrange(1500)), date(2024, rng.randint(1, 12), rng.randint(13, 28))]
    days = days[1:] * 2 if layout == "grid" else days
    survey = [
        (f"V-{v}", f"{c}", [rng.randint(100, 999) for _ in days]) for v in (1, 2) for c in range(1, rng.randint(2, 4))
    ]

    def number(mils):
        step, decimals = UNITS[unit]
        value = round(mils * step, decimals)
        return value if is_workbook and rng.random() < 0.7 else f"{value:.{decimals}f}".replace(".", mark)

    def day(value):
        if date_format in ("serial", "stored"):
            return value if date_format == "stored" else (value - date(1899, 12, 30)).days
        return value.strftime(date_format).format(months.split()[value.month - 1])

    unit_place = rng.choice(["label", "row"] if layout == "wide" else ["label", "row", "header"])
    headers, is_reading = {
        "long": ([day_header, actual], [0, 1]),
        "wide": ([day(each) for each in days], [1, 1]),
        "pairs": ([previous, day_header, actual, day_header], [1, 0, 1, 0]),
        "grid": ([day_header, point.format(3), point.format(9)], [0, 1, 1]),
    }[layout]
    if unit_place == "header":
        headers = [
            rng.choice(["{} ({})", "{} [{}]", "{}, {}"]).format(h, unit) if r else h
            for h, r in zip(headers, is_reading, strict=True)
        ]
    case = rng.choice([str, str.upper, str.lower])
    rows = [[case(cell) if isinstance(cell, str) else cell for cell in (tag, cml, *headers)]]
    rows += [[None, None, *(unit if each else None for each in is_reading)]] if unit_place == "row" else []
    for name, location, (first, second) in survey:
        records = {
            "long": [[day(days[0]), number(first)], [day(days[1]), number(second)]],
            "wide": [[number(first), number(second)]],
            "pairs": [[number(first), day(days[0]), number(second), day(days[1])]],
            "grid": [[day(days[0]), number(first), number(second)]],
        }[layout]
        rows += [[name, location, *record] for record in records] + [[]] * rng.randint(0, 1)
    above = [["Wall survey, area 7"], []][: rng.randint(0, 2)] + ([["Units:", unit]] if unit_place == "label" else [])
    margin = [None] * rng.randint(0, 2)
    expected = [
        (v, c, str(d), round(mils * 0.0254, 4)) for v, c, both in survey for d, mils in zip(days, both, strict=True)
    ]
    return [margin + row for row in above + rows], expected


def as_text(rng, rows):
    text = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(
        text, delimiter=rng.choice(",;\t|"), lineterminator=rng.choice(["\n", "\r\n"]), quoting=quoting
    ).writerows(rows)
    return text.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(120))
def test_a_survey_is_read_back_exactly(folder, seed):
    rng, is_workbook = random.Random(seed), seed % 3 == 0
    rows, expected = written_survey(rng, LAYOUTS[seed % 4], is_workbook)
    intake = (folder.book("a.xlsx", rows) if is_workbook else folder.text("a.csv", as_text(rng, rows))).read()
    assert readings(intake) == expected
    assert intake.findings.is_empty()


PIECES = [
    *"0123456789.,/-:;*<%\"'()[]eE °½²٣\n\t\x00\ue000",
    *("2021", "31", "99999", "Mar", "de", "T10:00", "mm", "in", "psia", "N/A", "Thickness", "Date", "Min", "tml"),
]
TEXTS = st.one_of(st.lists(st.sampled_from(PIECES), max_size=8).map("".join), st.text(max_size=12))


@settings(max_examples=1500, derandomize=True, deadline=None, database=None)
@given(TEXTS, st.sampled_from([".", ",", None]))
def test_the_parsers_give_a_value_or_a_reason(text, mark):
    try:
        assert abs(parse_number(text, mark).value) < float("inf")
    except BadCell as fault:
        assert str(fault).endswith(".")
    day = parse_day(text)
    assert day is None or day.under(None).year >= 1900
    name = vocabulary().name(text)
    assert name is None or name.unit is None or name.odd_unit is None or name.column.kind.startswith("number")


CELLS = [
    *(
        None,
        None,
        None,
        "Tag",
        "component_id",
        "Part",
        "CML",
        "Date",
        "Date",
        "Thk",
        "Thk (mm)",
        "Previous",
        "0°",
        "90°",
    ),
    *(
        "Unit",
        "Status",
        "In service",
        "Comp type",
        "Size",
        "Tmin",
        "Effectiveness",
        "Old CML",
        "Tag:",
        "Total",
        "Ref: x",
    ),
    *("released_mass_kg", "process_unit_id", "piping_class", "mm", "in", "V-1", "Pipe", "renewed", "N/A", "<2", "1;2"),
    *("9,5", "1.250", "0", "7", "2021", "2020-01-02", "3/4/21", "25/4/21", '6"', "^x$", "two words", 9.5, 12, True),
]


@pytest.mark.parametrize("seed", range(150))
def test_a_scrambled_file_gives_rows_that_add_up_or_a_refusal(tmp_path, seed):
    rng = random.Random(seed)
    rows, _ = written_survey(rng, LAYOUTS[seed % 4], is_workbook=False)
    width = max(map(len, rows)) + rng.randint(0, 4)
    rate = rng.choice([0.03, 0.15, 0.6])
    rows = [
        [rng.choice(CELLS) if at >= len(row) or rng.random() < rate else row[at] for at in range(width)] for row in rows
    ]
    folder, name = Folder(tmp_path), rng.choice(["a", "a", "thickness", "components", "inspections", "process_units"])
    if seed % 3:
        folder.text(f"{name}.csv", as_text(rng, rows))
    else:
        top, left = rng.randint(1, 6), rng.choice("ABCD")
        folder.book(
            f"{name}.xlsx", rows, merges=[f"{left}{top}:{chr(ord(left) + rng.randint(0, 9))}{top + rng.randint(0, 9)}"]
        )
    try:
        intake = folder.read(rng.choice(["", 'thickness_unit = "mm"\ndate_order = "dmy"']))
    except Refusal as refusal:
        assert all(name in message for message in refusal.messages)
    else:
        rows_stored = sum(table.height for table in intake.tables.values())
        assert intake.sources["rows_read"].sum() == rows_stored + intake.sources["rows_without_reading"].sum()


@pytest.mark.parametrize("seed", range(30))
def test_a_workbook_with_damaged_bytes_is_read_right_or_refused(folder, seed):
    rng = random.Random(seed)
    rows, expected = written_survey(rng, "long", is_workbook=True)
    content = bytearray((folder.book("a.xlsx", rows).path / "a.xlsx").read_bytes())
    content[rng.randrange(len(content))] ^= 0xFF
    try:
        assert readings(folder.text("a.xlsx", bytes(content)).read()) == expected
    except Refusal as refusal:
        assert "a.xlsx" in str(refusal)
