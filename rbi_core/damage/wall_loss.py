"""From a loss of wall to a base damage factor: by the reliability model, or from a table in Art.

Units: mm, MPa and years. A damage factor has none.
Source: API RP 581 (2016) Part 2, and the table of its 2008 edition, at second hand.
Manual: docs/method/damage.md#wall-loss, docs/method/damage.md#the-2008-edition
"""

from collections.abc import Callable
from functools import partial

import polars as pl

from rbi_core.constants import Constants
from rbi_core.damage import credit, reliability
from rbi_core.damage.curves import Curves
from rbi_core.damage.mechanism import EveryCml, Procedure, Quantity
from rbi_core.dates import years_between
from rbi_core.doubts import or_default
from rbi_core.workings import Row, years_in_words

STATES = (1, 2, 3)
STRENGTHS = ("allowable_stress_mpa", "yield_strength_mpa", "tensile_strength_mpa")
THICKNESS_MM = pl.col("thickness_mm")
T_MIN_MM = pl.col("t_min_mm")
LOSS_MM = pl.col("loss_mm")

# Up to this strength ratio, more loss always means a larger factor. Above it, beta turns back once the wall is gone.
STEADY_STRENGTH_RATIO = 0.5
STRENGTH_RATIO = reliability.strength_ratio(
    pl.col("allowable_stress_mpa"), pl.col("yield_strength_mpa"), pl.col("tensile_strength_mpa"), T_MIN_MM, THICKNESS_MM
)


def age(since: str = "thickness_date") -> Quantity:
    years = years_between(pl.col(since), pl.col("date")).clip(lower_bound=0)
    return Quantity("age_yr", years, "Age of the reading", "yr", f"max(0, {years_in_words(since, 'date')})")


def every_cml(*loss_measures: pl.Expr) -> EveryCml:
    """For the reliability model, which rises with SR, and with Art. `loss_measures` must order Art on every date."""
    return EveryCml([*loss_measures, T_MIN_MM / THICKNESS_MM], STRENGTH_RATIO <= STEADY_STRENGTH_RATIO)


def reliability_base() -> Procedure:
    """The steps from `loss_mm` to `base_df` in the 2016 edition."""
    ratio = Quantity(
        "strength_ratio",
        STRENGTH_RATIO,
        "Strength ratio SR",
        equation="{allowable_stress_mpa} / (1.1 x ({yield_strength_mpa} + {tensile_strength_mpa}) / 2)"
        " x {t_min_mm} / {thickness_mm}",
    )
    past_weights = reliability.state_weights(pl.col("rate_confidence"), credit.COUNTS)
    art = reliability.loss_fraction(LOSS_MM, THICKNESS_MM)
    betas = reliability.reliability_indices(pl.col("art"), pl.col("strength_ratio"))
    shares = reliability.posteriors(_per_state("weight"))
    base = reliability.base_damage_factor(_per_state("posterior"), _per_state("beta"))
    base_in_words = " + ".join(f"{{posterior_{state}}} x Phi(-{{beta_{state}}})" for state in STATES)
    return Procedure(
        fixed=[
            credit.INSPECTIONS,
            ratio,
            *(Quantity(f"past_weight_{state}", past_weights[state - 1]) for state in STATES),
        ],
        dated=[
            Quantity("art", art, "Share of the wall lost, Art", equation="{loss_mm} / {thickness_mm}"),
            *(
                Quantity(
                    f"weight_{state}",
                    pl.col(f"past_weight_{state}") * _planned_likelihood(state),
                    f"Weight of damage state {state}",
                    equation=partial(_weight_in_words, state),
                )
                for state in STATES
            ),
            *(
                Quantity(
                    f"posterior_{state}",
                    shares[state - 1],
                    f"Chance of damage state {state}",
                    equation=f"{{weight_{state}}} / ({{weight_1}} + {{weight_2}} + {{weight_3}})",
                )
                for state in STATES
            ),
            *(
                Quantity(
                    f"beta_{state}",
                    betas[state - 1],
                    f"Reliability index, state {state}",
                    equation=_beta_in_words("{art}" if multiple == 1 else f"{multiple} x {{art}}"),
                )
                for state, multiple in zip(STATES, reliability.RATE_MULTIPLES, strict=True)
            ),
            Quantity("base_df", base, "Base damage factor", equation=f"({base_in_words}) / 1.56e-4"),
        ],
    )


