"""The geometric integrals of two patches ALPHA degrees apart, as a parameter file holds them.

The paper takes them from Marshall and Chapman (2013) and does not print them. Here they follow from
their definitions: the overlap in closed form, steric hindrance and rings of three by quadrature,
and larger rings by growing random chains and counting those that close.
"""

import math
from collections.abc import Callable
from typing import Any

import click
import numpy as np
from scipy.interpolate import CubicSpline

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._document import to_text
from rtpt_thermo.saft._association import KAPPA
from rtpt_thermo.saft._layout import BOND_RANGE, PATCH_DEGREES, RING_SIZES

# Lengths are in diameters, and angles in radians unless named otherwise.
BETA = math.radians(PATCH_DEGREES)
CHAINS, SEED = 8_000_000, 0
_BATCH = 100_000
_SHELL = 4.0 * math.pi * (BOND_RANGE**3 - 1.0) / 3.0
_THIN_SHELL = 4.0 * math.pi * (BOND_RANGE - 1.0)  # the bond volume K of Eq. 36, over κ
_TIGHTEST = 2.0 * math.asin(0.5 / BOND_RANGE)  # two neighbours at a smaller angle overlap

Weight = Callable[[Floats], Floats]


def overlap(alpha: float) -> float:
    """Φ: the solid angle that both patches cover."""
    if alpha >= 2.0 * BETA:
        return 0.0
    lens = math.acos((math.cos(alpha) - math.cos(BETA) ** 2) / math.sin(BETA) ** 2)
    rim = math.acos(math.tan(0.5 * alpha) / math.tan(BETA))
    return 2.0 * (math.pi - lens - 2.0 * math.cos(BETA) * rim)


