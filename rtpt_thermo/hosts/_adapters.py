"""What thermosteam's Gamma, Phi, PCF and Mixture classes must do, without importing them.

BioSTEAM takes classes, not objects, and makes an object for each list of chemicals that it meets.
So ``bind`` makes one subclass for each parameter set.
"""

import copyreg
import functools
from collections.abc import Iterable
from typing import Any, ClassVar

import numpy as np
from fluids.constants import atm
from numpy.typing import ArrayLike

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.hosts._coefficients import (
    diluted_phis,
    fugacity_factors,
    gammas,
    phis,
    solve_vapor,
)
from rtpt_thermo.hosts._departures import Departure, of_dimers, of_pure_liquid
from rtpt_thermo.hosts._gas_vle import allow_for_gases
from rtpt_thermo.hosts._liquid_split import split_liquids_ourselves
from rtpt_thermo.hosts._package import Chemical, Package
from rtpt_thermo.phases._system import System

_LIQUID_PHASES = ("l", "L")
_EXCESS = {"H": "HE", "S": "SE", "Cn": "CpE"}
_ACID_T = 390.0  # K, for an acid without a boiling point


class _Bound(type):
    """The type of the classes that ``bind`` makes, so that pickle can make them again."""

    recipe: tuple[type, type, Package]


def bind(adapter: type, base: type, package: Package) -> Any:
    """The subclass of thermosteam's ``base`` that ``adapter`` makes of a package."""
    allow_for_gases()  # here, because a process that unpickles a package needs it too
    split_liquids_ourselves()
    namespace = {"package": package, "recipe": (adapter, base, package)}
    return _Bound(adapter.__name__, (adapter, base), namespace)


copyreg.pickle(_Bound, lambda cls: (bind, cls.recipe))


class _Coefficients:
    package: ClassVar[Package]

    def __init__(self, chemicals: Iterable[Chemical]) -> None:
        self._members = tuple(chemicals)
        self._subset = subset = self.package.subset(self._members)
        self._vapor_arrays = subset.components, subset.virials, subset.places

    @property
    def chemicals(self) -> tuple[Chemical, ...]:
        return self._members

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._members,)


class RTPTActivityCoefficients(_Coefficients):
    """γ. BioSTEAM calls ``f(x, T, *args)``, from compiled code too."""

    P_dependent = False
    f = staticmethod(gammas)

    def __init__(self, chemicals: Iterable[Chemical]) -> None:
        super().__init__(chemicals)
        self.args = self._subset.components, self._subset.pairs, self._subset.places

    def __call__(self, x: ArrayLike, T: float, P: float = atm) -> Floats:
        return gammas(np.asarray(x, float), float(T), *self.args, 0.0)


class RTPTFugacityCoefficients(_Coefficients):
    """φ of the vapor."""

    f = staticmethod(phis)

    def __init__(self, chemicals: Iterable[Chemical], phase: str = "g") -> None:
        super().__init__(chemicals)
        self.args, self.phase = self._vapor_arrays, phase

    def __call__(self, y: ArrayLike, T: float, P: float) -> Floats:
        return phis(np.asarray(y, float), float(T), float(P), *self.args)

    def diluted(self, y: Floats, T: float, P: float, share: float) -> Floats:
        """φ, if these chemicals are only a share of the vapor and a gas is the rest."""
        return diluted_phis(np.asarray(y, float), float(T), float(P), *self.args, float(share))


@functools.cache
def speed_up_bubble_points(module: Any) -> None:
    """Let thermosteam's ``bubble_point`` module solve our vapor in compiled code.

    Its ``solve_y`` iterates on φ in Python, which doubles a column's time, and it has no hook. The
    answer is the same, other packages are passed on, and a release without it is merely slower.
    """
    if not (theirs := getattr(module, "solve_y", None)):
        return

    @functools.wraps(theirs)
    def solve_y(y_phis: Floats, phi: Any, T: float, P: float, *rest: Any) -> Any:
        if isinstance(phi, RTPTFugacityCoefficients):
            y, settled = solve_vapor(y_phis, float(T), float(P), *phi.args)
            if settled:
                return y
        return theirs(y_phis, phi, T, P, *rest)

    module.solve_y = solve_y


class RTPTPoyntingFactors(_Coefficients):
    """What turns each chemical's own Psat into our liquid's fugacity; BioSTEAM has no φsat."""

    def __call__(self, T: float, P: float, Psats: Floats | None = None) -> Floats:
        if Psats is None:
            Psats = np.array([chemical.Psat(T) for chemical in self._members], float)
        return fugacity_factors(Psats, float(T), float(P), *self._vapor_arrays)


