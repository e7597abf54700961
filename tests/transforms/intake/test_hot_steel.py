"""The temperature of the steel belongs to one survey, and has one name."""

import pytest

TEMPERATURE = "metal_temperature_when_read_c"


def temperatures(folder, text):
    return folder.text("thickness.csv", text).read().tables["thickness"].sort("date")[TEMPERATURE].to_list()


@pytest.mark.parametrize(
    "text",
    [
        f"component_id,cml_id,2025-03-01 (mm),2015-03-01 (mm),{TEMPERATURE}\nV-1,1,7.95,8,350\n",
        f"Tag,CML,Previous Date,Previous Thickness (mm),Date,Thickness (mm),{TEMPERATURE}\n"
        "V-1,1,2015-03-01,8,2025-03-01,7.95,350\n",
    ],
)
def test_on_a_row_of_several_surveys_it_is_the_latest_ones(folder, text):
    assert temperatures(folder, text) == [None, 350]


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Metal temperature when read (F)", 100), ("Metal Temperature (C)", None), ("Surface Temp.", None)],
)
def test_only_its_own_name_is_taken_in_any_unit(folder, header, expected):
    text = f"component_id,cml_id,date,thickness_mm,{header}\nV-1,1,2025-03-01,8,212\n"
    assert temperatures(folder, text) == [pytest.approx(expected)]
