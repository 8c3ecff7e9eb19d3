"""The parameter file format. ``parameter_db/schema.json`` is generated from these classes."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Final, Literal, Self, TypeVar

from chemicals.identifiers import check_CAS
from pydantic import AfterValidator, Field, model_validator

from rtpt_thermo.parameters._correlations import (
    DIPPR101,
    DIPPR105,
    Antoine,
    Polynomial,
    polynomial_of,
)
from rtpt_thermo.parameters._fields import (
    Cited,
    Interval,
    NotNegative,
    Number,
    Positive,
    Ranged,
    Record,
    TemperatureRange,
)
from rtpt_thermo.parameters._layout import CURVE_TERMS, SHIFT_TERMS, VOLUME_TERMS

FORMAT_VERSION: Final = 2
MAX_SITES = 4
USUAL_TAIT_C = 0.0894  # nearly all organic liquids have it
SMILES_KEY = "smiles:"  # begins the key of a compound without a CAS number
# "default" stands for the newest edition. In a file of format 1 it means the first, for good.
DEFAULT, FIRST_EDITION, NEWEST_EDITION = "default", "default-1", "default-2"


def _checked_CAS(key: str) -> str:
    if not check_CAS(key) and not re.fullmatch(rf"{SMILES_KEY}\S+", key):
        raise ValueError(
            f"{key!r} is not a CAS number; components are keyed by CAS number, or by "
            f'"{SMILES_KEY}" and the structure'
        )
    return key


def _checked_CAS_pair(key: str) -> str:
    members = key.split(" ")
    if len(members) != 2 or members[0] == members[1]:
        raise ValueError("a pair's key is two different CAS numbers with one space between")
    return " ".join(map(_checked_CAS, members))


PairKey = Annotated[str, AfterValidator(_checked_CAS_pair)]
Energy = Annotated[float, Field(strict=True, gt=0, le=6000)]
Sites = Annotated[int, Field(strict=True, ge=0, le=MAX_SITES)]
Coefficients = Annotated[tuple[Number, ...], Field(min_length=1, max_length=CURVE_TERMS)]
ContactValue = Literal["constant", "PC-SAFT", "ESD"]
Origin = Literal["fitted", "estimated"]
ErrorName = Literal[
    "bubble_pressure_percent",
    "vapor_mole_fraction",
    "HE_J_mol",
    "LLE_mole_fraction",
    "ln_gamma_inf",
    "ln_gamma",
    "XA",
    "VE_cm3_mol",
    "density_kg_m3",
    "compressibility_percent",
]


class Fitted(Ranged):
    """Model parameters, with their mean absolute errors and 95 % intervals where known."""

    origin: Origin = "fitted"
    fitted_errors: dict[ErrorName, NotNegative] = Field(default={})
    left_out_errors: dict[ErrorName, NotNegative] = Field(default={})
    intervals: dict[str, Interval] = Field(default={})


class Strength(Record):
    """A bonding volume: dimensionless with the PC-SAFT contact value, else in cm³/mol."""

    kappa_cm3_mol: NotNegative | None = None
    kappa_dimensionless: NotNegative | None = None

    @property
    def kappa(self) -> float:
        return self.kappa_cm3_mol or self.kappa_dimensionless or 0.0


def kappa_key(contact_value: str) -> str:
    """The key under which κ stands with this contact value."""
    return "kappa_dimensionless" if contact_value == "PC-SAFT" else "kappa_cm3_mol"


class Association(Fitted, Strength):
    """A component's sites and own bond strength. Without ``epsilon_dimer_K`` it is TPT-1."""

    acceptor_sites: Sites
    donor_sites: Sites
    epsilon_dimer_K: Energy | None = None
    epsilon_chain_K: Energy | None = None

    @property
    def has_sites(self) -> bool:
        return self.acceptor_sites + self.donor_sites > 0

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.has_sites and not (self.kappa and self.epsilon_chain_K):
            raise ValueError("a component with sites needs a positive kappa and epsilon_chain_K")
        if self.kappa and not self.has_sites:
            raise ValueError("a component with a kappa needs acceptor_sites or donor_sites")
        return self


