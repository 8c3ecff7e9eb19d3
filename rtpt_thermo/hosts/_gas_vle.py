"""thermosteam's ``vle`` for the streams of our packages that hold a gas.

thermosteam drops a gas from y and renormalizes, so that φ sees the solvents at the whole pressure.
It also seeks T or P between gas-free bubble and dew points, and returns an end of that range when
the answer lies outside. It has a hook for neither, so its methods are wrapped. Other packages and
streams without a gas pass through.
"""

import functools
import inspect
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError, OutOfRangeWarning
from rtpt_thermo.equilibrium._feed import Feed as ModeledFeed
from rtpt_thermo.equilibrium._gases import freezing_temperature
from rtpt_thermo.equilibrium._limits import liquid_doubts, vapor_doubts
from rtpt_thermo.hosts._gas_split import Feed, Split
from rtpt_thermo.hosts._package import Chemical, package_of
from rtpt_thermo.phases._system import System

_SPECIFICATIONS = ("TP", "TV", "TH", "TS", "PV", "PH", "PS")
_NEARLY_NONE = 1e-3  # thermosteam's reading of V = 0 beside a gas, and of V = 1 beside a solute
_MOST_PASSES = 50
_DENSE_P = 2e7  # Pa; the search for a share of vapor goes no further with a dissolved gas
_NO_BUBBLE_POINT = "; beside a gas there is a dew point, but often no bubble point"
_USERS_CALL = 5  # the stack level of the call of ``vle``


class _Range(NamedTuple):
    low: float
    high: float
    unit: str
    toward_vapor: float  # the factor of one step in the search


_RANGES = {"T": _Range(100.0, 3000.0, "K", 1.05), "P": _Range(1e-3, 1e8, "Pa", 0.5)}


@functools.cache
def allow_for_gases() -> None:
    """Wrap thermosteam's ``VLE``, once."""
    from thermosteam.equilibrium import VLE

    for names in _SPECIFICATIONS:
        setattr(VLE, f"set_{names}", _with_our_solver(getattr(VLE, f"set_{names}"), names))
    VLE._solve_v = _with_diluted_phi(VLE._solve_v, "_phi_g" if hasattr(VLE, "_phi_g") else "_phi")


def _present(vle: Any) -> list[Chemical]:
    places = {i for phase in "lg" for i in vle.imol[phase].nonzero_keys()}
    return [vle.chemicals.tuple[i] for i in places]


def _holds_gas_of_set(vle: Any) -> bool:
    package = vle.thermo.Gamma.package
    return any(package.covers(chemical) and package.is_gas(chemical) for chemical in _present(vle))


def _holds_gas(vle: Any) -> bool:
    """Whether a stream of one of our packages holds a gas, and something that could condense."""
    if not (package := package_of(vle)):
        return False
    present = _present(vle)
    if _holds_gas_of_set(vle):
        return len(present) > 1
    others = [chemical for chemical in present if not package.is_gas(chemical)]
    return len(others) < len(present) and not all(chemical.locked_state for chemical in others)


def _with_our_solver(theirs: Callable[..., Any], names: str) -> Callable[..., Any]:
    signature = inspect.signature(theirs)

    @functools.wraps(theirs)
    def set_state(vle: Any, *args: Any, **options: Any) -> Any:
        if _holds_gas(vle):
            given = signature.bind(vle, *args, **options).arguments
            if not any(map(given.get, ("gas_conversion", "liquid_conversion", "wt"))):
                return _GasFlash(vle, {name: float(given[name]) for name in names}).run()
        return theirs(vle, *args, **options)

    return set_state


