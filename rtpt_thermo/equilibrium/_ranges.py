"""The ranges of a flash, apart from the rest of its limits because kernels depend on them."""

MAX_LIQUIDS = 3
T_RANGE = (100.0, 2000.0)  # K
P_RANGE = (1e-20, 1e9)  # Pa
