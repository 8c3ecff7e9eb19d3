"""What the equation of state answers with."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Saturation:
    """The pure glycol's liquid and vapor in equilibrium, in K, Pa and mol/m³."""

    T: float
    P: float
    rho_liquid: float
    rho_vapor: float


@dataclass(frozen=True)
class Bonding:
    """How the glycol is bonded at ``T`` and the fluid's density ``rho``, in mol/m³.

    Each of the three collections sums to 1.

    - ``bonded_k_times[k]``: the molecules with k bonds, X_0 to X_4 (Eq. 52 to 56).
    - ``structures``: the molecules by what they are part of (Appendix A).
    - ``hydroxyls``: the OH groups by what they are part of.
    """

    T: float
    rho: float
    bonded_k_times: list[float]
    structures: dict[str, float]
    hydroxyls: dict[str, float]
    free_sites: float


def bonding_of(T: float, rho: float, Psi: float, parts: tuple[float, float, float]) -> Bonding:
    """The fractions, from the three bonded parts of one OH group's sum over states."""
    W = 1.0 + sum(parts)
    free, chain, double, ring = (part / W for part in (1.0, *parts))
    c = parts[0] / (1.0 + (1.0 + Psi * parts[0]) ** 0.5)  # from 2c + Ψc²
    once, twice = 2.0 * c / W, Psi * c * c / W + double + ring
    k_times = [free**2, 2 * free * once, once**2 + 2 * free * twice, 2 * once * twice, twice**2]
    bonded = {"chain": chain, "double bond": double, "ring": ring}
    structures = {"monomer": free**2}
    structures |= {name: share * (share + 2.0 * free) for name, share in bonded.items()}
    for one, other in (("chain", "double bond"), ("chain", "ring"), ("double bond", "ring")):
        structures[f"{one} + {other}"] = 2.0 * bonded[one] * bonded[other]
    return Bonding(T, rho, k_times, structures, {"free": free} | bonded, free + 0.5 * once)
