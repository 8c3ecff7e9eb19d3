"""The whole model with first-order association, for codes that have no cooperative bonds."""

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError
from rtpt_thermo._text import csv_text
from rtpt_thermo.export._acids import acid_eta
from rtpt_thermo.export._equations_of_state import EOSAssociation, to_cpa, to_pc_saft
from rtpt_thermo.export._export import (
    T_RANGE,
    Export,
    Refit,
    load_source,
    refit,
    temperature_grid,
    without_residual,
)
from rtpt_thermo.export._mapping import map_component, map_cross_bonds
from rtpt_thermo.export._residual import Form, Residual, Tau
from rtpt_thermo.parameters._document import to_document, to_text
from rtpt_thermo.parameters._estimates import Compound
from rtpt_thermo.parameters._mixture import Mixture, resolve_IDs
from rtpt_thermo.parameters._records import Association, Bond, Fitted, Pair, ParameterSet, pair_key
from rtpt_thermo.parameters._sets import Parameters

_Record = TypeVar("_Record", bound=Fitted)
_METHOD = "Mapped onto TPT-1 by rtpt-thermo, after Killian (2022), section 6.4.3"


class TPT1Bond(NamedTuple):
    """One kind of bond as NRTL-PA takes it: Δ = K [exp(ε/kT) - 1], with g = 1.

    NRTL-PA's "donor" gives electrons, so it is the oxygen: our acceptor site.
    """

    electron_donor: str
    electron_acceptor: str
    K_cm3_mol: float
    epsilon_K: float


@dataclass(frozen=True, eq=False, repr=False)
class TPT1Export(Export):
    """A TPT-1 model. Its ``text`` is a parameter file of this package that needs no base."""

    _model: Mixture = field(kw_only=True)

    @property
    def bonds(self) -> list[TPT1Bond]:
        """Each component's bond to itself, then every bond between unlike components."""
        names, bonds = self.names, []
        for compound in self._self_bonding():
            own = compound.association
            assert own.epsilon_chain_K is not None
            bonds.append(TPT1Bond(compound.name, compound.name, own.kappa, own.epsilon_chain_K))
        for (i, j), pair in self._model.pair_records.items():
            for hydrogen, oxygen, bond in ((i, j, pair.bond_ij), (j, i, pair.bond_ji)):
                if bond:
                    bonds.append(
                        TPT1Bond(names[oxygen], names[hydrogen], bond.kappa, bond.epsilon_K)
                    )
        return bonds

    def tables(self) -> dict[str, list[list[str | float]]]:
        """The model in NRTL-PA's convention: each table by its title, with headings first."""
        sites: list[list[str | float]] = [
            [c.name, c.CAS, c.association.acceptor_sites, c.association.donor_sites]
            for c in self._model.compounds
        ]
        bonds: list[list[str | float]] = [
            [oxygen, hydrogen, K, epsilon] for oxygen, hydrogen, K, epsilon in self.bonds
        ]
        residuals: list[list[str | float]] = [
            [self.names[i], self.names[j], *residual.tau_ij[:3], residual.c]
            for i, j, residual in self._refit.directions()
        ]
        exponent = self._model.combinatorial_exponent
        tables: dict[str, list[list[str | float]]] = {
            f"Sites; the Flory term has V^{exponent:.6g}": [
                ["component", "CAS", "electron-donor sites (O)", "electron-acceptor sites (H)"],
                *sites,
            ],
            "Bonds: Delta = g K [exp(eps/kT) - 1] with g = 1": [
                ["electron donor (O)", "electron acceptor (H)", "K, cm3/mol", "eps/k, K"],
                *bonds,
            ],
            "NRTL residual: tau_ij = a + b/T + e ln T": [
                ["i", "j", "a", "b, K", "e", "alpha"],
                *residuals,
            ],
        }
        if constants := self._refit.henry:
            tables["Henry's constants: ln(H/Pa) = a + b/T + c ln T + d T"] = [
                ["gas", "solvent", "a", "b, K", "c", "d, 1/K"],
                *(_row(self.names[i], self.names[j], *ln_H) for i, j, ln_H in constants),
            ]
        if acids := [(c, c.dimer) for c in self._model.compounds if c.dimer]:
            Ts = temperature_grid(self.T_range)
            tables["Dimers in the vapor: ln(K Pa) = a + b/T, or Hayden-O'Connell's eta"] = [
                ["acid", "a", "b, K", "nearest eta", "its largest error in K, %"],
                *(_row(c.name, dimer.a, dimer.b_K, *acid_eta(c, Ts)) for c, dimer in acids),
            ]
        return tables

    def tables_as_csv(self) -> str:
        """``tables`` as CSV text, each under its title."""
        return "".join(csv_text([[title], *rows, []]) for title, rows in self.tables().items())

    def _self_bonding(self) -> list[Compound]:
        return [
            compound
            for compound in self._model.compounds
            if compound.association.acceptor_sites and compound.association.donor_sites
        ]

    def pc_saft(self) -> list[EOSAssociation]:
        """PC-SAFT's κ and ε for each component that bonds to itself, matched in Δ in its liquid.

        The segment parameters are the component's ``pc_saft`` record, or else estimates.
        They, and any others of the equation, need refitting with these values held.
        """
        return [to_pc_saft(c, temperature_grid(self.T_range)) for c in self._self_bonding()]

    def cpa(self, *, covolumes: Mapping[str, float] | None = None) -> list[EOSAssociation]:
        """CPA's β and ε for each component that bonds to itself, matched in Δ in its liquid.

        ``covolumes`` gives b in m³/mol by component; the default is 0.8 V(298.15 K).
        The equation's other parameters need refitting with these values held.
        """
        compounds, given = self._self_bonding(), {}
        for ID, b in (covolumes or {}).items():
            (CAS,) = resolve_IDs([ID], self._model.records())
            if CAS not in [compound.CAS for compound in compounds]:
                raise InputError(f"a covolume is given for {ID!r}, which has no own bond here")
            if CAS in given:
                raise InputError(f"the covolume of {ID!r} is given twice, under two names")
            given[CAS] = positive(f"the covolume of {ID}", b)
        return [to_cpa(c, temperature_grid(self.T_range), given.get(c.CAS)) for c in compounds]


