"""Refits Table 6-3 of the dissertation from the X^A of its Appendix S, and tries TPT-1 on them."""

import warnings
from collections.abc import Iterator

from rtpt_thermo import RTPTWarning
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.regression import fit_association
from validation.scoring.check import Row
from validation.scoring.errors import DATA

BASE = "killian2022"  # which holds Table 6-3
EPSILON_CHAIN = 2500.0  # K
# In percent. Appendix S lacks 1-butanol's 60 °C column, and has a misprint for isobutanol. Its
# table for 2-propanol repeats that for 1-propanol, so that row cannot be refitted at all.
KAPPA_TOLERANCES = {
    "methanol": 1.0,
    "ethanol": 0.2,
    "1-propanol": 0.2,
    "1-butanol": 2.5,
    "isobutanol": 2.5,
    "1-pentanol": 0.2,
    "1-hexanol": 0.2,
    "2-butanol": 0.2,
    "tert-butanol": 0.2,
}
_EPSILON_TOLERANCE = 3.0  # K, for the alcohols whose tables are whole
_MOST_OF_TPT1 = 1 / 3


def rows() -> Iterator[Row]:
    """Each alcohol's refitted κ and ε2 against the table, and RTPT's error over TPT-1's."""
    tables = {s.names[0]: s for s in read_measurements(DATA / "free_hydroxyl_fractions.csv")}
    for name, tolerance in KAPPA_TOLERANCES.items():
        # Table 6-3 follows the temperatures in methanol's headings, which the flag doubts.
        measured = tables[name].subset([flag != "outlier" for flag in tables[name].flags])
        printed = Mixture([name], BASE).compounds[0].association
        values = fit_association(
            measured, parameters=BASE, epsilon_chain=EPSILON_CHAIN, keep_flagged=True
        ).values
        kappa, epsilon = values["kappa_cm3_mol"], values["epsilon_dimer_K"]
        yield Row(
            f"Table 6-3, {name}: κ, %",
            100.0 * abs(kappa / printed.kappa - 1.0),
            tolerance,
            f"{kappa:.4f} cm³/mol, printed {printed.kappa:.4f}",
        )
        if tolerance == min(KAPPA_TOLERANCES.values()):
            assert printed.epsilon_dimer_K is not None
            yield Row(
                f"Table 6-3, {name}: ε2/k, K",
                abs(epsilon - printed.epsilon_dimer_K),
                _EPSILON_TOLERANCE,
                f"{epsilon:.1f} K, printed {printed.epsilon_dimer_K:.1f}",
            )
        rtpt, tpt1 = (_free_error(measured, cooperative) for cooperative in (True, False))
        yield Row(
            f"Appendix S, {name}: RTPT's error in X^A over TPT-1's",
            rtpt / tpt1,
            _MOST_OF_TPT1,
            f"{rtpt:.4f} and {tpt1:.4f}, both fitted freely",
        )


def _free_error(measured: MeasuredSet, cooperative: bool) -> float:
    with warnings.catch_warnings():
        if not cooperative:  # the poor fit that is warned of is the point
            warnings.simplefilter("ignore", RTPTWarning)
        fit = fit_association(measured, parameters=BASE, cooperative=cooperative, keep_flagged=True)
    return fit.reports[0].after["XA"]
