import pytest

from transforms.findings.likeness import closest_matches
from transforms.findings.refusal import nearest


@pytest.mark.parametrize(
    ("typed", "opposite"),
    [
        ("internal", "external"),
        ("Outside_diameter", "inside_diameter"),
        ("max_temperature", "min_temperature"),
        ("high_flow_trip", "low_flow_trip"),
        ("leak test pass", "leak test fail"),
    ],
)
def test_an_opposite_is_never_suggested(typed, opposite):
    assert nearest(typed, [opposite], cutoff=0) is None
    assert nearest(typed, [opposite, "z"], cutoff=0) == "z"
    assert closest_matches(typed.lower(), [opposite, "z"]) == [1]


def test_a_slip_of_the_finger_is_still_mended():
    assert nearest("extrenal", ["external", "thinning"]) == "external"
    assert closest_matches("min_temprature", ["max_temperature", "min_temperature"]) == [1]
