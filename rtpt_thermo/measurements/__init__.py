"""Measured sets, and reading them from tables and ThermoML files."""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.measurements._read import read_measurements
from rtpt_thermo.measurements._set import MeasuredSet, Measurements, Skipped

__all__ = ["MeasuredSet", "Measurements", "Skipped", "read_measurements"]
name_publicly(__name__)
