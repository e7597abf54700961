"""The management systems factor.

Units: none.
Source: API RP 581 (2016) Part 2, by way of published papers and api581-engine.
Manual: docs/method/damage.md#the-management-systems-factor
"""


def management_factor(score: float) -> float:
    """FMS from an audit's total, out of 1,000. The average plant scores 500, for a factor of 1.

    Calculated independently: every 500 points are a factor of ten.

    >>> [round(management_factor(score), 3) for score in (0, 500, 750, 1000)]
    [10.0, 1.0, 0.316, 0.1]
    """
    return float(10 ** (1 - score / 500))