class _GasFlash:
    """One call of ``vle``. It leaves the stream and the ``VLE`` as thermosteam's solver would."""

    def __init__(self, vle: Any, given: dict[str, float]) -> None:
        self._vle, self._given, self._dissolves = vle, given, _holds_gas_of_set(vle)
        # At given T and P, later releases keep a supercritical chemical out of the liquid.
        takes_T = "T" in inspect.signature(vle._setup).parameters
        if takes_T and given.keys() == {"T", "P"} and not self._dissolves:
            vle._setup(T=given["T"])
        else:
            vle._setup()

    def run(self) -> Floats | None:
        """Solve. As in thermosteam, V = 0 returns the bubble and V = 1 the dew."""
        vle, given = self._vle, self._given
        if not len(vle._index):  # all is supercritical, and already in the vapor
            vle.thermal_condition.T, vle.thermal_condition.P = given["T"], given["P"]
            return None
        feed = self._feed()
        if given.keys() == {"T", "P"}:
            state, split = given, feed.split(**given)
        else:
            state, split = self._search(feed, "P" if "T" in given else "T")
        if self._dissolves:
            self._check(state, split)
        self._set_flows(split.vapor)
        vle._T = vle.thermal_condition.T = state["T"]
        vle._P = vle.thermal_condition.P = state["P"]
        vle._K, vle._V = split.Ks, feed.gas + split.vapor.sum()
        if given.get("V") not in (0.0, 1.0):
            return None
        incipient: Floats = split.xs if given["V"] else split.xs * split.Ks
        return incipient / float(incipient.sum())

    def _feed(self) -> Feed:
        from thermosteam.equilibrium import BubblePoint

        vle = self._vle
        point = BubblePoint(vle._vle_chemicals, vle.thermo)

        def pure_fugacities(T: float, P: float) -> Any:
            Psats = np.array([Psat(T) for Psat in point.Psats], float)
            return Psats * point.pcf(T, P, Psats)

        phi = getattr(point, "phi_g", None) or point.phi
        diluted = getattr(phi, "diluted", lambda *_: 1.0)  # an ideal vapor has none
        return Feed(vle._z, vle._z_light, vle._z_heavy, point.gamma, diluted, pure_fugacities)

    def _modeled(self) -> tuple[System, list[int]]:
        """The model of the volatile chemicals that it covers, and their places among them."""
        package, chemicals = self._vle.thermo.Gamma.package, self._vle._vle_chemicals
        places = [i for i, chemical in enumerate(chemicals) if package.covers(chemical)]
        return package.system([chemicals[i] for i in places]), places

    def _check(self, state: dict[str, float], split: Split) -> None:
        """Refuse a dense gas or a liquid of gas, and warn of the pressure, as the flasher does."""
        (system, places), T, P = self._modeled(), state["T"], state["P"]
        xs, ys = split.xs[places], (split.xs * split.Ks)[places]
        saturated, doubts = "V" in self._given, []
        if saturated or split.evaporated > 0.0:
            ys = split.vapor[places] if split.evaporated > 0.0 else ys
            doubts += vapor_doubts(system, T, P, ys / ys.sum())
        if saturated or split.evaporated < 1.0:
            doubts += liquid_doubts(system, T, P, xs[None] / xs.sum())
        for doubt in doubts:
            warnings.warn(doubt, OutOfRangeWarning, stacklevel=_USERS_CALL)

    def _set_flows(self, vapor: Floats) -> None:
        vle = self._vle
        # A chemical that is all in the vapor must leave no rounding error in the liquid.
        gone = vapor >= vle._z * (1.0 - 1e-14)
        vle._v = np.where(gone, vle._mol_vle, vle._F_mol * vapor)
        vle._vapor_mol[vle._index], vle._liquid_mol[vle._index] = vle._v, vle._mol_vle - vle._v

    def _excess(self, state: dict[str, float], split: Split) -> float:
        """How far V, H or S lies above its specification."""
        vle, given = self._vle, self._given
        if "V" in given:
            if given["V"] == 0.0 and vle._z_light:
                return split.evaporated - _NEARLY_NONE
            if given["V"] == 1.0 and vle._z_heavy:
                return split.evaporated - (1.0 - _NEARLY_NONE)
            return split.evaporated - given["V"]
        self._set_flows(split.vapor)
        name, total = ("H", vle.mixture.xH) if "H" in given else ("S", vle.mixture.xS)
        return float(total(vle._phase_data, state["T"], state["P"])) - given[name]

    def _search(self, feed: Feed, free: str) -> tuple[dict[str, float], Split]:
        """The state at which the specification is met; ``free`` is T or P."""
        limits = _RANGES[free]
        if self._dissolves and "V" in self._given:
            system, places = self._modeled()
            modeled = ModeledFeed(system, feed.zs[places] / feed.zs[places].sum())
            coldest = max(freezing_temperature(modeled, self._given["V"]), limits.low)
            limits = limits._replace(low=coldest) if free == "T" else limits._replace(high=_DENSE_P)
        fixed = {name: self._given[name] for name in "TP" if name != free}
        tried: dict[float, tuple[float, Split]] = {}

        def excess(value: float) -> float:
            if value not in tried:
                split = feed.split(**(state := fixed | {free: value}))
                tried[value] = self._excess(state, split), split
            return tried[value][0]

        near = min(max(getattr(self._vle.thermal_condition, free), limits.low), limits.high)
        factor = limits.toward_vapor if excess(near) < 0.0 else 1.0 / limits.toward_vapor
        while excess(far := min(max(near * factor, limits.low), limits.high)) * excess(near) > 0.0:
            if far == near:
                asked = " and ".join(f"{name} = {value:g}" for name, value in self._given.items())
                raise ConvergenceError(
                    f"no {free} from {limits.low:g} to {limits.high:g} {limits.unit} gives this "
                    f"stream, with its gas, {asked}" + _NO_BUBBLE_POINT * ("V" in self._given)
                )
            near = far
        root = brentq(excess, near, far, xtol=1e-300, rtol=1e-13, maxiter=200)
        missed, split = tried[root]
        if missed and self._given.get("V") not in (0.0, 1.0):
            # With a mere trace of gas, a solvent boils off within a rounding error of T or P.
            across = (value for value in tried if excess(value) * missed < 0.0)
            opposite, other = tried[min(across, key=lambda value: abs(value - root))]
            lever = missed / (missed - opposite)
            split = split._replace(vapor=split.vapor + lever * (other.vapor - split.vapor))
        return fixed | {free: root}, split


def _with_diluted_phi(theirs: Callable[..., Any], slot: str) -> Callable[..., Any]:
    """For what is left to thermosteam's iteration: reactions, and the steps of ``vlle``."""

    @functools.wraps(theirs)
    def solve_v(vle: Any, T: float, P: float, *args: Any, **options: Any) -> Any:
        phi = getattr(vle, slot, None)
        if not (vle._z_light and hasattr(phi, "package") and vle.method == "fixed-point"):
            return theirs(vle, T, P, *args, **options)
        share = 0.0
        setattr(vle, slot, lambda y, T, P: phi.diluted(y, T, P, share))  # type: ignore[union-attr]
        try:
            for _ in range(_MOST_PASSES):
                vapor = theirs(vle, T, P, *args, **options)
                before, share = share, vapor.sum() / (vapor.sum() + vle._F_mol_light)
                if abs(share - before) <= 1e-7 * share:
                    return vapor
        finally:
            setattr(vle, slot, phi)
        raise ConvergenceError(f"the gas's share of the vapor swings at {T:g} K and {P:g} Pa")

    return solve_v
