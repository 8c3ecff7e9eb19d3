"""The way in for a library, which imports the rest of this package only when it lacks a record."""

from pathlib import Path

from rtpt_thermo.parameters._library import Predictor


def make_predictor(folder: Path) -> Predictor:
    """The predictor of the library in this folder."""
    from rtpt_thermo.prediction._predictor import LibraryPredictor

    return LibraryPredictor(folder)
