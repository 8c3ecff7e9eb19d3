"""Densities of deuterated solvents (chapter 8), and the volumes of ordinary ones."""

import functools
import json
import math
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from chemicals.elements import molecular_weight, nested_formula_parser

from rtpt_thermo._checks import finite, positive
from rtpt_thermo._database import database_folder
from rtpt_thermo._errors import InputError, OutOfRangeError, OutOfRangeWarning
from rtpt_thermo._identity import Identity, identify
from rtpt_thermo._identity._compounds import search

EXTRA_MASS = 1.006277  # g/mol, of deuterium over hydrogen
_ESTIMATE = "Eq. 8-7 of Killian's dissertation (2022), with thermo's volume of {}"
_T_STEP = 0.05  # K
_SUFFIXED = re.compile(r"(.+?)[-‐–\s_]+[dD](\d*)|(.+[a-z]{3})[dD](\d+)")
_FORMULA = re.compile(r"(?:(?:[CHDNOSFI]|Cl|Br)\d*|\(|\)\d*)+")
_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


@functools.cache
def _table() -> Any:
    path = database_folder() / "deuterated" / "killian2022.json"
    return json.loads(path.read_text(encoding="utf-8"))


def _atoms(compound: Identity) -> dict[str, int]:
    entry: Any = search(compound.CAS)
    return dict(nested_formula_parser(entry.formula))


def _by_formula(formula: str) -> Identity:
    """The ordinary compound. A sum formula of a measured solvent means it, not an isomer."""
    if "(" not in formula and len(re.findall("C(?!l)", formula)) == 1 and "H" not in formula:
        atoms = nested_formula_parser(formula.replace("D", "H"))
        for compound in map(identify, _table()["liquids"]):
            if _atoms(compound) == atoms:
                return compound
    return identify(re.sub(r"H(\d*)D(\d*)|D(\d*)H(\d*)", _merged, formula).replace("D", "H"))


def _merged(hydrogens: re.Match[str]) -> str:
    return f"H{sum(int(count or 1) for count in hydrogens.groups() if count is not None)}"


def _without_isotopes(compound: Identity) -> Identity:
    from rdkit import Chem

    molecule = Chem.RemoveHs(Chem.MolFromSmiles(compound.smiles.replace("[2H]", "[H]")))
    key = Chem.MolToInchiKey(molecule)  # type: ignore[no-untyped-call,unused-ignore]
    return identify(f"inchikey={key}")


def _parsed(ID: str) -> tuple[Identity, int]:
    """The ordinary compound, and how many of its hydrogens the name replaces."""
    text = ID.strip().translate(_SUBSCRIPTS) if isinstance(ID, str) else ""
    if parts := _SUFFIXED.fullmatch(text):
        stem, count = parts[1] or parts[3], int(parts[2] or parts[4] or 1)
        compound = identify(re.sub(r"[-\s](\d+|α)(,(\d+|α))*$|-O$", "", stem))  # with its locants
        if not 0 < count <= (most := _atoms(compound).get("H", 0)):
            raise InputError(f"{ID!r} cannot be: {compound.name} has {most} hydrogen atoms")
        return compound, count
    if "D" in text[1:] and text[0] in "C(" and _FORMULA.fullmatch(text):
        return _by_formula(text), nested_formula_parser(text.replace("D", "He"))["He"]
    compound = identify(ID)
    count = compound.smiles.count("[2H]")
    return _without_isotopes(compound) if count else compound, count


def ordinary(ID: str) -> Identity:
    """The compound of this name, with hydrogen in place of any deuterium."""
    return _parsed(ID)[0]


@functools.lru_cache(maxsize=64)
def ordinary_volume(compound: Identity) -> Callable[[float], float]:
    """The molar volume in m³/mol as a function of T."""
    from thermo import Chemical

    correlation = Chemical(compound.CAS).VolumeLiquid

    def volume(T: float) -> float:
        V = correlation.T_dependent_property(T)
        if V is None or (correlation.Tc or math.inf) <= T:
            raise OutOfRangeError(f"the liquid volume of {compound.name} at {T:g} K is not known")
        return float(V)

    return volume


def volume_of(ID: str) -> Callable[[float], float]:
    """The same for a solvent that may be deuterated."""
    compound, count = _parsed(ID)
    return DeuteratedLiquid.from_ID(ID).molar_volume if count else ordinary_volume(compound)