class Curve(Ranged):
    """A polynomial in s, which runs from -1 to 1 over ``T_fit_K``, or a handbook's constants."""

    origin: Origin = "fitted"
    T_fit_K: TemperatureRange | None = None

    def _forms(self) -> dict[str, Any]:
        others = (*Curve.model_fields, "standard_errors_ln_Pa")
        return {key: value for key, value in self if key not in others}

    def polynomial(self) -> Polynomial:
        """The curve that kernels evaluate."""
        (form,) = filter(None, self._forms().values())
        return (self.T_fit_K, form) if self.T_fit_K else polynomial_of(form, *self.T_range_K)

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        given = [form for form in self._forms().values() if form]
        if len(given) != 1:
            raise ValueError(f"give exactly one of {', '.join(self._forms())}")
        if isinstance(given[0], tuple) != bool(self.T_fit_K):
            raise ValueError("T_fit_K goes with coefficients, and only with them")
        (low, high), _ = self.polynomial()
        if low == high:
            raise ValueError("the two ends of T_fit_K must differ")
        return self


class Volume(Curve):
    """Liquid molar volume; s is linear in T."""

    coefficients_cm3_mol: Coefficients | None = None
    dippr105: DIPPR105 | None = None


class VaporPressure(Curve):
    """ln of the vapor pressure; s is linear in 1/T. Its errors are at even steps of s."""

    coefficients_ln_Pa: Coefficients | None = None
    antoine: Antoine | None = None
    dippr101: DIPPR101 | None = None
    standard_errors_ln_Pa: tuple[Annotated[float, Field(strict=True, ge=0, le=5)], ...] = ()


class Compressibility(Fitted):
    """ln κ of the saturated liquid: a polynomial in s, from -1 to 1 over ``T_range_K``.

    Under pressure, V = Vsat {1 - C ln[1 + κ (P - Psat)/C]}, which is Tait's equation.
    """

    coefficients_ln_per_Pa: Coefficients
    tait_C: Annotated[float, Field(strict=True, ge=0.05, le=0.14)] = USUAL_TAIT_C

    def polynomial(self) -> Polynomial:
        """The curve that kernels evaluate."""
        return self.T_range_K, self.coefficients_ln_per_Pa

    @model_validator(mode="after")
    def _plausible(self) -> Self:
        if self.T_range_K[0] == self.T_range_K[1]:
            raise ValueError("the two ends of T_range_K must differ")
        if not -24.0 < self.coefficients_ln_per_Pa[0] < -16.0:
            raise ValueError("the first coefficient is ln κ in 1/Pa, which is about -21")
        return self


class Virial(Cited):
    """Inputs of the Hayden-O'Connell second virial coefficient."""

    Tc_K: Positive
    Pc_Pa: Positive
    gyration_radius_angstrom: NotNegative
    dipole_debye: NotNegative
    eta: NotNegative


class Dimer(Cited):
    """An acid's dimers in the vapor: ln(K Pa) = a + b/T, with K = p(dimer)/p(monomer)²."""

    a: Annotated[float, Field(strict=True, ge=-60, le=0)]
    b_K: Annotated[float, Field(strict=True, gt=0, le=12000)]


class PCSaft(Cited):
    """Segment parameters, for the PC-SAFT contact value."""

    segments: Positive
    sigma_angstrom: Positive
    epsilon_K: Positive


class ESD(Cited):
    """The covolume, for the ESD contact value."""

    b_cm3_mol: Positive