def _gauss(low: Any, high: Any, points: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(points)
    return low + 0.5 * (high - low) * (nodes + 1.0), 0.5 * (high - low) * weights


def _covered(gamma: Floats, apart: Any) -> Floats:
    """The share of a circle of radius γ that lies in a patch ``apart`` from its centre."""
    cosine = (math.cos(BETA) - np.cos(apart) * np.cos(gamma)) / (np.sin(apart) * np.sin(gamma))
    return np.asarray(np.arccos(np.clip(cosine, -1.0, 1.0)) / math.pi)


def angle_weight(alpha: float) -> CubicSpline:
    """w(θ): the chance that the patches cover two neighbours θ apart, over κ. Its mean is 1."""
    thetas = np.linspace(1e-9, math.pi - 1e-9, 1801)[:, None]
    # γ is the angle from patch A to the second neighbour.
    low = np.maximum(np.maximum(thetas, alpha) - BETA, 0.0)
    high = np.maximum(np.minimum(np.minimum(thetas, alpha) + BETA, math.pi), low)
    gammas, weights = _gauss(low, high, 300)
    shares = _covered(gammas, alpha) * _covered(gammas, thetas)
    return CubicSpline(thetas[:, 0], (0.5 * weights * np.sin(gammas) * shares).sum(axis=1) / KAPPA)


def _angle(a: Any, b: Any, opposite: Any) -> Floats:
    return np.asarray(np.arccos((a * a + b * b - opposite * opposite) / (2.0 * a * b)))


def _share_within(w: CubicSpline) -> Weight:
    """The share of bond angles up to θ."""
    cumulative: Weight = CubicSpline(w.x, 0.5 * w(w.x) * np.sin(w.x)).antiderivative()
    return cumulative


def unhindered(w: CubicSpline) -> float:
    """Ψ: the share of pairs of bonded neighbours that do not overlap each other."""
    r, weights = _gauss(1.0, BOND_RANGE, 24)
    shares = 4.0 * math.pi * r * r * weights / _SHELL
    return float(1.0 - shares @ _share_within(w)(_angle(r[:, None], r, 1.0)) @ shares)


def triangles(w: CubicSpline) -> float:
    """Θ_3, as an integral over the three sides."""
    r, weights = _gauss(1.0, BOND_RANGE, 24)
    a, b, c = np.meshgrid(r, r, r)
    corners = w(_angle(a, b, c)) * w(_angle(b, c, a)) * w(_angle(c, a, b))
    total = np.einsum("ijk,i,j,k", a * b * c * corners, weights, weights, weights)
    return float(8.0 * math.pi**2 * total / _THIN_SHELL**3)


def rings(w: CubicSpline, chains: int, seed: int) -> tuple[Floats, Floats]:
    """Θ_3 to Θ_10 from about this many random chains, and their standard errors."""
    rng, batches = np.random.default_rng(seed), max(chains // _BATCH, 2)
    means = np.array([_grow(w, rng) for _ in range(batches)])
    return means.mean(axis=0), means.std(axis=0, ddof=1) / math.sqrt(batches)


def _grow(w: CubicSpline, rng: np.random.Generator) -> list[float]:
    """One batch's estimate of each Θ_n. Chains start at the origin; those that fail are dropped."""

    def lengths(count: int) -> Floats:
        return np.cbrt(rng.uniform(1.0, BOND_RANGE**3, count))

    thetas = np.linspace(_TIGHTEST, math.pi, 2000)
    shares = np.maximum.accumulate(_share_within(w)(thetas))
    heading = np.tile([[0.0], [0.0], [1.0]], _BATCH)
    spheres = np.stack([0.0 * heading, heading * lengths(_BATCH)])  # by sphere, axis and chain
    weight, estimates = _SHELL / _THIN_SHELL**2 / _BATCH, []
    for _ in range(RING_SIZES):
        count = heading.shape[1]
        theta = np.interp(rng.uniform(shares[0], shares[-1], count), shares, thetas)
        aside = rng.standard_normal((3, count))
        aside -= heading * (aside * heading).sum(axis=0)
        heading = aside * np.sin(theta) / np.linalg.norm(aside, axis=0) - heading * np.cos(theta)
        last = spheres[-1] + heading * lengths(count)
        weight *= (shares[-1] - shares[0]) * _SHELL / _THIN_SHELL
        kept = (((spheres[:-1] - last) ** 2).sum(axis=1) > 1.0).all(axis=0)
        spheres, heading = np.concatenate([spheres, last[None]])[:, :, kept], heading[:, kept]
        gap = np.linalg.norm(spheres[-1], axis=0)
        closed = gap < BOND_RANGE
        closing = spheres[-1][:, closed] / gap[closed]
        cosines = np.array([closing[2], (closing * heading[:, closed]).sum(axis=0)])
        ends = np.maximum(w(np.arccos(np.clip(cosines, -1.0, 1.0))), 0.0)
        estimates.append(weight * float(ends.prod(axis=0).sum()))
    return estimates


def patches(
    alpha_degrees: float, chains: int = CHAINS, seed: int = SEED
) -> tuple[dict[str, Any], Floats]:
    """The record of these patches, and the standard errors of Θ_4 to Θ_10."""
    alpha = math.radians(alpha_degrees)
    w = angle_weight(alpha)
    sampled, errors = rings(w, chains, seed)
    Theta = [round(triangles(w), 6), *(round(value, 6) for value in sampled[1:].tolist())]
    while Theta and not Theta[-1]:
        Theta.pop()
    record = {"Psi": round(unhindered(w), 6), "Phi_sr": round(overlap(alpha), 7), "Theta": Theta}
    return {"alpha_degrees": alpha_degrees} | record, errors[1:]


@click.command(help=__doc__)
@click.argument("alpha", type=click.FloatRange(1.0, 90.0))
@click.option("--chains", type=click.IntRange(2 * _BATCH), default=CHAINS, show_default=True)
@click.option("--seed", type=click.IntRange(0), default=SEED, show_default=True)
def main(alpha: float, chains: int, seed: int) -> None:
    record, errors = patches(alpha, chains, seed)
    click.echo(to_text(record), nl=False)
    click.echo(f"standard errors from Θ_4 on: {', '.join(f'{e:.1g}' for e in errors)}", err=True)


if __name__ == "__main__":
    main()
