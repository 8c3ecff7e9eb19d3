"""Fills in what a set lacks for a component or a pair, or says why it cannot."""

import math
from dataclasses import dataclass
from typing import Any

import chemicals
import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, ParameterError
from rtpt_thermo._identity import Identity, identify
from rtpt_thermo.parameters import _pure_data
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._families import Classification, classify
from rtpt_thermo.parameters._layout import CURVE_LENGTH
from rtpt_thermo.parameters._library import component_of, library_named, pair_of
from rtpt_thermo.parameters._records import (
    ESD,
    MAX_SITES,
    Association,
    Component,
    Compressibility,
    Dimer,
    Pair,
    PairTerms,
    ParameterSet,
    PCSaft,
    VaporPressure,
    Virial,
    Volume,
    pair_key,
)

ANY_TEMPERATURE = (30.0, 2000.0)
PERMANENT_TC = 230.0  # K; a gas with a lower one condenses only in cryogenic plant
_LOWEST_BOILING_POINT = 255.0  # K; isobutane is the lightest compound that counts as a liquid
_WHY_NOT = {
    "an acid": "acids form dimers in the vapor, which a virial gas cannot describe",
    "an amine or other nitrogen compound": "no bonds to nitrogen have been fitted",
    "a salt or a mixture": "the model has no term for ions",
    "a light gas": "a gas near or above its critical temperature needs Henry's law",
}
_OTHER_PHYSICS = ("an acid", "a salt or a mixture", "a light gas", "an ion", "inorganic")
# Hayden and O'Connell's solvation parameter, which is zero for other pairs.
_SOLVATION = {
    frozenset({"hydroxyl"}): 1.55,
    frozenset({"hydroxyl", "ketone"}): 1.0,
    frozenset({"aromatic", "ketone"}): 0.5,
}
_HYDROXYL_FAMILIES = ("water", "alcohol", "phenol", "polyol")


@dataclass(frozen=True)
class Compound:
    """A component with every part that the model needs."""

    CAS: str
    name: str
    family: str | None
    association: Association
    volume: Volume
    vapor_pressure: VaporPressure
    virial: Virial
    tpt1_association: Association | None
    pc_saft: PCSaft | None
    esd: ESD | None
    dimer: Dimer | None = None
    smiles: str | None = None
    compressibility: Compressibility | None = None

    def record(self) -> Component:
        """The same, as it stands in a file."""
        return Component(**{key: getattr(self, key) for key in Component.model_fields})

    def rank(self) -> tuple[float, str]:
        """Within a family, a rule's i is the smaller molecule."""
        return self.size(), self.CAS

    def size(self) -> float:
        """ln[V(298.15 K)/(100 cm³/mol)], in which family rules are linear."""
        V = liquid_volume(curve_array(self.volume), 298.15)[0]
        if V <= 0.0:
            raise ParameterError(f"the volume of {self.name} is not positive at 298.15 K")
        return math.log(V / 100.0)


def curve_array(curve: Volume | VaporPressure | Compressibility) -> Floats:
    """A curve as kernels take it."""
    T_fit, terms = curve.polynomial()
    packed = np.zeros(CURVE_LENGTH)
    packed[: 2 + len(terms)] = (*T_fit, *terms)
    return packed


def complete_component(parameters: ParameterSet, CAS: str) -> Compound:
    """A set's record of a compound, with missing parts from its family and from ``thermo``."""
    record, groups = component_of(parameters, CAS), 1
    needed = ("name", "association", "volume", "vapor_pressure", "virial")
    if parameters.library and not all(getattr(record, key) for key in needed):
        record = library_named(parameters.library).predictor.component(CAS, record)
        if parameters.contact_value != "constant" and not component_of(parameters, CAS).association:
            record = record.without_bonds()
    parts: dict[str, Any] = dict(record)
    if any(parts[key] is None for key in needed) and not record.smiles:
        identity = _identity(CAS)
        found, groups = _classification(identity)
        parts["name"] = parts["name"] or identity.name
        parts["family"] = parts["family"] or found
    family = parameters.families.get(parts["family"])

    if parts["association"] is None:
        if family is None:
            raise _refusal(parts["name"], parts["family"])
        parts["association"] = _family_association(family.association, groups)
    parts["volume"] = parts["volume"] or _pure_data.volume_record(CAS)
    parts["vapor_pressure"] = parts["vapor_pressure"] or _pure_data.vapor_pressure_record(CAS)
    parts["virial"] = parts["virial"] or _pure_data.virial_record(
        CAS,
        eta=family.eta if family else 0.0,
        typical_dipole=family.dipole_debye if family else None,
    )
    return Compound(CAS=CAS, **parts)


