"""The activity models that are compared, behind one vectorized interface."""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, Protocol

import numpy as np
from thermo import NRTL, unifac
from thermo.interaction_parameters import IPDB

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.parameters._mixture import Mixture

_CHEMSEP_NRTL = "ChemSep NRTL"


class Model(Protocol):
    """A liquid at n states: ``Ts`` is (n,) in K, and ``xs`` is (n, N)."""

    def ln_gammas(self, Ts: Floats, xs: Floats) -> Floats:
        """ln γ, (n, N)."""

    def HE(self, Ts: Floats, xs: Floats) -> Floats:
        """H^E in J/mol, (n,)."""


def rtpt_model(mixture: Mixture) -> Model:
    """RTPT with a mixture's parameters."""
    return Liquid(mixture.components, mixture.pairs)


class ThermoModel:
    """Any ``GibbsExcess`` of ``thermo``."""

    def __init__(self, model: Any) -> None:
        self._model = model

    def _states(self, Ts: Floats, xs: Floats) -> Iterator[Any]:
        state = self._model
        for T, x in zip(Ts.tolist(), xs.tolist(), strict=True):
            state = state.to_T_xs(T, x)  # from the last state, which lends its terms in T
            yield state

    def ln_gammas(self, Ts: Floats, xs: Floats) -> Floats:
        gammas = np.array([state.gammas() for state in self._states(Ts, xs)])
        ln_gammas: Floats = np.log(gammas).reshape(xs.shape)
        return ln_gammas

    def HE(self, Ts: Floats, xs: Floats) -> Floats:
        return np.array([state.HE() for state in self._states(Ts, xs)])


def dortmund(CASs: Sequence[str]) -> Model | None:
    """Modified UNIFAC (Dortmund), or None if it lacks a group or an interaction."""
    groups = [unifac.UNIFAC_group_assignment_DDBST(CAS, "MODIFIED_UNIFAC") for CAS in CASs]
    if not all(groups):
        return None
    interactions = unifac.DOUFIP2016
    main = {unifac.DOUFSG[subgroup].main_group_id for counts in groups for subgroup in counts}
    if any(j not in interactions.get(i, ()) for i, j in itertools.permutations(main, 2)):
        return None  # thermo would take zeros in silence
    xs = [1.0 / len(CASs)] * len(CASs)
    return ThermoModel(
        unifac.UNIFAC.from_subgroups(
            298.15, xs, groups, version=1, interaction_data=interactions, subgroups=unifac.DOUFSG
        )
    )


def chemsep_nrtl(CASs: Sequence[str]) -> Model | None:
    """NRTL with the ChemSep parameters that ``thermo`` ships, or None if it lacks a pair."""
    pairs = itertools.permutations(CASs, 2)
    if not all(IPDB.has_ip_specific(_CHEMSEP_NRTL, list(pair), "bij") for pair in pairs):
        return None
    bs, alphas = (
        IPDB.get_ip_asymmetric_matrix(_CHEMSEP_NRTL, list(CASs), key) for key in ("bij", "alphaij")
    )
    xs = [1.0 / len(CASs)] * len(CASs)
    return ThermoModel(NRTL(T=298.15, xs=xs, tau_bs=bs, alpha_cs=alphas))
