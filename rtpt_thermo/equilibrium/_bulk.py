"""Several phases taken together, with their amounts and compositions frozen."""

from collections.abc import Callable
from typing import Any

from thermo.bulk import Bulk

from rtpt_thermo._errors import InputError
from rtpt_thermo.phases._derivatives import Derivatives
from rtpt_thermo.phases._refusals import with_refusals
from rtpt_thermo.phases._system import stored_as


def _mean(name: str) -> Callable[[Any], float]:
    def mean(self: Any) -> float:
        shares = zip(self.phase_fractions, self.phases, strict=True)
        return float(sum(beta * getattr(phase, name)() for beta, phase in shares))

    mean.__doc__ = f"The phases' ``{name}``, weighted by amount."
    return mean


def _total(name: str) -> Any:
    def total(self: Any) -> float:
        return float(sum(getattr(phase, name) for phase in self.phases))

    return property(total, doc=f"The sum of the phases' ``{name}``.")


def of_only_phase(name: str) -> Callable[..., Any]:
    """A method of a bulk or a result that has a meaning only if it holds one phase."""

    def delegate(self: Any, *args: Any, **kwargs: Any) -> Any:
        if len(self.phases) > 1:
            raise InputError(f"{name} belongs to one phase, and there are {len(self.phases)}")
        return getattr(self.phases[0], name)(*args, **kwargs)

    delegate.__doc__ = f"The ``{name}`` of the only phase."
    return delegate


@stored_as("FrozenBulk")
@with_refusals
class FrozenBulk(Derivatives, Bulk):
    """A ``thermo`` bulk whose derivatives follow from the sums of its phases' V, H and S."""

    __slots__ = ()

    dV_dT, dV_dP, d2V_dT2 = _mean("dV_dT"), _mean("dV_dP"), _mean("d2V_dT2")
    d2V_dP2, d2V_dTdP = _mean("d2V_dP2"), _mean("d2V_dTdP")
    d2H_dT2, d2H_dTdP = _mean("d2H_dT2"), _mean("d2H_dTdP")
    H_ideal_gas, Cp_ideal_gas = _mean("H_ideal_gas"), _mean("Cp_ideal_gas")
    S_ideal_gas, B_from_Z = Derivatives.S_ideal_gas, Derivatives.Bvirial
    beta_mass, beta_volume = _total("beta_mass"), _total("beta_volume")
    beta_volume_liquid_ref = _total("beta_volume_liquid_ref")

    lnphis, dlnphis_dT = of_only_phase("lnphis"), of_only_phase("dlnphis_dT")
    dlnphis_dP, dlnphis_dns = of_only_phase("dlnphis_dP"), of_only_phase("dlnphis_dns")
    dlnphis_dzs, dV_dzs = of_only_phase("dlnphis_dzs"), of_only_phase("dV_dzs")
    dH_dzs, dS_dzs = of_only_phase("dH_dzs"), of_only_phase("dS_dzs")
    gammas = gammas_from_phis = of_only_phase("gammas")
    gammas_infinite_dilution = of_only_phase("gammas_infinite_dilution")
    lnphis_lowest_Gibbs, activities = lnphis, of_only_phase("activities")
    chemical_potential = of_only_phase("chemical_potential")
    dlnfugacities_dzs = of_only_phase("dlnfugacities_dzs")
    to, to_TP_zs = of_only_phase("to"), of_only_phase("to_TP_zs")

    @property
    def HeatCapacityGases(self) -> Any:
        """The components' ideal-gas heat capacities."""
        return self.phases[0].HeatCapacityGases

    def sigma(self) -> float:
        """The surface tension of the liquids, N/m."""
        if self.gas is not None:
            raise InputError("a bulk with a gas has no surface tension; ask a liquid for sigma")
        return float(super().sigma())


def adopt_bulks(state: Any) -> None:
    """Turn the bulks that ``thermo`` has built for a result or a stream into ours."""
    for bulk in (getattr(state, "bulk", None), getattr(state, "liquid_bulk", None)):
        if bulk is not None and type(bulk) is Bulk:
            bulk.__class__ = FrozenBulk
            if len(bulk.phases) == 1:  # thermo gives a dew point's drop no share of its own bulk
                bulk.phase_fractions = [1.0]
