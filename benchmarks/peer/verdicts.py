"""Judge each of our figures against the peer's."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import polars as pl

TOLERANCE = 0.005
# A smaller difference is noise, whatever its ratio. Brittle fracture's curve runs down to 0, far below any floor.
NEGLIGIBLE, NEGLIGIBLE_BRITTLE = 1e-9, 1e-6

Figures = list[float | None]
Outcome = Literal["agrees", "differs", "refused", "unexplained"]


@dataclass(frozen=True)
class Verdict:
    """`differs` and `refused` are explained: the peer agrees once `causes` are made on its side, and not before."""

    component_id: str
    quantity: str
    outcome: Outcome
    # From the peer's figures with the departures made.
    error: float
    causes: tuple[str, ...]
    detail: str


def relative_error(ours: Figures, theirs: Figures | None, negligible: float = NEGLIGIBLE) -> float:
    """The worst over the figures. Infinite if one side has a figure that the other lacks."""
    if theirs is None or len(ours) != len(theirs):
        return math.inf
    errors = [0.0]
    for our, their in zip(ours, theirs, strict=True):
        if our is None or their is None or not math.isfinite(our - their):
            return math.inf
        if abs(our - their) > negligible:
            errors.append(abs(our - their) / max(abs(our), abs(their)))
    return max(errors)


def judge(component_id: str, quantity: str, ours: Figures, answer: Mapping[str, Any]) -> Verdict | None:
    """None where both sides have nothing, or only zeros: such agreement is not counted."""
    error_from = partial(relative_error, ours, negligible=NEGLIGIBLE_BRITTLE if quantity == "brittle" else NEGLIGIBLE)
    error = error_from(answer["adjusted"])
    if error == 0 and not any(ours) and not any(answer["own"] or ()):
        return None
    causes = tuple(name for name, theirs in answer["without"].items() if error_from(theirs) > TOLERANCE)
    outcome: Outcome
    if error > TOLERANCE:
        outcome = "unexplained"
    elif error_from(answer["own"]) <= TOLERANCE:
        outcome, causes = "agrees", ()
    else:
        outcome = "refused" if answer["own"] is None else "differs"
        # Several small departures can pass the tolerance only together. Each that moves a figure then counts.
        causes = causes or tuple(name for name, theirs in answer["without"].items() if theirs != answer["adjusted"])
    detail = f"ours {ours}; the peer's {answer['own']}; with the departures {answer['adjusted']}"
    return Verdict(component_id, quantity, outcome, error, causes, detail)


def our_figures(tables: Mapping[str, pl.DataFrame], has_co2: set[str]) -> dict[tuple[str, str], Figures]:
    """By component and quantity, in the order in which the peer's side gives them."""
    figures: dict[tuple[str, str], Figures] = {
        (row["component_id"], row["mechanism"]): [row["df"], row["plan_df"]]
        for row in tables["damage_factors"].to_dicts()
    }
    costs = ("cost_repair", "cost_surroundings", "cost_outage", "cost_injury", "cost_environment")
    for_all = {
        "df_total": ("df_total", "plan_df_total"),
        "pof": ("pof_per_yr",),
        "costs": (*costs, "financial_consequence"),
    }
    areas = {
        "flammable_areas": ("area_damage_m2", "area_injury_flammable_m2"),
        "toxic_area": ("area_injury_toxic_m2",),
        "steam_or_acid_area": ("area_injury_nonflammable_m2",),
        "area": ("area_m2",),
    }
    bottoms = set(tables["component_risk"].filter(component_type="TANKBOTTOM")["component_id"])
    for row in tables["component_risk"].to_dicts():
        name = row["component_id"]
        quantities = {
            **for_all,
            **({} if name in bottoms else areas),
            **({"co2_rate": ("rate_mm_yr",)} if name in has_co2 else {}),
        }
        figures |= {(name, quantity): [row[column] for column in columns] for quantity, columns in quantities.items()}
    holes = pl.col("hole").cast(pl.String).cast(pl.Enum(["small", "medium", "large", "rupture"]))
    for row in tables["release_cases"].filter(~pl.col("component_id").is_in(bottoms)).sort(holes).to_dicts():
        for quantity, column in (("release_rates", "release_rate_kg_s"), ("released_masses", "released_mass_kg")):
            figures.setdefault((row["component_id"], quantity), []).append(row[column])
    return figures