def needs_only_sites(parameters: ParameterSet, CAS: str) -> bool:
    """Whether a set lacks a compound's association, though the model's form would suit it."""
    record = component_of(parameters, CAS)
    if record.association is not None or parameters.library:
        return False
    family = record.family or _classification(_identity(CAS)).family
    return family not in parameters.families and family not in _OTHER_PHYSICS


def _identity(CAS: str) -> Identity:
    try:
        return identify(CAS)
    except InputError as error:
        raise ParameterError(
            f"chemicals does not know {CAS}, so its record needs a name, association, volume, "
            "vapor_pressure and virial"
        ) from error


def _classification(identity: Identity) -> Classification:
    found = classify(identity.smiles)
    boiling_point = chemicals.Tb(identity.CAS)
    if boiling_point is not None and boiling_point < _LOWEST_BOILING_POINT:
        return Classification("a light gas")
    return found


def _refusal(name: str, family: str) -> ParameterError:
    if " " in family or family == "inorganic":
        why = _WHY_NOT.get(family, "the set has no such family")
        reason = f"it is {family}, and {why}"
    else:
        reason = f"this set has no record for it, and no estimate for the {family} family"
    fit = "" if family in _OTHER_PHYSICS else "run rtpt fit on your measurements, or "
    return ParameterError(
        f"no parameters for {name}: {reason}. To use it, {fit}give its association record in a "
        "JSON file of your own (parameters=FILE or --parameters FILE; see docs/parameters.md)"
    )


def _family_association(typical: Association, groups: int) -> Association:
    if not typical.has_sites:
        return typical
    acceptors = min(typical.acceptor_sites * groups, MAX_SITES)
    return typical.model_copy(update={"acceptor_sites": acceptors, "origin": "estimated"})


def complete_pair(parameters: ParameterSet, first: Compound, second: Compound) -> Pair:
    """A set's record of a pair, or else its families' rule or prediction, or else no residual."""
    pair = pair_of(parameters, first.CAS, second.CAS)
    if pair is None:
        pair = _from_family_rule(parameters, first, second)
    if pair is None:
        opposite = _from_family_rule(parameters, second, first)
        pair = opposite and opposite.reversed()
    if pair is None and parameters.library:
        pair = library_named(parameters.library).predictor.pair(first, second, parameters)
    pair = pair or NO_RESIDUAL
    if pair.solvation_eta is None:
        kinds = (
            "hydroxyl" if c.family in _HYDROXYL_FAMILIES else str(c.family) for c in (first, second)
        )
        pair = pair.model_copy(update={"solvation_eta": _SOLVATION.get(frozenset(kinds), 0.0)})
    return pair


NO_RESIDUAL = Pair.model_construct(
    alpha=0.3,
    origin="estimated",
    sources=("none",),
    note="No record: the residual is zero, and cross association follows the combining rule.",
    T_range_K=ANY_TEMPERATURE,
)


def _from_family_rule(parameters: ParameterSet, first: Compound, second: Compound) -> Pair | None:
    rule = parameters.family_pairs.get(pair_key(str(first.family), str(second.family)))
    if rule is None or (first.family == second.family and first.rank() > second.rank()):
        return None
    size_i = float(np.clip(first.size(), *rule.size_range_i))
    size_j = float(np.clip(second.size(), *rule.size_range_j))
    terms: dict[str, Any] = {
        key: getattr(rule.constant, key)
        + getattr(rule.per_size_i, key) * size_i
        + getattr(rule.per_size_j, key) * size_j
        for key in PairTerms.model_fields
    }
    return Pair(
        **terms,
        alpha=rule.alpha,
        origin="estimated",
        sources=rule.sources,
        note=rule.note,
        T_range_K=rule.T_range_K,
    )
