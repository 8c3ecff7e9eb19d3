"""Modified UNIFAC for many states at once, with the groups and tables that ``thermo`` ships."""

import functools
import itertools
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from fluids.constants import R
from thermo import unifac
from thermo.group_contribution.group_contribution_base import smarts_fragment_priority

from rtpt_thermo._arrays import Floats

Groups = Mapping[int, int]  # how many of each of Dortmund's subgroups a molecule has

TABLES = {"Dortmund UNIFAC": "DOUFIP2016", "UNIFAC 2.0": "DOUF2IP"}
_COMPLEX_STEP = 1e-20


@functools.lru_cache(maxsize=4096)
def groups_of(CAS: str | None, smiles: str) -> Groups:
    """``thermo``'s listed groups, or else those that its patterns find, or else none."""
    if CAS and (listed := unifac.UNIFAC_group_assignment_DDBST(CAS, "MODIFIED_UNIFAC")):
        return dict(listed)
    from rdkit import Chem

    # What the patterns find can depend on the order of the atoms.
    canonical = Chem.MolToSmiles(Chem.MolFromSmiles(smiles), isomericSmiles=False)
    counts, _, _, complete, _ = smarts_fragment_priority(unifac.DOUFSG_SUBGROUPS, smi=canonical)
    return dict(counts) if complete else {}


class Unifac:
    """A liquid at n states: ``Ts`` is (n,) in K, and ``xs`` is (n, N). ``unifac_of`` makes one."""

    def __init__(self, groups: Sequence[Groups], interactions: Mapping[int, Any]) -> None:
        numbers = sorted({number for counts in groups for number in counts})
        subgroups = [unifac.DOUFSG[number] for number in numbers]
        counts = np.array([[own.get(number, 0) for number in numbers] for own in groups], float)
        self._areas = counts * [subgroup.Q for subgroup in subgroups]
        self._rs = counts @ [subgroup.R for subgroup in subgroups]
        self._qs = self._areas.sum(axis=1)
        main = [subgroup.main_group_id for subgroup in subgroups]
        self._abc = np.array(
            [[(0.0, 0.0, 0.0) if m == n else interactions[m][n] for n in main] for m in main]
        )

    def _residual(self, Ts: Any, xs: Floats) -> Any:
        powers = np.stack([1.0 / Ts, np.ones_like(Ts), Ts], axis=-1)
        psis = np.exp(-powers @ self._abc.reshape(-1, 3).T).reshape(-1, *self._abc.shape[:2])
        # The mixture comes first, and then each pure liquid.
        pure = np.broadcast_to(self._areas, (len(xs), *self._areas.shape))
        thetas = np.concatenate([(xs @ self._areas)[:, None], pure], axis=1)
        thetas /= thetas.sum(axis=2, keepdims=True)
        sums = thetas @ psis
        ln_Gammas = -np.log(sums) - (thetas / sums) @ psis.transpose(0, 2, 1)
        return ((ln_Gammas[:, :1] - ln_Gammas[:, 1:]) * self._areas).sum(axis=2)

    def ln_gammas(self, Ts: Floats, xs: Floats) -> Floats:
        """ln γ, (n, N)."""
        V, scaled, F = (s / (xs @ s)[:, None] for s in (self._rs, self._rs**0.75, self._qs))
        shape = 5.0 * self._qs * (1.0 - V / F + np.log(V / F))
        return np.asarray(1.0 - scaled + np.log(scaled) - shape + self._residual(Ts, xs))

    def HE(self, Ts: Floats, xs: Floats) -> Floats:
        """H^E in J/mol, (n,)."""
        slopes = self._residual(Ts + 1j * _COMPLEX_STEP, xs).imag / _COMPLEX_STEP
        return np.asarray(-R * Ts**2 * (xs * slopes).sum(axis=1))


def unifac_of(name: str, groups: Sequence[Groups]) -> Unifac | None:
    """One of ``TABLES`` for these molecules, or None if it lacks a group or an interaction."""
    if not all(counts and counts.keys() <= unifac.DOUFSG.keys() for counts in groups):
        return None
    interactions = getattr(unifac, TABLES[name])
    main = {unifac.DOUFSG[number].main_group_id for counts in groups for number in counts}
    if any(n not in interactions.get(m, ()) for m, n in itertools.permutations(main, 2)):
        return None  # thermo would take zeros in silence
    return Unifac(groups, interactions)
