"""The metal and its temperatures, which most mechanisms read."""

from rbi_core.units import ABSOLUTE_ZERO_C
from transforms.registry.model import Column

UNSCREENED = "its mechanisms are `unknown`"
MEANS_NONE = {"no": "none", "0": "none"}


def temperature(name: str, meaning: str, when_blank: str) -> Column:
    return Column(name, "number", meaning, when_blank=when_blank, above=ABSOLUTE_ZERO_C, at_most=2000)


def percentage(name: str, meaning: str, when_blank: str) -> Column:
    return Column(name, "number", meaning, when_blank=when_blank, at_least=0, at_most=100)


def assumed(default: str) -> str:
    return f"{default}, with a warning"


METAL_AND_TEMPERATURES = (
    Column(
        "material_class",
        "code",
        "The family of the metal",
        when_blank="that of `material`; with a warning if that is not listed",
        choices=(
            "carbon_steel",
            "c_half_mo",
            "low_alloy",
            "ferritic_stainless",
            "austenitic_stainless",
            "nickel_alloy",
            "other",
        ),
    ),
    temperature(
        "max_temperature_c",
        "The hottest that the metal runs; never taken below the operating temperature",
        "the operating temperature",
    ),
    temperature(
        "min_temperature_c",
        "The coldest that the metal gets under pressure, upsets and start-ups included",
        f"the operating temperature, if that is below `mdmt_c` (or -29 C); else {UNSCREENED}",
    ),
    temperature(
        "surface_temperature_c",
        "The outer surface, for damage under insulation and outside cracking; the worst of a cycling service",
        "the operating temperature",
    ),
    Column("pwht", "flag", "Stress relieved after welding", default=False),
    Column(
        "water_ph",
        "number",
        "The pH of the water phase",
        when_blank=assumed("for CO2, calculated; for cracking, 9.5"),
        at_least=0,
        at_most=14,
    ),
)