def tank_bottom_base(constants: Constants) -> Procedure:
    curves = Curves(constants.table("damage/tank_bottom_df"), "art", "df", ["grade"])
    held = Quantity("best_grade", credit.best_grade(credit.COUNTS), "Best inspection", "", credit.COUNTS_IN_WORDS)
    return _table_base(
        curves, lambda counts: curves.number(credit.best_grade(counts)), held, "tank_bottom_df.csv at {best_grade}"
    )


def base_2008(constants: Constants) -> Procedure:
    curves = Curves(constants.table("damage/thinning_df_2008"), "art", "df", ["grade", "count"])
    return _table_base(
        curves,
        lambda counts: curves.number(credit.best_grade(counts), credit.equivalent_count(counts)),
        credit.EQUIVALENT_INSPECTIONS,
        "thinning_df_2008.csv at {equivalent_inspections}",
    )


def _table_base(
    curves: Curves, curve_for: Callable[[credit.Counts], pl.Expr], held: Quantity, source: str
) -> Procedure:
    spare_wall_mm = (pl.coalesce("cml_nominal_mm", "nominal_thickness_mm") - T_MIN_MM).clip(lower_bound=0)
    allowance_mm = or_default("corrosion_allowance_mm", spare_wall_mm)
    art = (1 - (THICKNESS_MM - LOSS_MM) / (T_MIN_MM + pl.col("allowance_mm"))).clip(lower_bound=0)
    art_in_words = "max(0, 1 - ({thickness_mm} - {loss_mm}) / ({t_min_mm} + {allowance_mm}))"
    return Procedure(
        fixed=[
            held,
            Quantity("allowance_mm", allowance_mm, "Corrosion allowance", "mm", _allowance_in_words),
            *credit.for_each_plan("curve", curve_for),
        ],
        dated=[
            Quantity("art", art, "Share of the wall lost, Art", equation=art_in_words),
            Quantity("curve", credit.as_planned("curve")),
            Quantity(
                "base_df",
                curves.at(pl.col("art"), pl.col("curve")),
                "Base damage factor",
                "",
                partial(_look_up_in_words, source),
            ),
        ],
        falling_stretch=curves.falling_stretch("art", pl.col("curve")),
        # A table may be flat, or even fall, so no wall is sure to outdo another.
        walls=EveryCml(),
    )


def _weight_in_words(state: int, row: Row) -> str:
    """As `reliability.state_weights` has it, past inspections count relative to the first state."""
    if row["rate_confidence"] not in reliability.PRIORS:
        return "no rate_confidence"
    factors, notes = [f"{reliability.PRIORS[row['rate_confidence']][state - 1]}"], ["the {rate_confidence} prior"]
    for grade, likelihoods in reliability.LIKELIHOODS.items():
        if state > 1 and row[f"count_{grade}"]:
            factors.append(f"({likelihoods[state - 1]} / {likelihoods[0]})^{{count_{grade}}}")
            notes.append(f"past {grade}")
    if planned := credit.PLANNED_GRADES[row["planned"]]:
        factors.append(f"{reliability.LIKELIHOODS[planned][state - 1]}")
        notes.append(f"planned {planned}")
    return f"{' x '.join(factors)}; {', '.join(notes)}"


def _beta_in_words(lost: str) -> str:
    spread = f"(0.2 x {lost})^2 + (0.2 x (1 - {lost}))^2 + (0.05 x {{strength_ratio}})^2"
    return f"(1 - {lost} - {{strength_ratio}}) / sqrt({spread})"


def _allowance_in_words(row: Row) -> str:
    if row["corrosion_allowance_mm"] is not None:
        return "from the register"
    nominal = "{nominal_thickness_mm}" if row["cml_nominal_mm"] is None else "{cml_nominal_mm}"
    return f"max(0, {nominal} - {{t_min_mm}}); nominal less t_min"


def _look_up_in_words(source: str, row: Row) -> str:
    return f"{source}{credit.planned_in_words(row)}, Art {{art}}"


def _per_state(name: str) -> list[pl.Expr]:
    return [pl.col(f"{name}_{state}") for state in STATES]


def _planned_likelihood(state: int) -> pl.Expr:
    likelihoods = [reliability.LIKELIHOODS[grade][state - 1] if grade else 1.0 for grade in credit.PLANNED_GRADES]
    return pl.lit(pl.Series(likelihoods)).gather(credit.PLANNED)
