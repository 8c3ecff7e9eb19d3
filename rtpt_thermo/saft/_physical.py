"""PC-SAFT without association: Gross and Sadowski, Ind. Eng. Chem. Res. 40 (2001) 1244.

The densities are complex, so that a small imaginary step gives a derivative to full precision.
Each energy is A/VkT.
"""

import cmath
import math
from typing import TypeAlias

from rtpt_thermo._arrays import Records
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.saft._layout import GAS, GLYCOL

Densities: TypeAlias = tuple[complex, complex]
Diameters: TypeAlias = tuple[float, float]
Moments: TypeAlias = tuple[complex, complex, complex, complex]  # ζ0 to ζ3

# Their Table 1, with a row for each power of η.
_A = (
    (0.9105631445, -0.3084016918, -0.0906148351),
    (0.6361281449, 0.1860531159, 0.4527842806),
    (2.6861347891, -2.5030047259, 0.5962700728),
    (-26.547362491, 21.419793629, -1.7241829131),
    (97.759208784, -65.255885330, -4.1302112531),
    (-159.59154087, 83.318680481, 13.776631870),
    (91.297774084, -33.746922930, -8.6728470368),
)
_B = (
    (0.7240946941, -0.5755498075, 0.0976883116),
    (2.2382791861, 0.6995095521, -0.2557574982),
    (-4.0025849485, 3.8925673390, -9.1558561530),
    (-21.003576815, -17.215471648, 20.642075974),
    (26.855641363, 192.67226447, -38.804430052),
    (206.55133841, -161.82646165, 93.626774077),
    (-355.60235612, -165.20769346, -29.666905585),
)


@inner_kernel
def diameter(molecule: Records, T: float) -> float:
    """A segment's hard-sphere diameter d."""
    return float(molecule["sigma"] * (1.0 - 0.12 * math.exp(-3.0 * molecule["epsilon"] / T)))


@inner_kernel
def moments(fluid: Records, ds: Diameters, rhos: Densities) -> Moments:
    """ζ_n = π/6 Σ ρ m d^n. The last is the packing fraction η."""
    zeta0 = zeta1 = zeta2 = zeta3 = 0j
    for i in range(2):
        share, d = math.pi / 6.0 * fluid[i]["segments"] * rhos[i], ds[i]
        zeta0 += share
        zeta1 += share * d
        zeta2 += share * d**2
        zeta3 += share * d**3
    return zeta0, zeta1, zeta2, zeta3


@inner_kernel
def contact_value(d: float, zetas: Moments) -> complex:
    """g between two segments of this diameter."""
    void = 1.0 - zetas[3]
    y = 0.5 * d * zetas[2] / void
    return (1.0 + y * (3.0 + 2.0 * y)) / void


@inner_kernel
def hard_sphere(zetas: Moments) -> complex:
    """Boublík's and Mansoori's energy of the segments."""
    zeta0, zeta1, zeta2, eta = zetas
    void, ratio = 1.0 - eta, zeta2 / eta
    cubed = zeta2 * ratio * ratio
    packed = (3.0 * zeta1 * zeta2 + cubed * eta / void) / void
    return 6.0 / math.pi * (packed + (cubed - zeta0) * cmath.log(void))


@inner_kernel
def chain(fluid: Records, ds: Diameters, rhos: Densities, zetas: Moments) -> complex:
    """Only the gas has other than one segment."""
    if rhos[GAS] == 0.0:
        return 0j
    links: float = fluid[GAS]["segments"] - 1.0
    return -links * rhos[GAS] * cmath.log(contact_value(ds[GAS], zetas))


@inner_kernel
def dispersion(fluid: Records, T: float, rhos: Densities, zetas: Moments) -> complex:
    """Both orders of the perturbation, with ε12 = √(ε1 ε2) (1 - kij)."""
    first = second = 0j
    kij = fluid[GAS]["kij"][0] + fluid[GAS]["kij"][1] * T
    for i in range(2):
        for j in range(2):
            one, other = fluid[i], fluid[j]
            depth = math.sqrt(one["epsilon"] * other["epsilon"]) * (1.0 - kij * (i != j)) / T
            size = one["segments"] * other["segments"] * (one["sigma"] + other["sigma"]) ** 3 / 8.0
            first += rhos[i] * rhos[j] * (size * depth)
            second += rhos[i] * rhos[j] * (size * depth * depth)

    eta, m = zetas[3], 6.0 / math.pi * zetas[0] / (rhos[GLYCOL] + rhos[GAS])
    m1 = (m - 1.0) / m
    m2 = m1 * (m - 2.0) / m
    I1 = I2 = 0j
    for power in range(len(_A) - 1, -1, -1):
        a, b = _A[power], _B[power]
        I1 = I1 * eta + a[0] + m1 * a[1] + m2 * a[2]
        I2 = I2 * eta + b[0] + m1 * b[1] + m2 * b[2]
    void2 = (1.0 - eta) * (1.0 - eta)
    spheres = eta * (8.0 - 2.0 * eta) / (void2 * void2)
    links = eta * (20.0 + eta * (-27.0 + eta * (12.0 - 2.0 * eta))) / (void2 * (2.0 - eta) ** 2)
    return -math.pi * (2.0 * first * I1 + m * second * I2 / (1.0 + m * spheres + (1.0 - m) * links))
