"""Screens a fleet, and prepares the procedure of each mechanism for the components that it applies to."""

from collections.abc import Iterator

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage.cycling import cycling_doubts
from rbi_core.damage.mechanism import Procedure, Quantity, SpecialCase
from rbi_core.damage.mechanisms import MECHANISMS
from rbi_core.damage.model import DamageModel
from rbi_core.damage.screening import Screen, applies, is_unknown, screening_tables, with_outcomes
from rbi_core.damage.service import WEATHER, with_service
from rbi_core.damage.terms import prepare_term
from rbi_core.damage.total import HAS_TOTAL
from rbi_core.damage.wall_loss import STRENGTHS
from rbi_core.doubts import raise_doubts

NO_FACTOR = Procedure(
    [Quantity("df", pl.lit(None, pl.Float64), "Damage factor", equation="a faulty cell hides whether it applies")]
)
HAS_INPUTS = (pl.col("faulty").list.len().fill_null(0) == 0) & pl.all_horizontal(
    pl.col("thickness_mm", "t_min_mm", "rate_mm_yr", *STRENGTHS).is_not_null()
)


def assess_damage(components: pl.DataFrame, inspections: pl.DataFrame, constants: Constants) -> DamageModel:
    """`inspections` holds those that can earn credit: `component_key`, `date`, `mechanism` and `effectiveness`."""
    screens = [Screen(number, each, each.conditions(constants)) for number, each in enumerate(MECHANISMS, start=1)]
    registered = components if components["in_register"].all() else components.filter("in_register")
    screened = with_outcomes(with_service(registered), screens)
    inspections = inspections.with_columns(pl.col("mechanism", "effectiveness").cast(pl.Categorical))
    prepared = [
        prepare_term(screen.mechanism, procedure, screened, governed, inspections)
        for screen in screens
        for procedure, governed in _procedures(screen, screened, constants)
    ]
    unknown = pl.sum_horizontal(is_unknown(mechanism) for mechanism in MECHANISMS).cast(pl.Int32)
    traits = screened.select("component_key", has_total=HAS_TOTAL, has_inputs=HAS_INPUTS, mechanisms_unknown=unknown)
    fleet = components.select("component_key", "in_register", "as_of", "plan_date", "thinning_type", "edition")
    of_screening = [raise_doubts(screened, [WEATHER.doubt]), cycling_doubts(screened, screens)]
    doubts = pl.concat([*of_screening, *(raised for _, raised in prepared)])
    return DamageModel(
        components=fleet.join(traits, on="component_key", how="left", maintain_order="left"),
        terms=tuple(term for term, _ in prepared),
        screening=screening_tables(screened, screens),
        assumed=doubts.unique(["component_key", "code", "column"], keep="first", maintain_order=True),
    )


def _procedures(screen: Screen, screened: pl.DataFrame, constants: Constants) -> Iterator[tuple[Procedure, pl.Series]]:
    """Each procedure that some component needs, with a mask of the components that it governs."""
    mechanism = screen.mechanism
    left = screened.select(applies(mechanism)).to_series()
    for case in (*mechanism.special_cases, SpecialCase(applies(mechanism), mechanism.procedure)):
        if not left.any():
            break
        governed = left & screened.select(case.when.fill_null(False)).to_series()
        if governed.any():
            yield case.procedure(constants), governed
        left &= ~governed
    if screened["faulty"].null_count() < screened.height:
        hidden = screened.select(screen.might_apply()).to_series()
        if hidden.any():
            yield NO_FACTOR, hidden
