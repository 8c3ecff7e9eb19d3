"""From the two axes of a file, however they are labelled, to wavenumber and absorbance."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.spectroscopy._spectrum import Spectrum

ORDINATES = ("absorbance", "transmittance")
OTHER_TECHNIQUE = re.compile(
    r"raman|nmr|\bmass\b|\bms\b|\buv|ultra.?violet|\bvis\b|visible|fluoresc|\be[mps]r\b|chromato"
    r"|x.?ray|mobility|dichro|interferogram|\bfid\b",
    re.IGNORECASE,
)
_OPAQUE = 10.0  # the absorbance given to a point that passed no light
_VISIBLE_END = 1150.0  # nm; where the scans of UV-visible instruments end
_X_UNITS = {
    "1/cm": r"cm|wave ?number",
    "um": r"\b[uμ]m\b|micro(n|met)",
    "nm": r"\bnm\b|nanomet",
}
_Y_UNITS = {
    "other": r"reflect|% ?r\b|kubelka|single.?beam|interferogram|raman",
    "absorbance": r"absorb|\babs\b|extin[ck]tion|^a$|^a\W|optical density",
    "transmittance": r"transmi|% ?t\b|^t$|^t\W|^%$|^\W*trans\b",
}


class Trace(NamedTuple):
    """The numbers of a file, and what it says of each axis ("" for nothing)."""

    x: Floats
    y: Floats
    x_label: str
    y_label: str


def x_unit(label: str) -> str | None:
    """The unit of the abscissa that ``label`` names."""
    return _named(label, _X_UNITS)


def y_unit(label: str) -> str | None:
    """The quantity on the ordinate that ``label`` names."""
    return _named(label, _Y_UNITS)


def _named(label: str, patterns: dict[str, str]) -> str | None:
    text = unicodedata.normalize("NFKC", label).lower().replace("_", " ").strip()
    return next((unit for unit, pattern in patterns.items() if re.search(pattern, text)), None)


def as_spectrum(trace: Trace, name: str, ordinate: str | None) -> Spectrum:
    """``trace`` in 1/cm and absorbance. ``ordinate`` serves where the file does not say."""
    if re.search("raman", trace.x_label, re.IGNORECASE):
        raise InputError(f"{name} is no infrared spectrum: it runs over {trace.x_label!r}")
    quantity = y_unit(trace.y_label) or ordinate or _judged_ordinate(trace.y, name)
    if quantity == "other":
        raise InputError(f"{name} holds {trace.y_label!r}, not absorbance or transmittance")
    if quantity == "absorbance":
        A = np.minimum(trace.y, _OPAQUE)
    else:
        full_scale = 100.0 if np.percentile(trace.y, 90) > 2.0 else 1.0
        A = -np.log10(np.maximum(trace.y / full_scale, 10.0**-_OPAQUE))
    return Spectrum(_wavenumbers(trace, name), A, name=name)


def _wavenumbers(trace: Trace, name: str) -> Floats:
    # No infrared spectrum ends below 60 1/cm, so such numbers are wavelengths.
    unit = x_unit(trace.x_label) or ("um" if trace.x.max() < 60.0 else None)
    if unit is None and re.search("wavelength|hz|ppm|time", trace.x_label, re.IGNORECASE):
        raise InputError(f"{name} runs over {trace.x_label!r}; label it with cm-1, um or nm")
    if unit in (None, "1/cm") or trace.x.min() <= 0.0:
        return trace.x
    if trace.x.max() < (_VISIBLE_END if unit == "nm" else _VISIBLE_END / 1e3):
        raise InputError(f"{name} is no infrared spectrum: it ends at {trace.x.max():g} {unit}")
    return (1e4 if unit == "um" else 1e7) / trace.x


def _judged_ordinate(y: Floats, name: str) -> str:
    """What unlabelled values are, by their size and the way that their bands point."""
    low, middle, high = np.percentile(np.minimum(y, 1e3), [0.5, 50.0, 99.5])
    up, down = high - middle, middle - low
    if middle > 5.0:
        return "transmittance"
    if high > 1.2 or middle < 0.15 or up > 4.0 * down:
        return "absorbance"
    if middle > 0.5 and up < 2.0 * down:
        return "transmittance"
    raise InputError(
        f"{name} does not say whether it holds absorbance or transmittance, and its values could "
        "be either; head the column, or give --ordinate (ordinate= in Python)"
    )
