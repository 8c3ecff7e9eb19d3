"""RTPT-NRTL-PA, an activity model with cooperative hydrogen bonding, for ``thermo``."""

import importlib

from rtpt_thermo._errors import (
    ConvergenceError,
    EstimatedParameterWarning,
    InputError,
    MissingExtraError,
    OutOfRangeError,
    OutOfRangeWarning,
    ParameterError,
    RTPTError,
    RTPTWarning,
)
from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.equilibrium._flasher import flasher
from rtpt_thermo.parameters._library import Library
from rtpt_thermo.prediction._entry import make_predictor
from rtpt_thermo.prediction._volumes import VolumeModel

__all__ = [
    "RTPT",
    "ConvergenceError",
    "EstimatedParameterWarning",
    "InputError",
    "MissingExtraError",
    "OutOfRangeError",
    "OutOfRangeWarning",
    "ParameterError",
    "RTPTError",
    "RTPTWarning",
    "flasher",
]
Library.make_volume_predictor = VolumeModel.read
Library.make_predictor = make_predictor
name_publicly(__name__)
importlib.import_module("rtpt_thermo.stored")  # last, when all that it names exists
