"""A series of spectra of one alcohol in one solvent."""

import functools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo._files import PathLike
from rtpt_thermo._identity import identify
from rtpt_thermo.spectroscopy._background import hydroxyl_band
from rtpt_thermo.spectroscopy._deuterated import ordinary, ordinary_volume, volume_of
from rtpt_thermo.spectroscopy._fringes import fit_fringes
from rtpt_thermo.spectroscopy._read import read_spectrum
from rtpt_thermo.spectroscopy._sheet import Entry, read_sheet
from rtpt_thermo.spectroscopy._spectrum import HYDROXYL_REGION, Spectrum

_SAME_TEMPERATURE = 5.0  # K


@dataclass(frozen=True, eq=False, kw_only=True)
class Sample:
    """One solution: the alcohol's mole fraction ``x`` and ``concentration`` (mol/m³) at ``T``
    (K), the ``pathlength`` (m), and its hydroxyl ``band``, free of solvent and baseline."""

    x: float
    T: float
    concentration: float
    pathlength: float
    band: Spectrum

    def __post_init__(self) -> None:
        for name in ("x", "T", "concentration", "pathlength"):
            positive(name, getattr(self, name))


@dataclass(frozen=True, eq=False)
class Series:
    """The ``samples`` of an ``alcohol`` in a ``solvent``, each a name or a CAS number.

    The solvent may be deuterated. Beyond its volume, it then counts as the ordinary compound.
    """

    alcohol: str
    solvent: str
    samples: tuple[Sample, ...] = field(repr=False)

    def __post_init__(self) -> None:
        if identify(self.alcohol) == ordinary(self.solvent):
            raise InputError(f"{self.alcohol} cannot be both the alcohol and the solvent")
        if not self.samples:
            raise InputError("a series needs at least one solution with x above 0")


def read_series(
    sheet: PathLike,
    alcohol: str,
    solvent: str,
    *,
    ordinate: str | None = None,
    region: tuple[float, float] = HYDROXYL_REGION,
) -> Series:
    """Read the spectra that ``sheet`` lists, and take solvent and baseline out of each.

    The sheet is a table with the columns file, x, T and pathlength. A pathlength may be the file
    of an empty cell's spectrum. Rows with x = 0 are the neat solvent; each solution takes the one
    nearest to it in temperature and pathlength. Volumes are taken to add (Eq. 6-4). ``ordinate``
    and ``region`` are passed to ``read_spectrum`` and ``hydroxyl_band``.
    """
    alcohol_volume, solvent_volume = ordinary_volume(identify(alcohol)), volume_of(solvent)
    entries = read_sheet(sheet)
    blanks = [entry for entry in entries if entry.x == 0.0]
    spectrum = functools.cache(functools.partial(read_spectrum, ordinate=ordinate))

    @functools.cache
    def metres(pathlength: float | Path) -> float:
        if isinstance(pathlength, Path):
            return fit_fringes(spectrum(pathlength)).pathlength
        return pathlength

    def sample(entry: Entry) -> Sample:
        x, T, pathlength = entry.x, entry.T, metres(entry.pathlength)
        V = x * alcohol_volume(T) + (1.0 - x) * solvent_volume(T)
        neat, ratio = None, 1.0
        if blanks and x < 1.0:
            blank = _nearest_blank(entry, blanks, metres)
            neat = spectrum(blank.file)
            ratio = (1.0 - x) * solvent_volume(blank.T) / V * pathlength / metres(blank.pathlength)
        band = hydroxyl_band(spectrum(entry.file), solvent=neat, solvent_ratio=ratio, region=region)
        return Sample(x=x, T=T, concentration=x / V, pathlength=pathlength, band=band)

    _refuse_repeats(entries)
    series = Series(alcohol, solvent, tuple(sample(entry) for entry in entries if entry.x > 0.0))
    if not blanks:
        warnings.warn(
            f"{sheet} lists no neat solvent (x = 0), so it is taken as already subtracted",
            RTPTWarning,
            stacklevel=2,
        )
    return series


def _refuse_repeats(entries: list[Entry]) -> None:
    first: dict[Path, Entry] = {}
    for entry in entries:
        earlier = first.setdefault(entry.file, entry)
        if earlier is not entry and (entry.x or earlier.x):
            raise InputError(f"{entry.where} names {entry.file.name} a second time")


def _nearest_blank(
    entry: Entry, blanks: list[Entry], metres: Callable[[float | Path], float]
) -> Entry:
    def distance(blank: Entry) -> float:
        # 10 K weighs as much as a factor of e in the pathlength.
        thickness = math.log(metres(blank.pathlength) / metres(entry.pathlength))
        return abs(blank.T - entry.T) / 10.0 + abs(thickness)

    nearest = min(blanks, key=distance)
    if abs(nearest.T - entry.T) > _SAME_TEMPERATURE:
        warnings.warn(
            f"the solvent at {nearest.T:g} K is subtracted from solutions at {entry.T:g} K; "
            "its bands change with temperature",
            RTPTWarning,
            stacklevel=2,
        )
    return nearest
