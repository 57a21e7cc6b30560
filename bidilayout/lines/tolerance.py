"""How near two lengths must be to count as equal."""

EPSILON = 1e-6  # pixels; sums of the same advances differ by less
