"""The activity model as a ``thermo`` class."""

import copy
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any, NoReturn, Self, TypeVar

import numpy as np
from fluids.constants import R
from numpy.typing import ArrayLike
from thermo.activity import GibbsExcess
from thermo.serialize import object_lookups

from rtpt_thermo import _checks
from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError, InputError, OutOfRangeError
from rtpt_thermo.activity._contributions import Contribution, Contributions
from rtpt_thermo.activity._excess import gradient_at, gradients_at, hessian_at, term_gradients_at
from rtpt_thermo.activity.association._bond_fields import bond_fields_at
from rtpt_thermo.activity.association._speciation import Speciation, Vector, speciation_of
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._provenance import Provenance
from rtpt_thermo.parameters._samples import announce_typical_errors, samples_of
from rtpt_thermo.parameters._sets import Parameters

_Result = TypeVar("_Result")
_LARGEST_LN = 700.0  # keeps γ above zero and below infinity far outside the fitted range


class RTPT(GibbsExcess):
    r"""RTPT-NRTL-PA: cooperative association, a modified Flory term and an NRTL residual.

    .. math:: \ln\gamma_i = \ln\gamma_i^{assoc} + \ln\gamma_i^{comb} + \ln\gamma_i^{NRTL}

    Make one with :meth:`from_IDs`. Results are lists, or arrays if ``xs`` is an array.
    G^E is homogeneous of degree 1 in ``xs``, so ``dGE_dxs`` is RT ln γ.

    >>> IDs = ["ethanol", "cyclohexane"]
    >>> model = RTPT.from_IDs(IDs, T=318.15, xs=[0.3, 0.7], parameters="killian2022")
    >>> [round(gamma, 2) for gamma in model.gammas()]
    [2.5, 1.35]
    """

    model_id = 7300
    _model_attributes = ("CASs",)
    _mixture: Mixture
    _gradient: Floats
    _hessian: Floats
    _gammas: Vector

    def __init__(self, *_: object, **__: object) -> None:
        raise TypeError("make a model with RTPT.from_IDs")

    @classmethod
    def from_IDs(
        cls,
        IDs: Iterable[str],
        T: float = 298.15,
        xs: Sequence[float] | Floats | None = None,
        *,
        parameters: Parameters = "default",
        strict: bool = False,
    ) -> Self:
        """The model of these components, at ``T`` in K and mole fractions ``xs`` (equal if None).

        ``parameters`` is a set's name or a file's path. Estimated parameters raise one
        ``EstimatedParameterWarning``, or a ``ParameterError`` if ``strict``.
        """
        mixture = Mixture(IDs, parameters)
        if xs is not None:
            _checks.mole_fractions("xs", xs, mixture.N)
        model = cls._from_mixture(mixture, T, xs)
        mixture.announce_estimates(strict=strict)
        return model

    @classmethod
    def _from_mixture(
        cls, mixture: Mixture, T: float = 298.15, xs: Sequence[float] | Floats | None = None
    ) -> Self:
        model = cls.__new__(cls)
        model._set_state(mixture, T, [1.0 / mixture.N] * mixture.N if xs is None else xs)
        return model

    def _set_state(self, mixture: Mixture, T: float, xs: Sequence[float] | Floats) -> None:
        self.vectorized = isinstance(xs, np.ndarray)
        try:
            amounts = xs.tolist() if isinstance(xs, np.ndarray) else list(xs)
            total = math.fsum(amounts)
            plain = 0.0 < T < math.inf and 0.0 < total < math.inf and min(amounts) >= 0.0
        except (TypeError, ValueError, OverflowError):
            plain = False
        if not plain or len(amounts) != mixture.N:
            raise _bad_state(T, xs, mixture.N)
        self._mixture, self._total, self.N, self.T = mixture, total, mixture.N, float(T)
        self.xs = np.array(amounts, float) if self.vectorized else amounts
        self._x = np.array([amount / total for amount in amounts], float)

    def to_T_xs(self, T: float, xs: Sequence[float] | Floats) -> Self:
        """The same model at another state. As in ``thermo``, ``xs`` need not sum to 1."""
        model = type(self).__new__(type(self))
        model._set_state(self._mixture, T, xs)
        return model

    @property
    def CASs(self) -> list[str]:
        """The components' CAS numbers."""
        return list(self._mixture.CASs)

    @property
    def names(self) -> list[str]:
        """The components' names."""
        return list(self._mixture.names)

    def _evaluate(self, compiled: Callable[[Any, Any, float, Floats], _Result]) -> _Result:
        try:
            return compiled(self._mixture.components, self._mixture.pairs, self.T, self._x)
        except (ConvergenceError, OutOfRangeError) as error:
            raise type(error)(f"{error}: {self!r}") from None

    def _first(self) -> Floats:
        """ln γ, then d(G^E/RT)/dT, for one mole."""
        if not hasattr(self, "_gradient"):
            self._gradient = self._evaluate(gradient_at)
        return self._gradient

    def _second(self) -> Floats:
        if not hasattr(self, "_hessian"):
            self._hessian = self._evaluate(hessian_at)
        return self._hessian

    def _vector(self, values: Floats) -> Vector:
        return values if self.vectorized else values.tolist()

    def gammas(self) -> Vector:
        """Activity coefficients."""
        if not hasattr(self, "_gammas"):
            gammas = [
                math.exp(ln if abs(ln) < _LARGEST_LN else math.copysign(_LARGEST_LN, ln))
                for ln in self._first().tolist()[:-1]
            ]
            self._gammas = np.array(gammas) if self.vectorized else gammas
        return self._gammas

    def lngammas(self) -> Vector:
        """ln γ at the model's own state."""
        return self._vector(self._first()[:-1].copy())

    def ln_gammas(self, T: ArrayLike, xs: ArrayLike) -> Floats:
        """ln γ at many states: ``T`` scalar or (n,), and ``xs`` (n, N) or (N,), give (n, N).

        One temperature with one composition gives (N,).
        """
        Ts, rows = _checks.numbers("T", T), _checks.numbers("xs", xs)
        if Ts.ndim > 1 or rows.ndim not in (1, 2):
            raise InputError(
                f"T must have shape () or (n,), and xs (n, N): not {Ts.shape}, {rows.shape}"
            )
        if rows.ndim == 1:
            tiled = self.ln_gammas(Ts, np.tile(rows, (Ts.size, 1)))
            return tiled if Ts.ndim else tiled.reshape(-1)
        if Ts.ndim and len(Ts) not in (1, len(rows)):
            raise InputError(f"T has length {len(Ts)}, but xs has {len(rows)} rows")
        if Ts.size:
            _checks.positive("T", Ts.min())
            _checks.positive("T", Ts.max())
        _checks.check_fraction_rows("xs", rows, self.N)
        out = np.empty_like(rows)
        gradients_at(self._mixture.components, self._mixture.pairs, Ts.reshape(-1), rows, out)
        return out

    def GE(self) -> float:
        """Excess Gibbs energy, J/mol."""
        return float(R * self.T * self._total * (self._x @ self._first()[:-1]))

    def HE(self) -> float:
        """Excess enthalpy, J/mol."""
        return self._enthalpy(self._first())

    def _enthalpy(self, gradient: Floats) -> float:
        return float(0.0 - R * self.T**2 * self._total * gradient[-1])

    def dGE_dT(self) -> float:
        """dG^E/dT, J/(mol K)."""
        return (self.GE() - self.HE()) / self.T

    def d2GE_dT2(self) -> float:
        """d²G^E/dT², J/(mol K²)."""
        return float(R * self._total * (2.0 * self._first()[-1] + self.T * self._second()[-1, -1]))

    def dGE_dxs(self) -> Vector:
        """dG^E/dx_i, J/mol."""
        return self._vector(R * self.T * self._first()[:-1])

    def d2GE_dTdxs(self) -> Vector:
        """d²G^E/dT dx_i, J/(mol K)."""
        return self._vector(R * (self._first()[:-1] + self.T * self._second()[:-1, -1]))

    def d2GE_dxixjs(self) -> Vector:
        """d²G^E/dx_i dx_j, J/mol."""
        return self._vector(R * self.T / self._total * self._second()[:-1, :-1])

    def dlngammas_dT(self) -> Vector:
        """d ln γ_i/dT, 1/K."""
        return self._vector(self._second()[:-1, -1].copy())

    def dgammas_dT(self) -> Vector:
        """dγ_i/dT, 1/K."""
        return self._vector(self._second()[:-1, -1] * self.gammas())

    def dgammas_dns(self) -> Vector:
        """dγ_i/dn_j as element [i][j], 1/mol."""
        return self._vector((self._second()[:-1, :-1] * self.gammas()).T / self._total)

    def gammas_infinite_dilution(self) -> Vector:
        """Each γ_i with i taken out of the mixture; if i is pure, in equal parts of the rest."""
        solvents = solvents_of(self._x)
        return self._vector(
            np.array([self.to_T_xs(self.T, xs).gammas()[i] for i, xs in enumerate(solvents)])
        )

    def _refuse_higher_derivative(self) -> NoReturn:
        """Refused: it would be a difference of third derivatives, which the model does not have."""
        raise InputError("the model has no exact third derivative of G^E in T to differentiate")

    d4GE_dT4_numerical = _refuse_higher_derivative
    d4GE_dT3dxs_numerical = d5GE_dT3dxixjs_numerical = _refuse_higher_derivative

    def contributions(self) -> Contributions:
        """The association, combinatorial and residual parts of ln γ and H^E."""
        terms = self._evaluate(term_gradients_at)
        return Contributions(
            *(Contribution(self._vector(t[:-1]), self._enthalpy(t)) for t in terms)
        )

    def speciation(self) -> Speciation:
        """The hydrogen bonds: free sites, hydroxyl types, cluster sizes and bond enthalpies."""
        fields = self._evaluate(bond_fields_at)
        return speciation_of(self._mixture, self.T, self._x, fields, self._vector)

    def provenance(self) -> list[Provenance]:
        """For each record in use: fitted or estimated, its sources, range and errors."""
        return self._mixture.provenance()

    def volume_provenance(self) -> list[Provenance]:
        """The same for each compressibility and V^E, which a flasher's liquids use."""
        return self._mixture.volume_provenance()

    def samples(self, n: int, seed: int = 0) -> list[Self]:
        """n models at this state, with parameters drawn from their uncertainty.

        With the same ``seed``, a pair's k-th draw is the same in every model and flasher.
        """
        drawn = samples_of(self._mixture, n, seed)
        announce_typical_errors(self._mixture)
        return [self._from_mixture(mixture, self.T, self.xs) for mixture in drawn]

    def __repr__(self) -> str:
        return f"<RTPT of {' + '.join(self.names)}, T={self.T!r}, xs={self._listed_xs()}>"

    def _listed_xs(self) -> list[float]:
        return [float(x) for x in self.xs]

    def model_hash(self) -> int:
        """A hash of the components and parameters, the same in every process."""
        return self._mixture.digest

    def state_hash(self) -> int:
        """A hash of the model and its state."""
        return hash((self.model_hash(), self.T, *self._listed_xs()))

    __hash__ = state_hash

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, RTPT):
            return NotImplemented
        same_state = (self.T, self._listed_xs()) == (other.T, other._listed_xs())
        return same_state and self.model_hash() == other.model_hash()

    def __getstate__(self) -> dict[str, Any]:
        state = {"T": self.T, "xs": self._listed_xs(), "as_arrays": self.vectorized}
        return state | self._mixture.to_json()

    def __setstate__(self, state: dict[str, Any]) -> None:
        xs = np.array(state["xs"]) if state["as_arrays"] else state["xs"]
        self._set_state(Mixture.from_json(state), state["T"], xs)

    def as_json(self, cache: object = None, option: int = 0) -> dict[str, Any]:
        """Plain data in ``thermo``'s format, holding every parameter."""
        stored = {"py/object": self.__full_path__, "json_version": 1, "state": self.__getstate__()}
        return {"pyid_0": stored} if cache is None else stored

    @classmethod
    def from_json(cls, json_repr: dict[str, Any], cache: object = None) -> Self:
        """The inverse of :meth:`as_json`; it leaves its argument as it was."""
        try:
            model: Self = super().from_json(copy.deepcopy(json_repr), cache)
        except (KeyError, TypeError) as error:
            raise InputError(f"this is not what RTPT.as_json writes: {error!r}") from error
        return model

    def _custom_from_json(self, *_: object) -> None:
        """thermo calls this after setting each stored key as an attribute."""
        self.__setstate__(self.__dict__.pop("state"))


def solvents_of(xs: Floats) -> Floats:
    """Row i: the amounts without component i, or equal parts of the rest if i is pure."""
    if len(xs) == 1:
        return xs[None]
    others = 1.0 - np.eye(len(xs))
    return np.where((others * xs).any(axis=1, keepdims=True), others * xs, others)


def _bad_state(T: Any, xs: Any, N: int) -> InputError:
    """The error for a state that failed the quick check, unless a fuller check raises first."""
    _checks.positive("T", T)
    amounts = _checks.numbers("xs", xs)
    if amounts.ndim == 1:
        _checks.check_amounts("xs", amounts[None], N)
    return InputError(f"T must be a number, and xs {N} numbers not all zero: not {T!r}, {xs!r}")


# Stored models carry this name, so it must not follow the module's.
RTPT.__full_path__ = "rtpt_thermo.RTPT"
object_lookups[RTPT.__full_path__] = RTPT
