"""Fire and explosion risk: fault trees, leak frequency, ignition, the Dow index and the risk matrices."""

# The foot of the frequency scale, which is logarithmic and so cannot start at 0.
NEGLIGIBLE_PER_YR = 1e-9
