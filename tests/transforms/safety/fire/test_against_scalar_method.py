"""Random units against the method worked out again one number at a time, sharing only the constant tables."""

import random
from math import exp, log10, pi, prod, sqrt

import numpy as np
import polars as pl
import pytest

from rbi_core.constants import BUILT_IN
from tests.support.fire import ANCHORS, part, study, unit

PSI = 6.894757


def table(name, **where):
    return [row for row in BUILT_IN.table(f"fire/{name}").to_dicts() if where.items() <= row.items()]


def held(value, lowest, highest):
    return max(lowest, min(highest, value))


def random_unit(rng, name):
    pressure = rng.choice([-60, -5, 0, 3, 40, *(10 ** rng.uniform(2, 5) for _ in range(6))])
    return unit(
        name,
        material=rng.choice(table("materials", property="phase"))["material"],
        operating_pressure_kpag=float(pressure),
        operating_temperature_c=rng.choice([rng.uniform(-60, 60), rng.uniform(0, 650)]),
        relief_pressure_kpag=rng.choice([None, max(pressure, 0) * 1.3 + 10]),
        service=rng.choice(["process", "storage"]),
        quantity_kg=10 ** rng.uniform(1, 7.5),
        liquid_head_m=rng.choice([0, rng.uniform(0, 25)]),
        indoors=rng.random() < 0.3,
        ignition_source_strength=rng.uniform(0.01, 1),
        release_duration_s=rng.uniform(20, 1500),
        corrosion_rate_mm_yr=rng.uniform(0, 0.4),
        penalty_handling=rng.choice([0, 0.5, 1.05]),
        credit_sprinklers=rng.uniform(0.6, 1),
        credit_drainage=0.95,
        replacement_value_usd=10 ** rng.uniform(3, 9),
        outage_case=rng.choice(["normal", "long", "short"]),
        monthly_production_usd=5e5,
    )


def properties(cells):
    listed = {row["property"]: row["value"] for row in table("materials", material=cells["material"])}
    return {name: value if name in ("phase", "flame_reactivity") else float(value) for name, value in listed.items()}


def ignition(cells, hole):
    m, celsius, gauge = properties(cells), cells["operating_temperature_c"], cells["operating_pressure_kpag"]
    is_gas, is_liquid = m["phase"] == "gas", m["phase"] == "liquid"
    head = 0 if is_gas else m["density_kg_m3"] * 9.80665 * cells["liquid_head_m"] / 1000
    drive_pa = max(gauge + head, PSI) * 1000

    def rate(diameter_mm):
        area = pi * (diameter_mm / 2000) ** 2
        if not is_gas:
            return 0.65 * area * sqrt(2 * m["density_kg_m3"] * drive_pa)
        k, absolute = m["heat_capacity_ratio"], drive_pa + 101325
        r = max(101325 / absolute, (2 / (k + 1)) ** (k / (k - 1)))
        gas = m["molar_mass_kg_kmol"] / (8314.46 * (celsius + 273.15))
        return area * absolute * sqrt(2 * k / (k - 1) * gas * (r ** (2 / k) - r ** ((k + 1) / k)))

    mass = min(cells["quantity_kg"], cells["release_duration_s"] * (rate(hole["from_mm"]) + rate(hole["to_mm"])) / 2)
    degrees, psi, pounds = celsius * 1.8 + 32, max(gauge / PSI, head / PSI, 1), mass / 0.45359237
    energy = m["mie_mj"] * exp(0.0044 * (60 - degrees)) * ((10000 / psi) ** 0.25 if is_liquid else 1)
    ratio = degrees / (m["autoignition_c"] * 1.8 + 32)
    auto = 0 if ratio < 0.9 else 1 if ratio > 1.2 else 1 - 5000 * exp(-9.5 * ratio)
    size, room = min(2, sqrt(pounds / 1000) if is_gas else (pounds / 5000) ** 0.3), 1.5 if cells["indoors"] else 1
    warmth = 1
    if is_liquid and celsius < m["boiling_point_c"]:
        warmth = held(0.4 + (degrees - 1.3 * (m["flash_point_c"] * 1.8 + 32)) / 230, 0.001, 1)
    modifier, s = size * held(0.5 - 1.7 * log10(energy), 0.1, 3) * warmth * room, cells["ignition_source_strength"]
    base = 1 - (1 - s * s) * exp(-s * cells["release_duration_s"] / 60)
    return {
        "released_mass_kg": mass,
        "adjusted_mie_mj": energy,
        "p_immediate": auto + (1 - auto) * min(1, 0.003 * psi ** (1 / 3) * energy**-0.6),
        "p_delayed": base * modifier if modifier <= 1 else 1 - (1 - base) / modifier,
        "p_explosion": min(1, 0.3 * {"low": 0.5, "medium": 1, "high": 2}[m["flame_reactivity"]] * sqrt(size) * room),
    }


def pressure_curve(kpag):
    psig, x = kpag / PSI, kpag / PSI / 1000
    if psig <= 1000:
        return 0.16109 + 1.61503 * x - 1.42879 * x**2 + 0.5172 * x**3
    return 1.5 if psig > 10000 else np.interp(psig, [1000, 1500, 2000, 2500, 3000], [0.86, 0.92, 0.96, 0.98, 1])


