"""The hydroxyl populations of a whole series, and X^A in the form that regression reads."""

import warnings
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo._files import PathLike, write_atomically
from rtpt_thermo._identity import identify
from rtpt_thermo._text import csv_text
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.spectroscopy._attenuation import Attenuation
from rtpt_thermo.spectroscopy._bands import BandFit, fit_bands
from rtpt_thermo.spectroscopy._deuterated import ordinary
from rtpt_thermo.spectroscopy._series import Series

_USUAL_RECOVERY = 0.1
WILD_RECOVERY = 3.0
_BOUND_FLAG = "upper bound: no free band is resolved"


@dataclass(frozen=True, eq=False)
class SeriesFit:
    """The ``fits`` of a ``series``, one for each sample, made with ``attenuation``."""

    series: Series
    attenuation: Attenuation
    fits: tuple[BandFit, ...] = field(repr=False)

    @property
    def recoveries(self) -> Floats:
        """The hydroxyls found in each spectrum over those put in the solution; ideally 1."""
        pairs = zip(self.fits, self.series.samples, strict=True)
        return np.array([fit.total / sample.concentration for fit, sample in pairs])

    def measured_set(self) -> MeasuredSet:
        """The X^A values, for ``rtpt_thermo.regression``, which leaves out the flagged bounds."""
        samples = self.series.samples
        return MeasuredSet(
            kind="XA",
            CASs=[self.series.alcohol, ordinary(self.series.solvent).CAS],
            T=[sample.T for sample in samples],
            xs=[sample.x for sample in samples],
            values=[fit.XA_upper_bound or fit.XA for fit in self.fits],
            flags=[_BOUND_FLAG if fit.XA_upper_bound else "" for fit in self.fits],
        )

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write the X^A values as a CSV file that ``rtpt fit`` and ``read_measurements`` read."""
        alcohol, solvent = identify(self.series.alcohol), ordinary(self.series.solvent)
        points, names = self.measured_set(), [alcohol.name, alcohol.CAS, solvent.name]
        rows = [["alcohol", "cas", "solvent", "x_alcohol", "T_K", "X_free", "flag"]]
        for sample, XA, flag in zip(self.series.samples, points.values, points.flags, strict=True):
            rows.append([*names, f"{sample.x:.10g}", f"{sample.T:.10g}", f"{XA:.6f}", flag])
        text = csv_text(rows if any(points.flags) else [row[:-1] for row in rows])
        write_atomically(path, text, overwrite=overwrite)


def fit_series(series: Series, *, attenuation: Attenuation | None = None) -> SeriesFit:
    """Apply ``fit_bands`` to each sample, by default with the alcohol's published attenuation.

    The hydroxyls found are checked against those put in: a warning beyond 10 %, and an error
    beyond a factor of 3.
    """
    attenuation = attenuation or Attenuation.from_ID(series.alcohol)
    solvent = ordinary(series.solvent)
    if attenuation.solvent_CAS and ordinary(attenuation.solvent_CAS) != solvent:
        warnings.warn(
            f"the attenuation function was measured in {identify(attenuation.solvent_CAS).name}, "
            f"not in {solvent.name}; consider regressing one for this series",
            RTPTWarning,
            stacklevel=2,
        )
    fits = tuple(fit_bands(each.band, attenuation, each.pathlength) for each in series.samples)
    result = SeriesFit(series, attenuation, fits)
    _check_recoveries(result)
    return result


def _check_recoveries(result: SeriesFit) -> None:
    recoveries = result.recoveries
    worst = int(np.argmax(np.abs(np.log(recoveries))))
    found = (
        f"{Path(result.fits[worst].band.name).name} shows {recoveries[worst]:.3g} times the "
        "hydroxyls that its x implies"
    )
    if not 1.0 / WILD_RECOVERY < recoveries[worst] < WILD_RECOVERY:
        raise InputError(f"{found}; check x, the pathlength and their units")
    if off := int(np.sum(np.abs(recoveries - 1.0) > _USUAL_RECOVERY)):
        warnings.warn(
            f"{off} of {len(recoveries)} spectra miss their concentration by over "
            f"{_USUAL_RECOVERY:.0%} ({found}); check x, the pathlength and the attenuation",
            RTPTWarning,
            stacklevel=3,
        )
