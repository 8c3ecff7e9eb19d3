"""What all exports share: their arguments, the refit of every pair, and the result."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo._files import PathLike, write_atomically
from rtpt_thermo._text import printable
from rtpt_thermo.equilibrium._limits import T_RANGE as FLASH_RANGE
from rtpt_thermo.export._gases import Henry, dissolve, dissolved_gases
from rtpt_thermo.export._liquid import Models
from rtpt_thermo.export._losses import Comparison, Loss, mixture_loss
from rtpt_thermo.export._refit import refit_pair
from rtpt_thermo.export._residual import Form, Residual, Tau
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Pair, ParameterSet
from rtpt_thermo.parameters._sets import Parameters

T_RANGE = (290.0, 420.0)  # K, as in section 6.4.3 of the dissertation
_TEMPERATURES = 27  # steps of 5 K over T_RANGE
_NARROWEST = 1.0  # K
_USUAL_ALPHA = 0.3


def temperature_grid(T_range: Sequence[float]) -> Floats:
    """Even steps over a checked range."""
    if isinstance(T_range, str) or np.shape(np.array(T_range, object)) != (2,):
        raise InputError(f"T_range must be a lower and an upper temperature, not {T_range!r}")
    low, high = (positive("each end of T_range", T) for T in T_range)
    if high - low < _NARROWEST:
        raise InputError(
            f"the temperature range must rise by {_NARROWEST:g} K or more, "
            f"not go from {low:g} to {high:g} K"
        )
    if low < FLASH_RANGE[0]:
        raise InputError(
            f"the temperature range starts at {low:g} K, below the model's {FLASH_RANGE[0]:g} K; "
            "a bare number is in kelvin"
        )
    return np.linspace(low, high, _TEMPERATURES)


def load_source(IDs: Iterable[str], parameters: Parameters, Ts: Floats, strict: bool) -> Mixture:
    """The mixture to export, after its warnings."""
    mixture = Mixture(IDs, parameters)
    highest_Tc = max(compound.virial.Tc_K for compound in mixture.compounds)
    if Ts[-1] > highest_Tc:
        raise InputError(
            f"the temperature range ends at {Ts[-1]:g} K, but no liquid exists above "
            f"{highest_Tc:g} K, the highest critical temperature of the components"
        )
    mixture.announce_estimates(strict=strict, stacklevel=4)
    mixture.announce_ranges(Ts[0], Ts[-1], stacklevel=4)
    return mixture


def without_residual(pair: Pair) -> Pair:
    """A pair's provenance and its vapor's η, without any term of the liquid."""
    kept = ("origin", "sources", "doubt", "T_range_K", "alpha", "solvation_eta")
    return Pair(**{key: getattr(pair, key) for key in kept})


@dataclass(frozen=True, eq=False)
class Refit:
    """The NRTL parameters of every pair of a mixture, and what they lose."""

    mixture: Mixture
    T_range: tuple[float, float]
    residuals: dict[tuple[int, int], Residual]
    comparisons: dict[tuple[int, int], Comparison]
    losses: tuple[Loss, ...]
    henry: tuple[Henry, ...] = ()
    cautions: tuple[str, ...] = ()

    @property
    def gases(self) -> list[int]:
        """The components that have Henry constants."""
        return sorted({constant.gas for constant in self.henry})

    def directions(self) -> Iterator[tuple[int, int, Residual]]:
        """Each pair, first as i, j and then as j, i."""
        for (i, j), residual in self.residuals.items():
            yield i, j, residual
            yield j, i, residual.reversed()

    def statement(self) -> list[str]:
        """What is lost, as lines for a file or a screen."""
        low, high = self.T_range
        lines = [f"Errors against RTPT-NRTL-PA from {low:g} to {high:g} K:"] * bool(self.losses)
        lines += [line for loss in self.losses for line in loss.lines()]
        lines += self.cautions
        return lines + [
            f"The source's parameters for {entry} are estimated, not fitted."
            for entry in self.mixture.estimates()
        ]


def refit(
    mixture: Mixture,
    base: ParameterSet,
    Ts: Floats,
    approach: Callable[[Pair], tuple[Form, Residual | None]],
    *,
    by_henry: bool,
) -> Refit:
    """Fit a residual to each pair of ``base``; ``approach`` gives its form and prior.

    A dissolved gas gets no residual if the target takes it ``by_henry``, and else keeps its prior.
    """
    models, gases = Models(mixture, base), dissolved_gases(mixture, Ts)
    comparisons, losses = {}, []
    for (i, j), pair in mixture.pair_records.items():
        form, prior = approach(pair)
        if i in gases or j in gases:
            models.set_residual(i, j, prior or Residual(Tau(), Tau(), _USUAL_ALPHA))
            continue
        source = models.source(i, j)
        residual, comparisons[i, j] = refit_pair(source, base, form, Ts, prior)
        models.set_residual(i, j, residual)
        losses.append(comparisons[i, j].loss(source))
    changed = [" + ".join(loss.components) for loss in losses if not loss.phase_behavior_kept]
    if changed:
        warnings.warn(
            f"this form of NRTL cannot keep the liquid split and the azeotropes of "
            f"{'; '.join(changed)} from {Ts[0]:g} to {Ts[-1]:g} K; the summary says where, "
            "and a narrower range may help",
            RTPTWarning,
            stacklevel=3,
        )
    liquids, constants = [i for i in range(mixture.N) if i not in gases], []
    for gas in gases:
        own, lost = dissolve(models, gas, liquids, Ts, by_henry=by_henry)
        constants += own
        losses += lost
    if len(liquids) > 2:
        both = models.source(*liquids), models.exported(*liquids)
        losses.append(mixture_loss(*both, Ts, kept=not changed))
    T_range = float(Ts[0]), float(Ts[-1])
    return Refit(mixture, T_range, models.residuals, comparisons, tuple(losses), tuple(constants))


@dataclass(frozen=True, eq=False, repr=False)
class Export:
    """A file for another program, and what it loses against RTPT-NRTL-PA."""

    format: str
    text: str
    """The file's content."""
    _refit: Refit = field(kw_only=True)

    @property
    def names(self) -> tuple[str, ...]:
        """The components' names."""
        return self._refit.mixture.names

    @property
    def T_range(self) -> tuple[float, float]:
        """The range of the fit, in K."""
        return self._refit.T_range

    @property
    def residuals(self) -> dict[tuple[int, int], Residual]:
        """The NRTL parameters of the components i < j."""
        return dict(self._refit.residuals)

    @property
    def losses(self) -> tuple[Loss, ...]:
        """One for each pair of liquids; one for each gas in each liquid, and in their blends; and
        with three liquids or more a last for their mixture."""
        return self._refit.losses

    def summary(self) -> str:
        """The losses in words."""
        return "\n".join(map(printable, self._refit.statement()))

    def write(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write ``text`` to a file. An existing one is replaced only with ``overwrite``."""
        write_atomically(path, self.text, overwrite=overwrite)

    def __repr__(self) -> str:
        low, high = self.T_range
        names = printable(" + ".join(self.names))
        return f"<{self.format} export of {names}, {low:g}-{high:g} K>"
