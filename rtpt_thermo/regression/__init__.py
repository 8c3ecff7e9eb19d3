"""Fitting parameters to measurements. Sections cited are in Killian's dissertation (2022)."""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.regression._association import fit_association
from rtpt_thermo.regression._fit import fit_parameters
from rtpt_thermo.regression._rebase import rebase_parameters
from rtpt_thermo.regression._results import AssociationFit, Fit, PairFit, SetReport

__all__ = [
    "AssociationFit",
    "Fit",
    "PairFit",
    "SetReport",
    "fit_association",
    "fit_parameters",
    "rebase_parameters",
]
name_publicly(__name__)