def deuterated_mass(ordinary_mass: float, atoms: int, fraction: float) -> float:
    """The molar mass in g/mol; at equal molar volumes, this is Eq. 8-7."""
    return ordinary_mass + EXTRA_MASS * fraction * atoms


@dataclass(frozen=True, kw_only=True)
class DeuteratedLiquid:
    """A deuterated liquid at 1 atm. Twelve are measured; any other has its ordinary form's molar
    volume (Eq. 8-7).

    Attributes:
        name: Such as "toluene-d8".
        ordinary_CAS: The CAS number of the compound without deuterium.
        deuterium_atoms: How many of its hydrogen atoms are replaced.
        fraction: The share of those that really hold deuterium.
        T_range: Where it was measured, in K; None for an estimate.
        source: Where the values come from.
        doubt: What speaks against them, or "".

    >>> round(DeuteratedLiquid.from_ID("toluene-d8").density(298.15), 1)
    940.0
    """

    name: str
    ordinary_CAS: str
    deuterium_atoms: int
    fraction: float
    T_range: tuple[float, float] | None
    source: str
    doubt: str

    @classmethod
    def from_ID(cls, ID: str, *, fraction: float | None = None) -> Self:
        """The liquid of a name ("DMSO-d6"), a formula ("CDCl3") or a CAS number.

        The ``fraction`` is by default that of the measured sample, or else 1.
        """
        compound, count = _parsed(ID)
        if not count:
            raise InputError(f"{ID!r} holds no deuterium; name one such as 'toluene-d8' or 'CDCl3'")
        if fraction is not None and not 0.0 <= finite("fraction", fraction) <= 1.0:
            raise InputError(f"the fraction deuterated must lie from 0 to 1, not at {fraction:g}")
        record = _table()["liquids"].get(compound.CAS, {})
        if record.get("deuterium_atoms") != count:
            record = {}
        return cls(
            name=record.get("name", f"{compound.name}-d{count}"),
            ordinary_CAS=compound.CAS,
            deuterium_atoms=count,
            fraction=float(record.get("fraction", 1.0) if fraction is None else fraction),
            T_range=(record["T_range_K"][0], record["T_range_K"][1]) if record else None,
            source=_table()["source"] if record else _ESTIMATE.format(compound.name),
            doubt=record.get("doubt", ""),
        )

    def molar_volume(self, T: float) -> float:
        """The molar volume at ``T`` in K, in m³/mol."""
        return self._volume(T, self._nearest_measured(T))

    def density(self, T: float) -> float:
        """The density at ``T`` in K, in kg/m³ (Eq. 8-6 or 8-7)."""
        return self._mass(self.fraction) / self._volume(T, self._nearest_measured(T))

    def expansivity(self, T: float) -> float:
        """(dV/dT)/V at ``T`` in K, in 1/K (Eq. 8-14, or the ordinary liquid's)."""
        if self._nearest_measured(T) == T:
            return float(np.polyval(_table()["liquids"][self.ordinary_CAS]["expansivity_per_K"], T))
        volume = ordinary_volume(identify(self.ordinary_CAS))
        return math.log(volume(T + _T_STEP) / volume(T - _T_STEP)) / (2.0 * _T_STEP)

    def _nearest_measured(self, T: float) -> float | None:
        T = positive("T", T)
        if self.T_range is None:
            return None
        low, high = self.T_range
        if not low - 1e-6 <= T <= high + 1e-6:
            warnings.warn(
                f"{self.name} was measured at {low:g}-{high:g} K; beyond, it is taken to expand "
                "as the ordinary liquid does",
                OutOfRangeWarning,
                stacklevel=3,
            )
            return min(max(T, low), high)
        return T

    def _mass(self, fraction: float) -> float:
        mass = molecular_weight(_atoms(identify(self.ordinary_CAS)))
        return 1e-3 * deuterated_mass(mass, self.deuterium_atoms, fraction)

    def _volume(self, T: float, nearest: float | None) -> float:
        if nearest is None:
            return ordinary_volume(identify(self.ordinary_CAS))(T)
        record = _table()["liquids"][self.ordinary_CAS]
        V = self._mass(record["fraction"]) / float(np.polyval(record["density_kg_m3"], nearest))
        if nearest == T:
            return V
        volume = ordinary_volume(identify(self.ordinary_CAS))
        return V * volume(T) / volume(nearest)
