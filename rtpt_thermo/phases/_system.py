"""A mixture with its vapor model: all that a phase equilibrium depends on."""

import functools
import hashlib
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from fluids.constants import R, atm
from thermo.serialize import object_lookups

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import InputError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._compression import EFFECTS, VOLUME, pressure_effects
from rtpt_thermo.phases._fugacity import new_references, set_ln_volatilities, set_references
from rtpt_thermo.phases._virial import VAPOR, gases_in, pack_virials

_Class = TypeVar("_Class", bound=type)
STORED_CLASSES: list[type] = []


def stored_as(name: str) -> Callable[[_Class], _Class]:
    """Register a class for ``thermo``'s JSON under a name that does not follow its module's."""

    def register(cls: _Class) -> _Class:
        path = f"rtpt_thermo.{name}"
        cls.__full_path__ = path  # type: ignore[attr-defined]
        object_lookups[path] = cls
        STORED_CLASSES.append(cls)
        return cls

    return register


class References(NamedTuple):
    """What depends on T alone. The first index is the order of the derivative in T."""

    terms: Floats  # of the vapor
    ln_f0: Floats  # of each pure liquid, taken to zero pressure
    volume: Floats  # over RT, in the Poynting term

    @property
    def B(self) -> Floats:
        """The second virial coefficients over RT, without the dimers of acids."""
        return self.terms[:, :-1]

    @property
    def root_Ks(self) -> Floats:
        """√K of each acid's dimers, and zero for the rest. The derivatives are of its logarithm."""
        return self.terms[:, -1]


def references_at(components: Records, virials: Records, T: float) -> References:
    """The references of these packed components at T."""
    references = References(*new_references(len(components)))
    set_references(components, virials, T, *references)
    return references


@stored_as("VaporModel")
class System:
    """A mixture, with the choice of ``"hayden-oconnell"`` or ``"ideal"`` for its vapor."""

    obj_references = ()

    def __init__(self, mixture: Mixture, name: str = VAPOR) -> None:
        self._set_up(mixture, name)

    def _set_up(self, mixture: Mixture, name: str) -> None:
        self.mixture, self.name, self.virials = mixture, name, pack_virials(mixture, name)
        self.liquid = Liquid(mixture.components, mixture.pairs)
        self.is_ideal = name == "ideal"
        self.Tcs = np.array([compound.virial.Tc_K for compound in mixture.compounds])
        self.Pcs = np.array([compound.virial.Pc_Pa for compound in mixture.compounds])
        self.lowest_Tc = float(self.Tcs.min())
        self.gases = gases_in(mixture)
        self.criticals = np.array([self.Tcs, self.Pcs, self.gases])  # for first guesses
        self.has_gases = bool(self.gases.any())
        self.has_dimers = any(compound.dimer for compound in mixture.compounds)
        self.rigid = np.array([not compound.compressibility for compound in mixture.compounds])
        has_excess = bool(mixture.volume_records) and bool(mixture.pairs["excess_volume"].any())
        self.has_volumes = has_excess or not self.rigid.all()
        # With the ideal vapor there is no Poynting factor, and so no other effect of P on ln f.
        self.has_pressure_term = has_excess and not self.is_ideal
        self.no_effects = np.zeros((EFFECTS, mixture.N))
        self._latest: tuple[float, References] | None = None

    @functools.cached_property
    def real(self) -> "System":
        """The Hayden-O'Connell model of the same mixture."""
        return System(self.mixture, "hayden-oconnell") if self.is_ideal else self

    def felt_pressure(self, P: float) -> float:
        """The pressure at which the activity model is to be taken: P, or 1 atm without V^E."""
        return P if self.has_pressure_term else atm

    def liquid_at(self, P: float) -> Liquid:
        """The activity model, with its pressure term."""
        return self.liquid.at(self.felt_pressure(P))

    def pressure_terms(self, Ts: Floats | float, Ps: Floats | float, xs: Floats) -> Floats:
        """What V^E adds to each ln γ of ``liquid``, (n, N), at one T and P or one for each row."""
        if not self.has_pressure_term:
            return np.zeros(np.shape(xs))
        weights = np.reshape((Ps - atm) / (R * Ts), (-1, 1))
        return np.asarray(weights * self.liquid.partial_excess_volumes(Ts, xs))

    def pure_volumes(self, T: float, P: float) -> Floats:
        """Each pure liquid's molar volume in m³/mol."""
        saturated = [liquid_volume(curve, T)[0] for curve in self.mixture.components["volume"]]
        effects = pressure_effects(*self.liquid, float(T), float(P), np.zeros(self.mixture.N))
        return np.asarray(1e-6 * np.array(saturated) + effects[VOLUME])

    def references(self, T: float) -> References:
        """The references at T; callers must not change them."""
        latest = self._latest
        if latest is None or latest[0] != T:
            references = references_at(self.mixture.components, self.virials, float(T))
            self._latest = latest = T, references
        return latest[1]

    def ln_volatilities(self, Ts: Floats | float, Ps: Floats | float, ys: Floats) -> Floats:
        """ln(Psat φsat Poynting/φ) in ln Pa, (n, N), so that y P = x γ exp(this)."""
        return self._volatilities(Ts, Ps, ys)[:, 0]

    def frozen_vapors(self, Ts: Floats, Ps: Floats, ys: Floats) -> Floats:
        """(n, 2, N): what ``set_vapor`` needs to give bubble pressures in units of ``Ps``.

        It is exact where the bubble point is ``Ps`` and ``ys``, and nearly so around it.
        """
        _, ln_volatilities, root_Ks = self._volatilities(Ts, Ps, ys).swapaxes(0, 1)
        Ps = Ps[:, None]
        return np.stack([np.exp(ln_volatilities) / Ps, root_Ks * np.sqrt(Ps)], axis=1)

    def _volatilities(self, Ts: Floats | float, Ps: Floats | float, ys: Floats) -> Floats:
        rows, out = np.array(ys, float, order="C"), np.empty((len(ys), 3, self.mixture.N))
        if rows.shape != out[:, 0].shape:
            raise InputError(f"ys must have shape (n, {self.mixture.N}), not {rows.shape}")
        T_rows, P_rows = (np.full(len(rows), values, float) for values in (Ts, Ps))
        set_ln_volatilities(self.mixture.components, self.virials, T_rows, P_rows, rows, out)
        return out

    def model_hash(self) -> int:
        """A hash of the parameters, the same in every process."""
        digest = hashlib.sha256(self.virials.tobytes()).digest()
        return self.mixture.digest ^ int.from_bytes(digest[:7])

    def __getstate__(self) -> dict[str, Any]:
        return {"vapor": self.name} | self.mixture.to_json()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._set_up(Mixture.from_json(state), state["vapor"])

    def as_json(self, cache: object) -> dict[str, Any]:
        """This object's entry in the JSON of a phase."""
        path = self.__full_path__  # type: ignore[attr-defined]
        return {"py/object": path, "json_version": 1, "state": self.__getstate__()}

    def _custom_from_json(self, *_: object) -> None:
        self.__setstate__(self.__dict__.pop("state"))


def ln_volatilities(
    mixture: Mixture, Ts: Floats | float, Ps: Floats | float, ys: Floats, *, vapor: str = VAPOR
) -> Floats:
    """``System.ln_volatilities``, for one call."""
    return System(mixture, vapor).ln_volatilities(Ts, Ps, ys)
