"""The hydrogen bonds of a mixture, as users see them."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity.association._bond_fields import STRONG, WEAK, BondFields
from rtpt_thermo.activity.association._bond_states import (
    COUNTS,
    Molecule,
    by_total_bonds,
    counting_only,
    free_fraction,
)
from rtpt_thermo.activity.association._clusters import Clusters
from rtpt_thermo.parameters._mixture import Mixture

Vector = Any  # a list, or an array if the model's xs is one, as everywhere in thermo
HYDROXYL_TYPES = {"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "eta": "η", "zeta": "ζ"}
MAX_CLUSTER_SIZE = 10_000
_M3_PER_CM3 = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Speciation:
    """The hydrogen bonds of a liquid. The first index of each attribute is the component.

    Fractions are of that component's own molecules or sites. An absent component has its values
    at infinite dilution, and one without sites is all monomer.
    """

    names: tuple[str, ...]
    acceptor_sites: tuple[int, ...]
    donor_sites: tuple[int, ...]
    XA: Vector
    """The fraction of acceptor sites that are free."""
    XD: Vector
    """The fraction of donor sites (O-H) that are free; for one 2B alcohol it equals ``XA``."""
    monomer: Vector
    """The fraction of molecules without any bond."""
    alpha: Vector
    """Molecules that accept no bond and donate none: the monomers."""
    beta: Vector
    """Molecules that accept one bond and donate none."""
    gamma: Vector
    """Molecules that accept no bond, and donate."""
    delta: Vector
    """Molecules that accept one bond, and donate."""
    eta: Vector
    """Molecules that accept two bonds or more, and donate."""
    zeta: Vector
    """Molecules that accept two bonds or more and donate none."""
    states: Vector
    """[i][a][d]: the fraction that accept ``a`` bonds and donate ``d``."""
    bonded_times: Vector
    """[i][k]: the fraction with exactly ``k`` bonds."""
    self_bonded_times: Vector
    """[i][k]: the fraction with exactly ``k`` bonds to their own kind, whatever their others."""
    self_bonded: Vector
    """The fraction with at least one bond to their own kind."""
    donated_to: Vector
    """[i][j]: the mean number of bonds that a molecule of i donates to molecules of j."""
    accepted_from: Vector
    """[i][j]: the mean number of bonds that a molecule of i accepts from molecules of j."""
    dimer_strengths: Vector
    """[i][j]: Δ2 in m³/mol for a donor on i and an acceptor on j; 0 if they cannot bond."""
    chain_strengths: Vector
    """[i][j]: ΔN in m³/mol, likewise."""
    dimer_enthalpies: Vector
    """[i][j]: ΔH2 = RT² d ln Δ2/dT in J/mol (Eq. 4-37), negative; 0 if they cannot bond."""
    chain_enthalpies: Vector
    """[i][j]: ΔHN in J/mol, likewise."""
    infinite_network: bool
    """Whether the bonds join up into a cluster without end, as in liquid water."""
    mean_cluster_size: float
    """The number-average size of the clusters that hold a donor site, monomers included.

    It is 1/X^A for one 2B alcohol (Eq. 5-19), and ``inf`` if there is an infinite network.
    """
    _clusters: Clusters

    @property
    def bonding_components(self) -> list[int]:
        """The indexes of the components that have sites."""
        return np.flatnonzero(np.add(self.acceptor_sites, self.donor_sites)).tolist()

    def cluster_sizes(self, largest: int = 20) -> Vector:
        """[i][n - 1]: the fraction of i's molecules in a cluster of n molecules, to ``largest``.

        For one 2B alcohol this is the chain-length distribution. What a row lacks of 1 is in
        larger clusters, or in the infinite network.
        """
        if not isinstance(largest, Integral) or not 1 <= int(largest) <= MAX_CLUSTER_SIZE:
            raise InputError(
                f"largest must be a whole number from 1 to {MAX_CLUSTER_SIZE}, not {largest!r}"
            )
        sizes = self._clusters.size_distribution(int(largest))
        return sizes if isinstance(self.XA, np.ndarray) else sizes.tolist()

    def __repr__(self) -> str:
        shown = ", ".join(
            f"{key}=[{', '.join(f'{value:.4g}' for value in getattr(self, key))}]"
            for key in ("XA", "XD", "monomer")
        )
        size = f"mean_cluster_size={self.mean_cluster_size:.4g}"
        return f"<Speciation of {' + '.join(self.names)}: {shown}, {size}>"


def speciation_of(
    mixture: Mixture, T: float, x: Floats, fields: BondFields, vector: Callable[[Floats], Vector]
) -> Speciation:
    """The speciation in solved fields; ``vector`` gives each array its outward form."""
    acceptors = tuple(mixture.components["acceptors"].tolist())
    donors = tuple(mixture.components["donors"].tolist())
    cA, (c2, cN) = fields.givers.sum(axis=(0, 2)), fields.takers.sum(axis=2)
    molecules = list(map(Molecule, acceptors, donors, cA, c2, cN))
    clusters = Clusters(molecules, x, fields.givers, fields.takers)
    states = clusters.states
    accepted, donated = states.sum(axis=2), states.sum(axis=1)
    own_states = [
        counting_only(i, states[i], fields.givers[:, i], fields.takers[:, i])
        for i in range(mixture.N)
    ]
    bonded_times, self_bonded_times = (
        np.array(list(map(by_total_bonds, tables)))[:, : max(np.add(acceptors, donors)) + 1]
        for tables in (states, own_states)
    )
    donated_by_mode = np.array([states[:, 0], states[:, 1:].sum(axis=1)]) @ COUNTS
    arrays = _hydroxyl_types(states) | {
        "XA": np.array(list(map(free_fraction, accepted, acceptors))),
        "XD": np.array(list(map(free_fraction, donated, donors))),
        "monomer": states[:, 0, 0],
        "states": states[:, : max(acceptors) + 1, : max(donors) + 1],
        "bonded_times": bonded_times,
        "self_bonded_times": self_bonded_times,
        "self_bonded": self_bonded_times[:, 1:].sum(axis=1),
        "donated_to": (donated_by_mode[..., None] * clusters.takers).sum(axis=0),
        "accepted_from": (accepted @ COUNTS)[:, None] * clusters.givers.sum(axis=0),
        "dimer_strengths": _M3_PER_CM3 * fields.strengths[WEAK],
        "chain_strengths": _M3_PER_CM3 * fields.strengths[STRONG],
        "dimer_enthalpies": R * T * T * fields.ln_strengths_T[WEAK],
        "chain_enthalpies": R * T * T * fields.ln_strengths_T[STRONG],
    }
    return Speciation(
        names=mixture.names,
        acceptor_sites=acceptors,
        donor_sites=donors,
        infinite_network=clusters.are_infinite(),
        mean_cluster_size=clusters.mean_size(),
        _clusters=clusters,
        **{key: vector(values.copy()) for key, values in arrays.items()},
    )


def _hydroxyl_types(states: Floats) -> dict[str, Floats]:
    """The six types of Figure 1-1."""
    free, donating = states[:, :, 0], states[:, :, 1:].sum(axis=2)
    return {
        "alpha": free[:, 0],
        "beta": free[:, 1],
        "gamma": donating[:, 0],
        "delta": donating[:, 1],
        "eta": donating[:, 2:].sum(axis=1),
        "zeta": free[:, 2:].sum(axis=1),
    }