class Component(Record):
    """One compound. A part left out comes from the base set, its family, or ``thermo``."""

    name: str | None = None
    family: str | None = None
    smiles: str | None = None
    association: Association | None = None
    tpt1_association: Association | None = None
    volume: Volume | None = None
    compressibility: Compressibility | None = None
    vapor_pressure: VaporPressure | None = None
    virial: Virial | None = None
    dimer: Dimer | None = None
    pc_saft: PCSaft | None = None
    esd: ESD | None = None

    def updated(self, given: "Component") -> "Component":
        """This record, with each part that ``given`` has in place of its own."""
        return self.model_copy(update={key: part for key, part in given if part is not None})

    def bonding(self) -> tuple[object, ...]:
        """The values of the association record that the model uses."""
        own = self.association
        if own is None or not own.has_sites:
            return ()
        sites, chain = (own.acceptor_sites, own.donor_sites), own.epsilon_chain_K
        return (*sites, own.kappa, own.epsilon_dimer_K or chain, chain)

    def without_bonds(self) -> "Component":
        """What holds with any contact value: the pure-component data, and having no sites."""
        unbonded = {"association": None, "tpt1_association": None}
        return self.model_copy(update=unbonded) if self.bonding() else self


class Bond(Strength):
    """Replaces the combining rule for ΔN in one direction."""

    epsilon_K: Energy


class PairTerms(Record):
    """τ_ij = a + b/T + e ln T. The bonds that i gives to j have a factor exp(scale_a + scale_b/T),
    and their Δ2 has a further factor exp(dimer_a + dimer_b/T)."""

    a_ij: Number = 0.0
    b_ij_K: Number = 0.0
    e_ij: Number = 0.0
    a_ji: Number = 0.0
    b_ji_K: Number = 0.0
    e_ji: Number = 0.0
    scale_a_ij: Number = 0.0
    scale_b_ij_K: Number = 0.0
    scale_a_ji: Number = 0.0
    scale_b_ji_K: Number = 0.0
    dimer_a_ij: Number = 0.0
    dimer_b_ij_K: Number = 0.0
    dimer_a_ji: Number = 0.0
    dimer_b_ji_K: Number = 0.0


# At 320 K: ln γ of i infinitely dilute in j and the reverse, and G^E/RT and H^E at x = 0.5.
Uncertain = Literal["ln_gamma_inf_ij", "ln_gamma_inf_ji", "GE_RT", "HE_J_mol"]
Alpha = Annotated[float, Field(strict=True, ge=-1, le=1)]
# Added to G^E/RT over x_i x_j: the terms in 1, d and d², with d = x_i - x_j; then the same times
# r - 1, and times r - 1 - ln r, with r = 320 K/T. Zeros at the end may be left out.
Shift = Annotated[tuple[Number, ...], Field(max_length=SHIFT_TERMS)]


class Pair(Fitted, PairTerms):
    """The residual and cross association of the components i and j, in the order of its key.

    Each of ``error_modes`` is an independent shift of one standard deviation. A sample's ``shift``
    is a random sum of them.
    """

    alpha: Alpha
    bond_ij: Bond | None = None
    bond_ji: Bond | None = None
    solvation_eta: NotNegative | None = None
    standard_errors: dict[Uncertain, NotNegative] = Field(default={})
    error_modes: tuple[Shift, ...] = ()
    shift: Shift = ()

    def outdated(self) -> "Pair":
        """The same values, as an estimate beside other records than they were fitted with."""
        note = "Made for other association parameters or another combinatorial exponent than these."
        forgotten = ("fitted_errors", "left_out_errors", "intervals", "standard_errors")
        return self.model_copy(
            update={"origin": "estimated", "note": note, "error_modes": ()}
            | {key: {} for key in forgotten}
        )

    def reversed(self) -> "Pair":
        """The same pair, for the key with i and j exchanged."""
        values = {_mirrored(key): value for key, value in self}
        for part in ("intervals", "standard_errors"):
            values[part] = {_mirrored(key): entry for key, entry in values[part].items()}
        values["shift"] = _turned(self.shift)
        values["error_modes"] = tuple(map(_turned, self.error_modes))
        return self.model_copy(update=values)


def _turned(shift: Shift) -> Shift:
    return tuple(0.0 - c if k % 3 == 1 else c for k, c in enumerate(shift))


def _mirrored(key: str) -> str:
    return key.replace("_ij", "_ji") if "_ij" in key else key.replace("_ji", "_ij")


RedlichKister = Annotated[
    tuple[Annotated[float, Field(strict=True, ge=-1000, le=1000)], ...],
    Field(max_length=VOLUME_TERMS),
]


