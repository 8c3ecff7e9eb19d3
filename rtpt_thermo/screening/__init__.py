"""Ranks solvents for the separation of a pair."""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.screening._results import Candidate, Figure, Screening
from rtpt_thermo.screening._screen import screen

__all__ = ["Screening", "screen"]
name_publicly(__name__, Candidate, Figure)
