"""A mixture's parameters as the structured arrays that kernels read. Volumes are in cm³/mol."""

import numpy as np

CURVE_TERMS = 8
CURVE_LENGTH = 2 + CURVE_TERMS  # the two ends of the fitted interval in K, then the coefficients
VOLUME_TERMS = 6  # of a pair's Redlich-Kister series for V^E
VOLUME_T = 298.15  # K; each of its coefficients is a + b (T - VOLUME_T)
SHIFT_TERMS = 9  # of a pair's shift in G^E/RT: three in T, each with three in x
SHIFT_T = 320.0  # K; there all but the first three vanish

COMPONENT = np.dtype(
    [
        ("acceptors", "i8"),
        ("donors", "i8"),
        ("kappa", "f8"),
        ("epsilon_dimer", "f8"),
        ("epsilon_chain", "f8"),
        ("size_exponent", "f8"),
        # The contact value is PC-SAFT's if segments > 0, ESD's if covolume > 0, and else 1.
        ("segments", "f8"),
        ("sigma", "f8"),
        ("dispersion", "f8"),
        ("covolume", "f8"),
        ("volume", "f8", CURVE_LENGTH),
        ("vapor_pressure", "f8", CURVE_LENGTH),
        ("compressibility", "f8", CURVE_LENGTH),  # all zero if the liquid is incompressible
        ("tait_C", "f8"),  # these two go with the compressibility
        ("critical_pressure", "f8"),
    ]
)

# Element [i, j] holds tau_ij = a + b/T + e ln T, and the bonds from donors on i to acceptors on j.
PAIR = np.dtype(
    [
        ("a", "f8"),
        ("b", "f8"),
        ("e", "f8"),
        ("alpha", "f8"),
        ("scale_a", "f8"),
        ("scale_b", "f8"),
        ("dimer_a", "f8"),
        ("dimer_b", "f8"),
        ("kappa", "f8"),
        ("epsilon", "f8"),  # above zero where kappa and epsilon replace the combining rule
        ("overpressure", "f8"),  # P - 1 atm, the same in every element; see ``Liquid.at``
        ("excess_volume", "f8", (2, VOLUME_TERMS)),  # a_k and b_k of the series in x_i - x_j
        ("shifted", "f8"),  # 1 if any pair has a shift, the same in every element
        ("shift", "f8", (3, 3)),
    ]
)
