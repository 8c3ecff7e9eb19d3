"""What the kernels take, and in which units.

A ``fluid`` is an array of two rows: the glycol, and a gas whose density may be 0. Lengths are in Å
and densities in molecules per Å³. Energies are over kT, so a pressure is a density too.
"""

import numpy as np
from scipy.constants import Avogadro

GLYCOL, GAS = 0, 1
SMALLEST_RING, LARGEST_RING = 3, 10
RING_SIZES = LARGEST_RING - SMALLEST_RING + 1
PATCH_DEGREES, BOND_RANGE = 27.0, 1.1  # a patch's half-angle, and its reach in diameters (Eq. 4)
MOL_M3 = Avogadro * 1e-30  # in molecules per Å³

MOLECULE = np.dtype(
    [
        *((name, np.float64) for name in ("segments", "sigma", "epsilon")),
        ("kij", np.float64, (2,)),  # with the glycol: the constant, and the slope in T
        *((name, np.float64) for name in ("bond_energy", "partners", "Psi", "Phi")),
        ("Theta", np.float64, (RING_SIZES,)),
    ]
)