class ExcessVolume(Fitted):
    """V^E = x_i x_j Σ_k [a_k + b_k (T - 298.15 K)] (x_i - x_j)^k, with i and j as in its key.

    The standard error is that of V^E at x = 0.5, in the middle of ``T_range_K``.
    """

    a_cm3_mol: RedlichKister
    b_cm3_mol_K: RedlichKister = ()
    standard_error_cm3_mol: NotNegative | None = None

    def reversed(self) -> "ExcessVolume":
        """The same V^E, for the key with i and j exchanged."""
        turned = {
            key: tuple(0.0 - c if k % 2 else c for k, c in enumerate(getattr(self, key)))
            for key in ("a_cm3_mol", "b_cm3_mol_K")
        }
        intervals = {
            key: (-high, -low) if key[1:2] in "135" else (low, high)
            for key, (low, high) in self.intervals.items()
        }
        return self.model_copy(update={**turned, "intervals": intervals})


class Family(Record):
    """What a compound without a record gets. Its sites count once for each functional group."""

    association: Association
    dipole_debye: NotNegative = 0.0
    eta: NotNegative = 0.0


class FamilyPair(Ranged):
    """Terms for a pair without a record: linear in each size, ln[V(298.15 K)/(100 cm³/mol)].

    A size is first held to the range over which the rule was fitted.
    """

    alpha: Alpha
    constant: PairTerms
    per_size_i: PairTerms = PairTerms()
    per_size_j: PairTerms = PairTerms()
    size_range_i: Interval
    size_range_j: Interval


class ParameterSet(Record):
    """A parameter file of rtpt-thermo."""

    format_version: Literal[1, 2]
    base: str | None
    description: str = ""
    library: Annotated[str, Field(pattern=r"^[\w-]+$")] | None = None
    contact_value: ContactValue | None = None
    combinatorial_exponent: Annotated[float, Field(strict=True, ge=0, le=2)] | None = None
    components: dict[Annotated[str, AfterValidator(_checked_CAS)], Component] = Field(default={})
    pairs: dict[PairKey, Pair] = Field(default={})
    excess_volumes: dict[PairKey, ExcessVolume] = Field(default={})
    families: dict[str, Family] = Field(default={})
    family_pairs: dict[Annotated[str, Field(pattern=r"^\S+ \S+$")], FamilyPair] = Field(default={})

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.base is None and None in (self.contact_value, self.combinatorial_exponent):
            raise ValueError("a file without a base needs contact_value and combinatorial_exponent")
        if self.base == DEFAULT and self.format_version > 1:
            raise ValueError(
                f'base: "{DEFAULT}" changes between releases, and the file\'s values would lose '
                f'their meaning; name its edition, which today is "{NEWEST_EDITION}"'
            )
        for section in (self.pairs, self.excess_volumes):
            for key in section:
                if reversed_key(key) in section:
                    raise ValueError(f"the pair {key} is given twice, once in each order")
        return self

    def migrated(self) -> "ParameterSet":
        """The same set in the current format."""
        base = FIRST_EDITION if self.base == DEFAULT else self.base
        return self.model_copy(update={"format_version": FORMAT_VERSION, "base": base})

    def pair(self, CAS_i: str, CAS_j: str) -> Pair | None:
        """The record of two components, turned to this order."""
        return pair_in(self.pairs, CAS_i, CAS_j)


_OfPair = TypeVar("_OfPair", Pair, ExcessVolume)


def pair_in(pairs: Mapping[str, _OfPair], CAS_i: str, CAS_j: str) -> _OfPair | None:
    """The record of two components, turned to this order."""
    key = pair_key(CAS_i, CAS_j)
    return pairs[reversed_key(key)].reversed() if reversed_key(key) in pairs else pairs.get(key)


def pair_key(first: str, second: str) -> str:
    """The key of two CAS numbers, or of two families."""
    return f"{first} {second}"


def reversed_key(key: str) -> str:
    """The key of the same pair in the other order."""
    first, second = key.split(" ")
    return pair_key(second, first)
