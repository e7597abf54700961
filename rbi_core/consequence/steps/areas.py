"""The steps from a hole's release to its flammable, steam, acid and toxic areas."""

from rbi_core.consequence.flammable import AREA_OF_EFFECT
from rbi_core.constants import Constants
from rbi_core.workings import Row, Step, figure

INSTANTANEOUS_SHARE = "min({rate_kg_s} / 25.2, 1)"


def blend_in_words(share: float | None, at_one: str, at_zero: str) -> str:
    """As `arithmetic.blend`: a side that has no weight is left out."""
    if share in (0, 1):
        return at_one if share else at_zero
    return f"({figure(share)} x {at_one} + (1 - {figure(share)}) x {at_zero})"


def ignition_steps(row: Row) -> list[Step]:
    if row["flammable_type"] is None:
        return []
    if row["autoignition_c"] is None:
        autoignition = "fluids.csv gives no autoignition temperature"
    elif row["flammable_type"] == 0:
        autoignition = "min(max(({operating_temperature_c} - {autoignition_c} + 55.6) / 111.2, 0), 1)"
    else:
        autoignition = "all from {autoignition_c} C, and it runs at {operating_temperature_c} C"
    return [
        Step("final_phase", "Phase once released", "", "stored as {stored_phase}; it boils at {boiling_point_c} C"),
        Step("autoignition_fraction", "Share that ignites by itself", "", autoignition, idle_at=0),
        Step("mitigation_fraction", "Credit for mitigation", "", "for {mitigation}, isolation {isolation}", idle_at=0),
    ]


def flammable_steps(row: Row, constants: Constants) -> list[Step]:
    if row["flammable_type"] is None:
        return []
    curves = constants.table("flammable_constants").filter(fluid=row["fluid"], phase=row["final_phase"])

    def ignited(effect: str, release: str, size: str) -> str:
        own = curves.filter(effect=effect, release=release).select("autoignition", "a_m2", "b").rows()
        powers = {case: f"{figure(a_m2)} x {size}^{figure(b)}" for case, a_m2, b in reversed(own)}
        return blend_in_words(
            row["autoignition_fraction"], powers.get("likely", "none"), powers.get("not_likely", "none")
        )

    share = row["instantaneous_fraction"]
    is_blended = row["release_type"] == "continuous" and row["flammable_type"] == 0
    weight = INSTANTANEOUS_SHARE if is_blended else "the release is {release_type}"
    steps = [Step("instantaneous_fraction", "Weight of the instantaneous area", "", weight, idle_at=0)]
    if share:
        efficiency = "up to 4536 kg" if row["energy_efficiency"] == 1 else "4 x log10(2.205 x {released_mass_kg}) - 15"
        steps.append(Step("energy_efficiency", "Energy efficiency divisor", "", efficiency, idle_at=1))
    for effect, area in AREA_OF_EFFECT.items():
        steady, sudden = f"{effect}_continuous_m2", f"{effect}_instantaneous_m2"
        if share != 1:
            steps.append(Step(steady, f"Continuous {effect} area", "m2", ignited(effect, "continuous", "{rate_kg_s}")))
        if share:
            equation = ignited(effect, "instantaneous", "{released_mass_kg}") + " / {energy_efficiency}"
            steps.append(Step(sudden, f"Instantaneous {effect} area", "m2", equation))
        blended = blend_in_words(share, f"{{{sudden}}}", f"{{{steady}}}")
        steps.append(Step(area, f"Flammable {effect} area", "m2", blended + " x (1 - {mitigation_fraction})"))
    return steps


def spray_steps(row: Row) -> list[Step]:
    if row["is_steam"]:
        share = INSTANTANEOUS_SHARE
        equation = f"{share} x 9.744 x {{released_mass_kg}}^0.6384 + (1 - {share}) x 0.123 x {{rate_kg_s}}"
        return [Step("area_injury_nonflammable_m2", "Steam injury area", "m2", equation)]
    if row["acid_pressure_kpag"] is None:
        return []
    psig = "0.145 x {acid_pressure_kpag}"
    equation = (
        f"0.01858 x (2696 - 21.9 x {psig} + 1.474 x ({psig})^2) x (2.205 x {{rate_kg_s}})^(0.31 - 0.00032 x "
        f"({psig} - 40)^2); the pressure is held to 103.4 to 413.7 kPag"
    )
    return [Step("area_injury_nonflammable_m2", "Acid injury area", "m2", equation)]


def cloud_steps(row: Row) -> list[Step]:
    longest = "3600" if row["duration_s"] is None else "3600, {duration_s}"
    return [
        Step("toxic_fraction", "Share of the stream", "", "toxic_mass_pct over 100, or all of it"),
        Step(
            "release_time_s",
            "Length of the release",
            "s",
            f"min({longest}, {{available_mass_kg}} / {{release_rate_kg_s}})",
        ),
        Step("area_injury_toxic_m2", "Toxic injury area", "m2", _cloud_area(row)),
    ]


def _cloud_area(row: Row) -> str:
    earlier, later = (
        f"{{{end}_a_m2}} x ({{toxic_fraction}} x {{release_rate_kg_s}})^{{{end}_b}}" for end in ("from", "to")
    )
    if row["toxic_fraction"] == 0 or row["release_time_s"] == 0:
        return "nothing is released"
    if row["release_type"] == "instantaneous" and row["puff_a_m2"] is not None:
        return "{puff_a_m2} x ({toxic_fraction} x {released_mass_kg})^{puff_b}; toxic.csv, instantaneous"
    if row["to_s"] is None:
        return f"{earlier}; toxic.csv, its longest release"
    if row["from_a_m2"] is None:
        return f"{later} x ({{release_time_s}} / {{to_s}})^min({{to_b}}, 1); toxic.csv at {{to_s}} s, scaled down"
    return (
        f"(({{to_s}} - {{release_time_s}}) x {earlier} + ({{release_time_s}} - {{from_s}}) x {later}) / "
        "({to_s} - {from_s}); toxic.csv at {from_s} s and {to_s} s"
    )
