"""Infrared spectra made from known hydroxyl populations. No part of the package is used.

The populations solve Eq. 5-13 to 5-16 of Killian's dissertation, the attenuation function is
Appendix A as printed, and no band has the product pseudo-Voigt shape that is fitted.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq
from scipy.special import erf, voigt_profile
from thermo import Chemical

Floats: TypeAlias = NDArray[np.float64]
Shape: TypeAlias = Callable[[Floats], Any]

WAVENUMBERS = np.arange(1700.0, 4001.0, 2.0)
KAPPA, EPSILON_2, EPSILON_N = 1.841, 1676.2, 2500.0  # cm³/mol, K, K
TEMPERATURES = (303.15, 318.15, 333.15)
# The true thickness of each cell in cm, and the mole fractions measured in it.
CELLS = {
    0.1013: (0.002, 0.006, 0.012),
    0.04931: (0.02,),
    0.01046: (0.04, 0.08),
    0.00271: (0.15, 0.3),
}
# ν_R, ε_R, ν_B, ε_B, m1 and Δ: 1-butanol in Table R-1, and a function in no table.
BUTANOL = (3457.282, 29236.2, 3620.377, 0.046913, 19.29024, 52.26124)
UNPUBLISHED = (3410.0, 25000.0, 3632.0, 0.0, 30.0, 38.0)

# Functions of the distance from a band's center, in half widths at half height.
SHAPES: dict[str, Shape] = {
    "skewed Gaussian": lambda u: np.exp(-0.45 * u**2) * (1.0 + erf(-0.9 * u)),
    "Voigt": lambda u: voigt_profile(u, 0.76, 0.19),
    "hyperbolic secant": lambda u: 1.0 / np.cosh(np.clip(1.317 * u, -50.0, 50.0)),
    "Gaussian + Lorentzian": lambda u: 0.7 * 2.0 ** -(u**2) + 0.3 / (1.0 + u**2),
}


class Truth(NamedTuple):
    """What went into one spectrum. The fractions are of all hydroxyls."""

    x: float
    T: float
    alpha: float
    beta: float
    delta: float

    @property
    def XA(self) -> float:
        return self.alpha + self.beta


def strengths(T: float) -> tuple[float, float]:
    """The true Δ2 and ΔN in cm³/mol."""
    return KAPPA * float(np.expm1(EPSILON_2 / T)), KAPPA * float(np.expm1(EPSILON_N / T))


def fractions(density: float, dimer: float, chain: float) -> tuple[float, float, float]:
    """The α, β (= γ) and δ fractions at an alcohol density in mol/cm³."""

    def densities(monomer: float) -> tuple[float, float, float]:
        ends = dimer * monomer**2 / (1.0 - chain * monomer)
        return monomer, ends, ends * chain * monomer / (1.0 - chain * monomer)

    def excess(monomer: float) -> float:
        alpha, beta, delta = densities(monomer)
        return alpha + 2.0 * beta + delta - density

    alpha, beta, delta = densities(brentq(excess, 0.0, (1.0 - 1e-9) / chain, xtol=1e-18))
    return alpha / density, beta / density, delta / density


def printed_attenuation(nu: Floats, parameters: tuple[float, ...]) -> Floats:
    """Eq. A-1 to A-12, term by term."""
    nu_R, eps_R, nu_B, eps_B, m1, width = parameters
    m2 = (eps_R - eps_B) / (nu_R - nu_B)
    nu1, nu2, nu3, nu4 = nu_B + width, nu_B - width, nu_R + width, nu_R - width
    eps1, eps2, eps3 = eps_B + m1 * width, eps_B - m2 * width, eps_R + m2 * width
    c1, d1 = m2 * (nu1 - nu2) - (eps1 - eps2), -m1 * (nu1 - nu2) + (eps1 - eps2)
    c2, d2 = -(eps3 - eps_R), -m2 * (nu3 - nu4) + (eps3 - eps_R)
    t1, t2 = (nu - nu2) / (nu1 - nu2), (nu - nu4) / (nu3 - nu4)
    return np.select(
        [nu >= nu1, nu >= nu2, nu >= nu3, nu >= nu4],
        [
            eps_B + m1 * (nu - nu_B),
            (1 - t1) * eps2 + t1 * eps1 + t1 * (1 - t1) * ((1 - t1) * c1 + t1 * d1),
            eps_B + m2 * (nu - nu_B),
            (1 - t2) * eps_R + t2 * eps3 + t2 * (1 - t2) * ((1 - t2) * c2 + t2 * d2),
        ],
        eps_R,
    )


def _peak(nu: Floats, center: float, half_width: float, height: float) -> Floats:
    return height / (1.0 + ((nu - center) / half_width) ** 2) ** 2


def solvent_absorbance(nu: Floats, T: float) -> Floats:
    """An alkane-like solvent, per cm: opaque CH bands, and weak ones that reach the hydroxyls."""
    peaks = [(2925, 28, 3e3), (2852, 20, 2e3), (2660, 25, 30), (2130, 60, 2.5), (1990, 40, 1.2)]
    peaks += [(2450, 50, 2.0), (3180, 45, 2.5), (3610, 50, 0.7), (3700, 35, 0.9), (3950, 70, 3.0)]
    shift = 0.03 * (T - 300.0)
    return sum((_peak(nu + shift, *peak) for peak in peaks), np.zeros_like(nu))


@dataclass
class Spectrometer:
    """Adds white ``noise`` and a curved ``drift`` (absorbance), and gas lines, to each scan."""

    seed: int = 0
    noise: float = 2e-4
    drift: float = 0.01

    def __post_init__(self) -> None:
        self.random = np.random.default_rng(self.seed)

    def scan(self, nu: Floats, A: Floats) -> Floats:
        u = (nu - 2850.0) / 1150.0
        offset, tilt, bow, wave = self.drift * self.random.uniform(-1.0, 1.0, 4)
        baseline = 0.04 + offset + tilt * u + 0.3 * bow * u**2 + 0.02 * wave * np.sin(3.0 * u)
        gas = _peak(nu, 2350.0, 18.0, self.random.uniform(-0.02, 0.02))
        stray_light = 1e-4
        seen: Floats = -np.log10(10.0 ** -(A + baseline + gas) + stray_light)
        return seen + self.random.normal(0.0, self.noise, nu.shape)

    def empty_cell(self, centimetres: float) -> tuple[Floats, Floats]:
        """Airy's fringes between calcium fluoride windows, fading toward high wavenumbers."""
        nu = np.arange(1700.0, 4000.1, 0.5 if centimetres > 0.02 else 2.0)
        finesse = 0.13 * np.exp(-(((nu - 1000.0) / 3000.0) ** 2))
        A = np.log10(1.0 + finesse * np.sin(2.0 * np.pi * nu * centimetres + 0.3) ** 2)
        for line in self.random.uniform(3600.0, 3900.0, 20):  # water vapor
            A += _peak(nu, line, 1.0, self.random.uniform(0.0, 0.03))
        return nu, self.scan(nu, A)


