"""The result of a flash."""

from collections.abc import Callable
from typing import Any

from thermo import EquilibriumState
from thermo.equilibrium import one_phase_properties

from rtpt_thermo._errors import InputError
from rtpt_thermo.equilibrium._bulk import adopt_bulks, of_only_phase
from rtpt_thermo.phases._refusals import with_refusals
from rtpt_thermo.phases._system import stored_as


def _of_bulk(name: str) -> Any:
    return property(lambda self: getattr(self.bulk, name), doc=f"The bulk's ``{name}``.")


def _of_liquids(name: str) -> Any:
    def shares(self: Any) -> Any:
        return list(getattr(self.liquid_bulk, name)) if self.liquids else []

    return property(shares, doc="Each liquid's share of all the liquid.")


def _of_phase(name: str, default: Callable[[Any], Any]) -> Callable[..., Any]:
    def of_phase(self: Any, phase: Any = None) -> Any:
        return default(self) if phase is None else getattr(phase, name)()

    of_phase.__doc__ = getattr(EquilibriumState, name).__doc__
    return of_phase


def _of_phase_or_bulk(name: str) -> Callable[..., Any]:
    return _of_phase(name, lambda self: getattr(self.bulk, name)())


class _NoSuchPhaseError(InputError, AttributeError):
    """An ``AttributeError`` too, so that ``hasattr(state, "liquid1")`` works."""


def _if_present(name: str) -> Any:
    """A slot that ``thermo`` leaves empty if there are too few liquids."""
    slot = getattr(EquilibriumState, name)

    def read(self: Any) -> Any:
        try:
            return slot.__get__(self)
        except AttributeError:
            count = len(self.liquids)
            raise _NoSuchPhaseError(f"a result with {count} liquids has no {name}") from None

    return property(read, slot.__set__)


@stored_as("FlashResult")
@with_refusals
class FlashResult(EquilibriumState):
    """An ``EquilibriumState`` whose every property is a value or an error that names the cause."""

    def __init__(
        self,
        T: float,
        P: float,
        zs: Any,
        gas: Any,
        liquids: Any,
        solids: Any,
        betas: Any,
        **others: Any,
    ) -> None:
        if len(betas) == 1:  # spares thermo's constructor the phase's volume
            self._betas_mass, self._betas_volume = [1.0], [1.0]
            self._betas_volume_liquid_ref = [1.0]
        super().__init__(T, P, zs, gas, liquids, solids, betas, **others)
        adopt_bulks(self)

    n, m, ns, ms = _of_bulk("n"), _of_bulk("m"), _of_bulk("ns"), _of_bulk("ms")
    betas_liquids, betas_mass_liquids = _of_liquids("phase_fractions"), _of_liquids("betas_mass")
    betas_volume_liquids = _of_liquids("betas_volume")
    H_ideal_gas, S_ideal_gas = _of_phase_or_bulk("H_ideal_gas"), _of_phase_or_bulk("S_ideal_gas")
    Cp_ideal_gas = _of_phase_or_bulk("Cp_ideal_gas")

    liquid0, liquid1, liquid2 = (_if_present(f"liquid{k}") for k in range(3))
    liquid_zs = _if_present("liquid_zs")

    @property
    def water_phase_index(self) -> Any:
        """The index of the liquid that is richest in water; None if no liquid holds any."""
        return None if self.constants.water_index is None else super().water_phase_index

    def Ks(self, phase: Any, ref_phase: Any = None) -> list[float]:
        """Mole fractions in ``phase`` over those in ``ref_phase``, the first liquid by default.

        For an absent component it is the limit at infinite dilution.
        """
        if ref_phase is None:
            ref_phase = self.liquids[0] if self.liquids else self.gas
        return [
            z / z_ref if z_ref > 0.0 else ref_phase.phis()[i] / phase.phis()[i]
            for i, (z, z_ref) in enumerate(zip(phase.zs, ref_phase.zs, strict=True))
        ]


for _name in one_phase_properties:
    setattr(FlashResult, _name, _of_phase(_name, of_only_phase(_name)))
