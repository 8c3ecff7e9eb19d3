"""What a fit is told beyond the points: which mixtures matter most, and where gaps end."""

import functools
from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._pair_model import PAIR_01
from rtpt_thermo.regression._residuals import Block
from validation.default_set.data import Pair
from validation.default_set.miscible import mixing_ranges, pair_named
from validation.default_set.singular_points import azeotrope_of, critical_temperature_of

# The pairs that users try first, and the factor on the worth of each kind of their data.
_MOST_USED = {
    ("ethanol", "water"): {"VLE": 4.0, "HE": 8.0, "gamma_inf": 4.0},
    ("2-propanol", "water"): {"VLE": 2.0},
    ("2-butanone", "water"): {"LLE": 3.0},
    ("methanol", "chloroform"): {"VLE": 3.0},
    ("methanol", "hexane"): {"VLE": 3.0, "LLE": 4.0},
    ("methanol", "cyclohexane"): {"VLE": 40.0, "LLE": 1.5},
    **{
        (other, "water"): {}
        for other in ("acetonitrile", "tetrahydrofuran", "pyridine", "formic acid")
    },
}
_ROOM, _AT_ROOM_T = (293.0, 303.5), 3.0  # K, and a further factor on H^E and LLE there
_ACID_EXTRACTION = 3.0  # on water + acetic acid + a solvent, for the solvent's pairs
_VOLATILITY_ERROR, _AZEOTROPE_WORTH = 0.01, 40.0
_DRYING_TS, _DRYING_XS = (280.0, 320.0, 360.0, 400.0), (0.0, 0.005, 0.02, 0.05, 0.1)
_LEAST_FALL, _FALL_ERROR = 0.15, 0.03  # in d ln(relative volatility)/dx
# A mean-field gap closes later than a real one. The first value is how much later it may, in K;
# the others keep a second gap from opening beyond it.
_ABOVE_TOP, _BELOW_BOTTOM = (8.0, 30.0), (3.0, 12.0, 21.0, 30.0)
_HYDROCARBONS = {"alkane", "alkene", "alkyne", "aromatic"}
_LEAST_ALPHA, _ALPHA_ERROR = 0.45, 0.005


@functools.cache
def _most_used() -> dict[Pair, dict[str, float]]:
    return {pair_named(*names): factors for names, factors in _MOST_USED.items()}


def factors_on(pair: Pair, sets: Sequence[MeasuredSet]) -> Floats:
    """On the worth of each of a pair's sets."""
    by_kind = _most_used().get(pair, {})

    def factor(points: MeasuredSet) -> float:
        at_room_T = (
            points.kind in ("HE", "LLE") and _ROOM[0] < points.T.min() <= points.T.max() < _ROOM[1]
        )
        return by_kind[points.kind] * (_AT_ROOM_T if at_room_T else 1.0)

    return np.array([factor(points) if points.kind in by_kind else 1.0 for points in sets])


def ternary_factor(CASs: Sequence[str], pair: Pair) -> float:
    """On the worth of a ternary's sets for one of its pairs."""
    extracted = pair_named("acetic acid", "water")
    return _ACID_EXTRACTION if pair != extracted and set(extracted) < set(CASs) else 1.0


class _Azeotropes(Block):
    """ln of the relative volatility, which places an azeotrope far better than P or y does."""

    def __init__(self, states: Floats, system: System) -> None:
        x1s, self._Ts, Ps = states.T
        self.members, self.owners = PAIR_01, np.arange(len(states))
        self._xs = np.column_stack([x1s, 1.0 - x1s])
        self._ln_volatilities = system.ln_volatilities(self._Ts, Ps, self._xs)

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        ln_Ks = model.ln_gammas(self._Ts, self._xs) + self._ln_volatilities
        return np.asarray((ln_Ks[:, 0] - ln_Ks[:, 1]) / _VOLATILITY_ERROR)


class _OneAzeotrope(Block):
    """A wall against water's γ rising over the alcohol's as water enters the dry alcohol."""

    def __init__(self, water: int) -> None:
        Ts, wet = (grid.ravel() for grid in np.meshgrid(_DRYING_TS, _DRYING_XS, indexing="ij"))
        self._Ts, self._xs = Ts, np.column_stack([wet, 1.0 - wet])[:, :: 1 - 2 * water]
        self._signs = np.array([1.0, -1.0]) * (1 - 2 * water)
        self.members = PAIR_01
        self.owners = np.zeros(len(_DRYING_TS) * (len(_DRYING_XS) - 1), np.int64)

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        ratios = (model.ln_gammas(self._Ts, self._xs) @ self._signs).reshape(len(_DRYING_TS), -1)
        slopes = np.diff(ratios) / np.diff(_DRYING_XS)
        return np.asarray(np.logaddexp(0.0, (slopes + _LEAST_FALL) / _FALL_ERROR).ravel())


class _HighAlpha(Block):
    """A wall under α. The dilute ends do not tell it, and a low one raises G^E between them so
    far that an alcohol makes a third liquid."""

    members, owners = PAIR_01, np.zeros(1, np.int64)

    def residuals(self, model: Liquid, anchored: bool) -> Floats:
        return np.logaddexp(0.0, [(_LEAST_ALPHA - model.pairs["alpha"][0, 1]) / _ALPHA_ERROR])


def walls(pair: Pair, system: System) -> list[Block]:
    """What keeps water's pairs from a second azeotrope or a third liquid, which no data show."""
    families = [compound.family for compound in system.mixture.compounds]
    if "water" in families and _HYDROCARBONS.intersection(families):
        return [_HighAlpha()]
    wet_alcohol = set(families) == {"water", "alcohol"} and pair in mixing_ranges()
    return [_OneAzeotrope(families.index("water"))] if wet_alcohol else []


def azeotrope_blocks(
    pair: Pair, sets: Sequence[MeasuredSet], system: System
) -> list[tuple[list[Block], Floats]]:
    """For a much-used pair, the azeotropes of the sets whose vapor was measured."""
    with_y = [s for s in sets if s.kind == "VLE" and np.isfinite(s.ys).all()]
    found = [each[:3] for each in map(azeotrope_of, with_y) if each] if pair in _most_used() else []
    if not found:
        return []
    return [([_Azeotropes(np.array(found), system)], np.full(len(found), _AZEOTROPE_WORTH))]


def beyond_the_gap(sets: Sequence[MeasuredSet]) -> Floats:
    """Temperatures past the measured critical solution temperatures."""
    splits, Ts = [points for points in sets if points.kind == "LLE"], list[float]()
    for upper, beyond in ((True, _ABOVE_TOP), (False, np.negative(_BELOW_BOTTOM))):
        ends = [T for points in splits if (T := critical_temperature_of(points, upper=upper))]
        Ts += [float(np.median(ends)) + step for step in beyond] if ends else []
    return np.array(Ts)
