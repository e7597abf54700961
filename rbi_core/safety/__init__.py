"""HAZOP ranking, failure rates, layer of protection analysis and the verification of safety functions."""

# Reliability data count a year as 365 days, unlike the corrosion calendar.
HOURS_PER_YEAR = 8760.0

# The channels that must work, and the channels fitted.
VOTINGS = {"1oo1": (1, 1), "1oo2": (1, 2), "2oo2": (2, 2), "2oo3": (2, 3), "1oo3": (1, 3)}
