"""A gas in an export: its Henry constants, and the errors in the liquids that hold it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._limits import DISSOLVED_GAS_P
from rtpt_thermo.export._least_squares import rounded
from rtpt_thermo.export._liquid import HasGammas, Liquid, Models
from rtpt_thermo.export._losses import Errors, Loss
from rtpt_thermo.export._residual import Residual, Tau, tau_basis
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._virial import gases_in

_CLOSE_ENOUGH = 0.002  # in ln H
_PRESSURES = DISSOLVED_GAS_P * np.array([0.0, 0.05, 0.25, 1.0])  # of the gas, by Henry's law
_RICHEST = 0.3  # in gas
_SHORT_OF_CONDENSING = 0.8
_BLENDS, _BLEND_TEMPERATURES = 12, 5


class Henry(NamedTuple):
    """ln(H/Pa) of a gas at its solvent's vapor pressure. It depends on T as τ does."""

    gas: int
    solvent: int
    ln_H: Tau

    def __str__(self) -> str:
        terms = zip(self.ln_H, ("", "/T", " ln T", " T"), strict=True)
        return "ln(H/Pa) = " + " ".join(f"{c:+.10g}{of}" for c, of in terms if c).lstrip("+")


def dissolved_gases(mixture: Mixture, Ts: Floats) -> list[int]:
    """The gases that have no liquid at the top of the range. Any other counts as a liquid."""
    found = gases_in(mixture).nonzero()[0].tolist()
    return [i for i in found if mixture.compounds[i].virial.Tc_K < Ts[-1]]


def _fewest_terms(Ts: Floats, values: Floats, most: int) -> Tau:
    """Over a narrow range, more terms would only cancel each other."""
    for count in range(2, most + 1):
        basis = tau_basis(Ts)[:, :count]
        found = np.linalg.lstsq(basis / basis[0], values, rcond=None)[0] / basis[0]
        if np.abs(basis @ found - values).max() < _CLOSE_ENOUGH:
            break
    return Tau(*map(rounded, found))


def _ln_gammas_at_dilution(binary: Liquid, Ts: Floats) -> Floats:
    return np.array([binary.ln_gammas(T, np.array([[0.0, 1.0]]))[0, 0] for T in Ts])


def _ln_henry(binary: Liquid, Ts: Floats) -> Tau:
    ln_fs = [binary.ln_pure_fugacities(T)[0, 1] for T in Ts]
    return _fewest_terms(Ts, _ln_gammas_at_dilution(binary, Ts) + ln_fs, 4)


def _restore_solubility(models: Models, gas: int, solvent: int, Ts: Floats) -> None:
    """Give the gas the γ∞ that it has in the source. τ21 adds to its logarithm, whatever α is."""
    wanted, found = (
        _ln_gammas_at_dilution(of(gas, solvent), Ts) for of in (models.source, models.exported)
    )
    residual = models.residual(gas, solvent)
    tau_ji = Tau(*map(rounded, np.add(residual.tau_ji, _fewest_terms(Ts, wanted - found, 3))))
    models.set_residual(gas, solvent, Residual(residual.tau_ij, tau_ji, residual.c))


class _HenryLiquid:
    """NRTL whose first component follows Henry's law, with ln H = Σ x ln H over the solvents."""

    def __init__(self, nrtl: Liquid, ln_Hs: Sequence[Tau]) -> None:
        self._nrtl, self._ln_Hs = nrtl, ln_Hs

    def ln_gammas(self, T: float, xs: Floats) -> Floats:
        """ln γ of each row of ``xs``; the gas's is on the basis of its pure liquid, as ours is."""
        limits = [ln_H.at(T) for ln_H in self._ln_Hs] - self._nrtl.ln_pure_fugacities(T)[0, 1:]
        ln_gammas = self._nrtl.ln_gammas(T, xs)
        ln_gammas[:, 0] += xs[:, 1:] @ limits / xs[:, 1:].sum(axis=1)
        return ln_gammas


def _with_gas(source: Liquid, T: float, solvents: Floats) -> Floats:
    """These liquids with the gas, the first component, dissolved at each of ``_PRESSURES``."""
    pure = np.exp(source.ln_pure_fugacities(T)[0, 1:].mean())
    Hs = pure * np.exp(source.ln_gammas(T, solvents)[:, :1])
    x1s = np.minimum(np.minimum(_PRESSURES, _SHORT_OF_CONDENSING * pure) / Hs, _RICHEST)
    xs = solvents[:, None] * (1.0 - x1s[..., None])
    xs[..., 0] = x1s
    return np.unique(xs.reshape(-1, xs.shape[-1]), axis=0)


def _gas_loss(source: Liquid, exported: HasGammas, Ts: Floats, remark: str) -> Loss:
    """The errors of a gas, the first component, in its one solvent or in random blends of them."""
    errors, solvents = Errors(source, exported), source.mixture.N - 1
    rng = np.random.default_rng(0)
    for T in Ts if solvents == 1 else np.linspace(Ts[0], Ts[-1], _BLEND_TEMPERATURES):
        blends = np.array([[0.0, 1.0]])
        if solvents > 1:
            feeds = np.insert(rng.dirichlet(np.ones(solvents), _BLENDS), 0, 0.0, axis=1)
            blends = np.concatenate([source.liquids(T, zs) for zs in feeds])
        xs = _with_gas(source, T, blends)
        Ps, ln_Ks = source.boil(T, xs)
        misses = exported.ln_gammas(T, xs) - source.ln_gammas(T, xs)
        errors.add(T, xs, Ps, Ps * (xs * np.exp(ln_Ks + misses)).sum(axis=1))
    return errors.loss(True, [f"compared up to {DISSOLVED_GAS_P / 1e6:g} MPa of the gas", remark])


def dissolve(
    models: Models, gas: int, solvents: list[int], Ts: Floats, *, by_henry: bool
) -> tuple[list[Henry], list[Loss]]:
    """A gas's Henry constants, and its losses in each solvent and then in their blends.

    Unless the target takes it ``by_henry``, its residuals are changed to give those constants.
    """
    constants = [Henry(gas, j, _ln_henry(models.source(gas, j), Ts)) for j in solvents]
    for j in [] if by_henry else solvents:
        _restore_solubility(models, gas, j, Ts)

    def loss(own: list[Henry], remark: str) -> Loss:
        members = gas, *(constant.solvent for constant in own)
        nrtl = models.exported(*members)
        exported = _HenryLiquid(nrtl, [constant.ln_H for constant in own]) if by_henry else nrtl
        return _gas_loss(models.source(*members), exported, Ts, remark)

    losses = [loss([constant], str(constant)) for constant in constants]
    if len(solvents) > 1:
        rule = ", with ln H = sum of x ln H" * by_henry
        losses.append(loss(constants, f"in random blends of the liquids{rule}"))
    return constants, losses