class RTPTMixture:
    """BioSTEAM's ideal mixture, plus each liquid's H^E, S^E and Cp^E.

    A dissolved gas is reached from the host's gas, and an acid's vapor from the host's liquid,
    since the host has no supercritical liquid and no dimers.
    """

    package: ClassVar[Package]
    _covered: dict[int, Chemical]
    _models: dict[tuple[int, ...], RTPT]

    @classmethod
    def from_chemicals(cls, chemicals: Iterable[Chemical], *args: Any, **options: Any) -> Any:
        mixture = super().from_chemicals(chemicals, *args, **options)  # type: ignore[misc]
        mixture._covered = {i: c for i, c in enumerate(chemicals) if cls.package.covers(c)}
        mixture._models = {}
        return mixture

    @functools.cached_property
    def _gases(self) -> dict[int, System]:
        return {i: s for i, c in self._covered.items() if (s := self.package.system([c])).has_gases}

    @functools.cached_property
    def _monomers(self) -> dict[int, Departure]:
        """How far each acid's ideal gas of monomers lies above the host's vapor, where it boils."""
        offsets = {}
        for i, chemical in self._covered.items():
            if (pure := self.package.system([chemical])).has_dimers:
                T = chemical.Tb or _ACID_T
                liquid = of_pure_liquid(pure, T, atm)
                H = -_boiling(chemical, "H", T, atm) - liquid.H
                offsets[i] = Departure(H, -_boiling(chemical, "S", T, atm) - liquid.S, 0.0)
        return offsets

    def _correction(self, name: str, phase: str, mol: Any, T: float, P: float) -> float:
        """What is added to the host's property, in proportion to the flows ``mol``."""
        if not (phase in _LIQUID_PHASES or (phase == "g" and self._monomers)):
            return 0.0
        entries = mol.dct.items() if hasattr(mol, "dct") else enumerate(mol)
        flows = {i: flow for i, flow in entries if flow > 0.0}
        if phase == "g":
            return self._of_acids(name, flows, T, P)
        return self._excess(name, flows, T) + sum(
            flows[i] * getattr(of_pure_liquid(self._gases[i], T, P), name)
            + flows[i] * _boiling(self._covered[i], name, T, P)
            for i in self._gases.keys() & flows
        )

    def _excess(self, name: str, flows: dict[int, float], T: float) -> float:
        present = tuple(i for i in flows if i in self._covered)
        if len(present) < 2:
            return 0.0
        if present not in self._models:
            self._models[present] = self.package.model([self._covered[i] for i in present])
        model = self._models[present].to_T_xs(T, [flows[i] for i in present])
        return float(getattr(model, _EXCESS[name])())

    def _of_acids(self, name: str, flows: dict[int, float], T: float, P: float) -> float:
        if not (acids := [i for i in self._monomers if i in flows]):
            return 0.0
        total, amounts = sum(flows.values()), np.array([flows[i] for i in acids])
        system = self.package.system([self._covered[i] for i in acids])
        paired = total * getattr(of_dimers(system, T, P, amounts / total), name)
        return float(paired + amounts @ [getattr(self._monomers[i], name) for i in acids])

    def H(self, phase: str, mol: Any, T: float, P: float) -> Any:
        """Enthalpy, J/mol times the unit of ``mol``."""
        ideal = super().H(phase, mol, T, P)  # type: ignore[misc]
        return ideal + self._correction("H", phase, mol, T, P)

    def S(self, phase: str, mol: Any, T: float, P: float) -> Any:
        """Entropy, J/(mol K) times the unit of ``mol``."""
        ideal = super().S(phase, mol, T, P)  # type: ignore[misc]
        return ideal + self._correction("S", phase, mol, T, P)

    def Cn(self, phase: str, mol: Any, T: float, P: float = atm) -> Any:
        """Heat capacity, J/(mol K) times the unit of ``mol``."""
        ideal = super().Cn(phase, mol, T, P)  # type: ignore[misc]
        return ideal + self._correction("Cn", phase, mol, T, P)


def _boiling(chemical: Chemical, name: str, T: float, P: float) -> float:
    """The host's H, S or Cn of a pure gas, less that of its liquid."""
    state = (T,) if name == "Cn" else (T, P)
    return float(getattr(chemical, name)("g", *state) - getattr(chemical, name)("l", *state))
