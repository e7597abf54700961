"""External corrosion and corrosion under insulation, by the peer."""

from benchmarks.peer.departures import Departure
from benchmarks.peer.worker.engine import ZERO_C_K, Curve, Peer, Row, is_bottom, is_steel, kelvin, years
from benchmarks.peer.worker.wall_loss import reliability

DRIVERS = {"marine": "marine_or_cooling_tower", "temperate": "temperate", "arid": "arid_dry", "severe": "severe"}
STANDARDS = {"poor": "below_average", "low": "below_average", "good": "above_average", "high": "above_average"}
INSULATIONS = {"perlite": "pearlite", "other": "unknown"}
SEVERE_FROST_M_YR = 0.076e-3


def is_exposed(row: Row) -> bool:
    return row["external_driver"] != "none" and not is_bottom(row)


def is_insulated(row: Row) -> bool:
    return row["insulation"] not in (None, "none")


def uncoated_years(peer: Peer, row: Row, since_day: int, day: int) -> float:
    if row["coating_quality"] == "none":
        return years(since_day, day)
    exposure = peer(
        "damage/coating-exposure",
        years_since_thickness_reading=years(since_day, day),
        coating_age_years=years(row["coating_date"], day),
        coating_quality=row["coating_quality"],
    )
    return float(exposure["corrosion_exposure_years"])


def _base_rate(peer: Peer, table: str, row: Row, temperature_k: float) -> float:
    rate = peer(f"damage/{table}-base-rate", temperature_k=temperature_k, driver=DRIVERS[row["external_driver"]])
    return float(rate["base_corrosion_rate_m_year"])


def _corrosion(peer: Peer, row: Row, mechanism: str, base_rate: float, **insulation: str) -> Curve | None:
    if base_rate == 0:
        return None
    rate = peer(
        f"damage/{mechanism}-rate-adjust",
        base_corrosion_rate_m_year=base_rate,
        water_retaining_design=row["water_pooling"],
        soil_or_water_interface=row["soil_interface"],
        **insulation,
    )["corrosion_rate_m_year"]
    fixed = reliability(peer, row, mechanism)

    def at(day: int) -> float:
        loss = rate * uncoated_years(peer, row, row["thickness_date"], day) / (row["thickness_mm"] / 1000)
        return float(peer("damage/thinning-base", wall_loss_fraction=loss, **fixed)["base_damage_factor"])

    return at


def external(peer: Peer, row: Row) -> Curve | None:
    celsius = row["operating_temperature_c"]
    may_rust = row["material_class"] is None or is_steel(row)
    if not (is_exposed(row) and may_rust and not is_insulated(row) and -12 < celsius < 121):
        return None
    if row["external_driver"] == "severe" and celsius < 6 and peer.departs(Departure.SEVERE_FROST):
        edge_c = -12 if celsius < -8 else 6
        edge_rate = _base_rate(peer, "external", row, edge_c + ZERO_C_K)
        rate = SEVERE_FROST_M_YR + (edge_rate - SEVERE_FROST_M_YR) * (celsius + 8) / (edge_c + 8)
    else:
        rate = _base_rate(peer, "external", row, kelvin(row))
    return _corrosion(peer, row, "external", rate)


def cui(peer: Peer, row: Row) -> Curve | None:
    surface_k = kelvin(row, "surface_temperature_c")
    if not (is_exposed(row) and is_steel(row) and is_insulated(row) and -12 < surface_k - ZERO_C_K < 176):
        return None
    return _corrosion(
        peer,
        row,
        "cui",
        _base_rate(peer, "cui", row, surface_k),
        insulation=INSULATIONS.get(row["insulation"]) or row["insulation"],
        complexity=STANDARDS.get(row["complexity"], "average"),
        insulation_condition=STANDARDS.get(row["insulation_condition"], "average"),
    )