def hydroxyl_density(nu: Floats, truth: Truth, shape: Shape) -> Floats:
    """The fraction of the hydroxyls per 1/cm. The bonded bands move with x and T."""
    moved = 0.4 * (truth.T - 303.15) - 25.0 * truth.x / (truth.x + 0.05)
    bands = [
        (0.65 * truth.alpha, 3645.0, 9.0),
        (0.35 * truth.alpha, 3631.0, 11.0),
        (truth.beta, 3635.0, 14.0),
        (truth.beta, 3525.0 + 0.6 * moved, 48.0),
        (truth.delta, 3365.0 + moved, 95.0),
    ]
    region = (nu >= 3050.0) & (nu <= 3800.0)
    fade = 0.25 * (1.0 + erf((nu - 3080.0) / 30.0)) * (1.0 + erf((3770.0 - nu) / 30.0))
    density = np.zeros_like(nu)
    for fraction, center, half_width in bands:
        profile = shape((nu - center) / half_width) * fade
        density += fraction * profile / (profile[region].sum() * (nu[1] - nu[0]))
    return density


def write_series(
    folder: Path,
    spectrometer: Spectrometer,
    *,
    shape: str = "skewed Gaussian",
    alcohol: str = "1-butanol",
    attenuation: tuple[float, ...] = BUTANOL,
    temperatures: tuple[float, ...] = TEMPERATURES,
) -> list[Truth]:
    """Write empty cells, neat cyclohexane and solutions, and ``series.csv`` that lists them."""
    nu, truths, rows = WAVENUMBERS, [], ["file,x,T (K),pathlength"]
    epsilon = printed_attenuation(nu, attenuation)
    volumes = [
        Chemical(name).VolumeLiquid.T_dependent_property for name in (alcohol, "cyclohexane")
    ]
    for cell, (centimetres, mole_fractions) in enumerate(CELLS.items()):
        _write(folder / f"empty{cell}.csv", *spectrometer.empty_cell(centimetres))
        for T in temperatures:
            V_alcohol, V_solvent = (1e6 * volume(T) for volume in volumes)
            for x in (0.0, *mole_fractions):
                V = x * V_alcohol + (1.0 - x) * V_solvent
                # The solvent is a little off, as the dissertation found (section 3.8.1).
                solvent = (1.0 - x) / V * 110.0 * spectrometer.random.uniform(0.995, 1.005)
                A = solvent * solvent_absorbance(nu, T)
                if x > 0.0:
                    truths.append(Truth(x, T, *fractions(x / V, *strengths(T))))
                    hydroxyls = epsilon * hydroxyl_density(nu, truths[-1], SHAPES[shape])
                    A += 1e3 * x / V * (hydroxyls + _peak(nu, 2945.0, 45.0, 180.0))
                name = f"cell{cell}_x{x:g}_{T:.0f}K.csv"
                _write(folder / name, nu, spectrometer.scan(nu, A * centimetres))
                rows.append(f"{name},{x},{T},empty{cell}.csv")
    (folder / "series.csv").write_text("\n".join(rows) + "\n")
    return truths


def _write(path: Path, nu: Floats, A: Floats) -> None:
    table = np.column_stack([nu, 100.0 * 10.0**-A])[::-1]
    np.savetxt(path, table, fmt="%.1f,%.5f", header="cm-1,%T", comments="")
