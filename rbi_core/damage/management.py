"""The management systems factor."""


def management_factor(score: float) -> float:
    """FMS from an audit's total, out of 1,000. The average plant scores 500, for a factor of 1."""
    return float(10 ** (1 - score / 500))
