"""A liquid's boiling point, critical constants and virial inputs, tabulated or estimated."""

from typing import Any, NamedTuple

import chemicals
from fluids.constants import R, atm
from thermo.group_contribution.fedors import Fedors
from thermo.group_contribution.wilson_jasperson import Wilson_Jasperson

from rtpt_thermo.parameters import _pure_data
from rtpt_thermo.parameters._records import Virial
from rtpt_thermo.phases._virial import LARGEST_RADIUS
from rtpt_thermo.prediction._pure_family import Family
from rtpt_thermo.prediction._pure_tables import Tables

_REDUCED_BOILING_POINTS = (0.54, 0.88)
_ACENTRIC_FACTORS = (0.0, 1.8)
_TYPICAL_ZC = 0.26


class Critical(NamedTuple):
    """A critical point in SI units, with the boiling point that it was checked against."""

    Tc: float
    Pc: float
    Tb: float
    source: str

    @property
    def omega(self) -> float:
        """The acentric factor with which Lee and Kesler's curve meets the boiling point."""
        return float(chemicals.LK_omega(self.Tb, self.Tc, self.Pc))

    def is_plausible(self) -> bool:
        """Whether any known liquid is like this."""
        low, high = _REDUCED_BOILING_POINTS
        return (
            low < self.Tb / self.Tc < high
            and self.Pc > 2.0 * atm
            and _ACENTRIC_FACTORS[0] < self.omega < _ACENTRIC_FACTORS[1]
        )


def critical_point(tables: Tables, molecule: Any, Tb: float) -> Critical:
    """ChemSep's, or ``chemicals``', or an estimate: the first that suits the boiling point."""
    if row := _pure_data._chemsep().get(tables.CAS or ""):
        found = Critical(row["CriticalTemperature"], row["CriticalPressure"], Tb, "ChemSep")
        if found.is_plausible():
            return found
    Tc, Pc = tables.constant("Tc"), tables.constant("Pc")
    if Tc and Pc and (found := Critical(Tc, Pc, Tb, "chemicals")).is_plausible():
        return found
    Tc, Pc, *_ = Wilson_Jasperson(molecule, Tb)
    if Tc and Pc and (found := Critical(Tc, Pc, Tb, "Wilson-Jasperson")).is_plausible():
        return found
    # Group methods fail for very large molecules, whose Tb/Tc levels off.
    Tc = Tb / min(0.6 + 0.01 * molecule.GetNumHeavyAtoms(), 0.82)
    Pc = max(_TYPICAL_ZC * R * Tc / critical_volume(molecule), 4.0 * atm)
    return Critical(Tc, Pc, Tb, "Guldberg's rule")


def critical_volume(molecule: Any) -> float:
    """Fedors's estimate, in m³/mol."""
    return float(Fedors(molecule)[0])


def virial_of(CAS: str | None, molecule: Any, family: Family, critical: Critical) -> Virial:
    """Hayden and O'Connell's inputs: ChemSep's where it has them, and else the family's."""
    if critical.source == "ChemSep":
        assert CAS is not None
        dipole = None if family.dipole_debye else 0.0
        record = _pure_data.virial_record(CAS, eta=family.eta, typical_dipole=dipole)
        return record.model_copy(update={"sources": ("ChemSep, in chemicals",)})
    radius = _pure_data._gyration_radius(critical_volume(molecule))
    return Virial(
        Tc_K=round(critical.Tc, 1),
        Pc_Pa=round(critical.Pc, -3),
        gyration_radius_angstrom=min(round(1e10 * radius, 2), LARGEST_RADIUS),
        dipole_debye=family.dipole_debye,
        eta=family.eta,
        sources=(f"Tc and Pc: {critical.source}; the rest by size and family",),
    )
