"""The wall-loss model of API RP 581 (2016): the chance that a wall thinning faster than believed has failed.

Units: mm and MPa. Art, the strength ratio, beta and the factor have none.
Source: API RP 581 (2016) Part 2, by way of published papers and api581-engine.
Manual: docs/method/damage.md#wall-loss
"""

import math
from collections.abc import Mapping, Sequence

import polars as pl

# The three damage states: the wall thins at 1, 2 or 4 times the rate that we believe.
RATE_MULTIPLES = (1, 2, 4)
PRIORS = {"low": (0.5, 0.3, 0.2), "medium": (0.7, 0.2, 0.1), "high": (0.8, 0.15, 0.05)}
LIKELIHOODS = {"A": (0.9, 0.09, 0.01), "B": (0.7, 0.2, 0.1), "C": (0.5, 0.3, 0.2), "D": (0.4, 0.33, 0.27)}
# Coefficients of variation.
LOSS_VARIATION = 0.2
FLOW_STRESS_VARIATION = 0.2
PRESSURE_VARIATION = 0.05
# The failure probability at which the damage factor is 1.
REFERENCE_PROBABILITY = 1.56e-4


def loss_fraction(loss_mm: pl.Expr, thickness_mm: pl.Expr) -> pl.Expr:
    """Art: the share of the measured wall that has been lost since. It has no upper limit.

    Calculated independently: 2.5 mm of 10.

    >>> pl.select(loss_fraction(pl.lit(2.5), pl.lit(10.0))).item()
    0.25
    """
    return loss_mm / thickness_mm


def strength_ratio(
    allowable_stress_mpa: pl.Expr,
    yield_strength_mpa: pl.Expr,
    tensile_strength_mpa: pl.Expr,
    t_min_mm: pl.Expr,
    thickness_mm: pl.Expr,
) -> pl.Expr:
    """SR: the stress in the measured wall over its flow stress. The joint efficiency cancels out.

    Calculated independently: 150 / 357.5 x 4.825 / 7.07.

    >>> round(pl.select(strength_ratio(*map(pl.lit, (150, 250, 400, 4.825, 7.07)))).item(), 5)
    0.28635
    """
    flow_stress_mpa = 1.1 * (yield_strength_mpa + tensile_strength_mpa) / 2
    return allowable_stress_mpa / flow_stress_mpa * t_min_mm / thickness_mm


def reliability_indices(art: pl.Expr, ratio: pl.Expr) -> list[pl.Expr]:
    """Beta for each damage state, from Art and the strength ratio.

    Published, for an Art of 0.25. The example prints no strength ratio, so that was solved back from these betas.

    >>> [round(pl.select(beta).item(), 3) for beta in reliability_indices(pl.lit(0.25), pl.lit(0.2153))]
    [3.374, 2.007, -1.075]
    """
    indices = []
    for multiple in RATE_MULTIPLES:
        lost = multiple * art
        variance = (
            (LOSS_VARIATION * lost) ** 2 + (FLOW_STRESS_VARIATION * (1 - lost)) ** 2 + (PRESSURE_VARIATION * ratio) ** 2
        )
        indices.append((1 - lost - ratio) / variance.sqrt())
    return indices


def failure_probability(beta: pl.Expr) -> pl.Expr:
    """Phi(-beta). The complementary error function keeps its digits in the far tail."""
    return 0.5 * (beta / math.sqrt(2)).erfc()


def state_weights(confidence: pl.Expr, counts: Mapping[str, pl.Expr]) -> list[pl.Expr]:
    """Each state's prior times its likelihoods, given the number of inspections of each grade; not yet scaled."""
    weights = []
    for state in range(len(RATE_MULTIPLES)):
        priors = {name: prior[state] for name, prior in PRIORS.items()}
        weight = confidence.replace_strict(priors, default=None, return_dtype=pl.Float64)
        for grade, count in counts.items():
            # Taken relative to the first state, whose weight then cannot underflow in a long history.
            if state and grade in LIKELIHOODS:
                weight = weight * pl.lit(LIKELIHOODS[grade][state] / LIKELIHOODS[grade][0]).pow(count)
        weights.append(weight)
    return weights


def posteriors(weights: Sequence[pl.Expr]) -> list[pl.Expr]:
    """The chance of each damage state.

    Calculated independently, for low confidence and one A: 0.45, 0.027 and 0.002, over their sum.

    >>> [round(pl.select(each).item(), 4) for each in posteriors(state_weights(pl.lit("low"), {"A": pl.lit(1)}))]
    [0.9395, 0.0564, 0.0042]
    """
    total = sum(weights[1:], weights[0])
    return [weight / total for weight in weights]


def base_damage_factor(state_posteriors: Sequence[pl.Expr], betas: Sequence[pl.Expr]) -> pl.Expr:
    """The chance of failure over the three states, as a multiple of the reference probability.

    Published: 1,145 from these betas, with low confidence and no inspection.

    >>> chances, betas = [*map(pl.lit, (0.5, 0.3, 0.2))], [*map(pl.lit, (3.374, 2.007, -1.075))]
    >>> round(pl.select(base_damage_factor(chances, betas)).item())
    1145
    """
    terms = [posterior * failure_probability(beta) for posterior, beta in zip(state_posteriors, betas, strict=True)]
    return sum(terms[1:], terms[0]) / REFERENCE_PROBABILITY