def to_tpt1(
    IDs: Iterable[str],
    *,
    T_range: Sequence[float] = T_RANGE,
    parameters: Parameters = "default",
    strict: bool = False,
) -> TPT1Export:
    """The TPT-1 model that follows RTPT-NRTL-PA over ``T_range`` in K, for one component or more.

    Each component's κ and ε are fitted to both infinite-dilution activity coefficients with
    cyclohexane (Eq. 6-17), then each cross bond to its binary, and last each NRTL residual.
    ``parameters`` and ``strict`` are as in ``RTPT.from_IDs``.

    >>> (bond,) = to_tpt1(["ethanol"], parameters="killian2022").bonds
    >>> round(bond.K_cm3_mol, 2), round(bond.epsilon_K, -1)
    (0.93, 2670.0)
    """
    Ts = temperature_grid(T_range)
    mixture = load_source(IDs, parameters, Ts, strict)
    base = _mapped_association(mixture, Ts)
    fitted = refit(mixture, base, Ts, _approach, by_henry=False)
    records = _with_residuals(base, fitted)
    text = to_text(to_document(records))
    return TPT1Export("tpt1", text, _refit=fitted, _model=Mixture(mixture.CASs, records))


def _approach(pair: Pair) -> tuple[Form, Residual]:
    """Eq. 6-16's form, with ln T only where the source needs it too."""
    taus = Tau(pair.a_ij, pair.b_ij_K, pair.e_ij), Tau(pair.a_ji, pair.b_ji_K, pair.e_ji)
    return Form("bae" if pair.e_ij or pair.e_ji else "ba"), Residual(*taus, pair.alpha)


def _mapped(record: _Record, Ts: Floats, **values: object) -> _Record:
    """A record with new values, which holds where both the mapping and its source do."""
    low, high = max(record.T_range_K[0], Ts[0]), min(record.T_range_K[1], Ts[-1])
    ends = (float(low), float(high)) if low <= high else record.T_range_K
    sources = (_METHOD, *record.sources)
    forgotten: dict[str, object] = {"fitted_errors": {}, "left_out_errors": {}, "intervals": {}}
    return record.model_copy(
        update={"sources": sources, "T_range_K": ends, "note": "", **forgotten, **values}
    )


def _mapped_association(mixture: Mixture, Ts: Floats) -> ParameterSet:
    """The TPT-1 model without a residual. Every cross bond is listed, so none follows a rule."""
    records, components, pairs = mixture.records(), {}, {}
    own = [
        map_component(mixture, i, Ts) if compound.association.has_sites else None
        for i, compound in enumerate(mixture.compounds)
    ]
    for compound, strength in zip(mixture.compounds, own, strict=True):
        association: Association = compound.association
        if strength:
            values = {"kappa_cm3_mol": strength.K, "epsilon_chain_K": strength.epsilon}
            dropped = {"kappa_dimensionless": None, "epsilon_dimer_K": None}
            association = _mapped(association, Ts, **values, **dropped)
        mapped = dataclasses.replace(compound, association=association, tpt1_association=None)
        components[compound.CAS] = mapped.record()
    for (i, j), pair in mixture.pair_records.items():
        CASs = mixture.CASs[i], mixture.CASs[j]
        cross = map_cross_bonds(Mixture(CASs, records), [own[i], own[j]], Ts)
        bonds = {
            "bond_ji" if donor else "bond_ij": Bond(kappa_cm3_mol=K, epsilon_K=epsilon)
            for (donor, _), (K, epsilon) in cross.items()
        }
        pairs[pair_key(*CASs)] = _mapped(without_residual(pair), Ts, **bonds)
    changes = {"contact_value": "constant", "components": components, "pairs": pairs}
    return records.model_copy(update=changes)


def _with_residuals(base: ParameterSet, fitted: Refit) -> ParameterSet:
    CASs, pairs = fitted.mixture.CASs, {}
    notes = {frozenset(loss.components): _in_one_line(loss.lines()) for loss in fitted.losses}
    for (i, j), residual in fitted.residuals.items():
        note = notes.get(frozenset(fitted.mixture.names[k] for k in (i, j)), "")
        values: dict[str, object] = {"alpha": residual.c, "note": note}
        for ij, tau in (("ij", residual.tau_ij), ("ji", residual.tau_ji)):
            values |= {f"a_{ij}": tau.a, f"b_{ij}_K": tau.b, f"e_{ij}": tau.e}
        key = pair_key(CASs[i], CASs[j])
        pairs[key] = base.pairs[key].model_copy(update=values)
    low, high = fitted.T_range
    description = f"TPT-1, mapped from RTPT-NRTL-PA over {low:g}-{high:g} K."
    description += "".join(f" {note}" for names, note in notes.items() if len(names) > 2)
    return base.model_copy(update={"description": description, "pairs": pairs})


def _in_one_line(lines: list[str]) -> str:
    return f"Against the source, for {lines[0]}: {'; '.join(map(str.strip, lines[1:]))}."


def _row(*cells: str | float) -> list[str | float]:
    return list(cells)