def dow(cells):
    m, celsius, gauge = properties(cells), cells["operating_temperature_c"], cells["operating_pressure_kpag"]
    (rated,) = table(
        "material_factors",
        nfpa_flammability=min(4, m["nfpa_flammability"] + (celsius > max(60, m.get("flash_point_c", 1e9)))),
        nfpa_instability=min(4, m["nfpa_instability"] + (celsius > max(60, m["autoignition_c"]))),
    )
    factor = max(m["material_factor"], rated["material_factor"])
    pressure = 0 if gauge <= 0 else pressure_curve(gauge) * {"gas": 1.2, "liquefied_gas": 1.3}.get(m["phase"], 1)
    if cells["relief_pressure_kpag"]:
        pressure *= pressure_curve(gauge) / pressure_curve(cells["relief_pressure_kpag"])
    stored = "gas" if m["phase"] != "liquid" else "flammable" if m["flash_point_c"] < 37.8 else "combustible"
    (curve,) = table("quantity_curves", curve=f"storage_{stored}" if cells["service"] == "storage" else "process")
    log_x = log10(held(cells["quantity_kg"] * m["heat_of_combustion_kj_kg"] / 1.055056e9, 0.1, curve["x_max"]))
    rate = cells["corrosion_rate_mm_yr"]
    penalties = {
        "penalty_toxicity": 0.2 * m["nfpa_health"],
        "penalty_vacuum": 0.5 * (gauge + 101.325 < 66.66),
        "penalty_pressure": pressure,
        "penalty_quantity": 10 ** sum(curve[f"c{n}"] * log_x**n for n in range(5)),
        "penalty_corrosion": 0.1 if rate < 0.127 else 0.2 if rate <= 0.254 else 0.5,
    }
    uncapped = (1 + cells["penalty_handling"]) * (1 + sum(penalties.values()))
    f3 = min(8, uncapped)
    (polynomial,) = table("damage_factor_polynomials", material_factor=factor)
    base = cells["replacement_value_usd"] * sum(polynomial[f"a{n}"] * f3**n for n in range(4))
    actual = base * prod([max(0.74, cells["credit_sprinklers"]), 0.95])
    (outage,) = table("outage_curves", outage_case=cells["outage_case"])
    days = 10 ** (outage["b0"] + outage["b1"] * log10(actual / 2.5 / 1e6))
    return penalties | {
        "material_factor": factor,
        "fei": factor * f3,
        "fei_uncapped": factor * uncapped,
        "exposure_area_m2": pi * (0.256032 * factor * f3) ** 2,
        "base_mppd_usd": base,
        "actual_mppd_usd": actual,
        "outage_days": days,
        "business_interruption_usd": days / 30 * 5e5 * 0.7,
    }


UNITS = [random_unit(random.Random(seed), f"U{seed}") for seed in range(150)]


@pytest.fixture(scope="module")
def studied():
    return study(UNITS, fire=ANCHORS | {"price_ratio": 2.5})


def picked(row, names):
    return {name: row[name] for name in names}


def test_the_index_and_its_losses(studied):
    rows = {row["process_unit_id"]: row for row in studied.rows("fire_explosion_index")}
    for cells in UNITS:
        expected = dow(cells)
        assert picked(rows[cells["process_unit_id"]], expected) == pytest.approx(expected, rel=1e-6), cells


def test_ignition_the_fire_frequency_and_its_score(studied):
    jets = {
        (row["process_unit_id"], row["hole_class"]): row for row in studied.rows("fire_outcomes", outcome="jet_fire")
    }
    for cells in UNITS:
        fire_per_yr = 0
        for hole in table("hole_classes"):
            expected = ignition(cells, hole)
            row = jets[cells["process_unit_id"], hole["hole_class"]]
            assert picked(row, expected) == pytest.approx(expected, rel=1e-6), cells
            fire_per_yr += hole["tank_per_yr"] * (1 - (1 - expected["p_immediate"]) * (1 - expected["p_delayed"]))
        risk = studied.risk(cells["process_unit_id"])
        score = np.interp(log10(fire_per_yr), [-9, -4, -3, -2, 0], [0, 10, 20, 30, 40])
        assert (risk["fire_per_yr"], risk["frequency_score"]) == pytest.approx((fire_per_yr, score), rel=1e-6)


def test_the_outcomes_share_out_every_leak(studied):
    outcomes = studied.tables["fire_outcomes"].group_by("process_unit_id", "hole_class", "leak_per_yr")
    outcomes = outcomes.agg(pl.col("frequency_per_yr").sum())
    assert outcomes["frequency_per_yr"].to_list() == pytest.approx(outcomes["leak_per_yr"].to_list())


def test_results_do_not_depend_on_row_order(studied):
    parts = [part(cells["process_unit_id"]) for cells in UNITS]
    again = study(UNITS[::-1], random.Random(0).sample(parts, len(parts)), fire=ANCHORS | {"price_ratio": 2.5})
    assert all(again.tables[name].equals(frame) for name, frame in studied.tables.items())
