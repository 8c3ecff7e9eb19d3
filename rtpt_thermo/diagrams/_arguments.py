"""What every diagram starts from and ends with: its mixture, and the limits of the model."""

import itertools
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import positive, whole_number
from rtpt_thermo._errors import InputError, OutOfRangeError, OutOfRangeWarning
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.diagrams._bubble_segment import Boiling
from rtpt_thermo.diagrams._gases import INSTEAD
from rtpt_thermo.equilibrium._flasher import Flasher
from rtpt_thermo.equilibrium._limits import (
    P_RANGE,
    T_RANGE,
    check_range,
    liquid_doubts,
    vapor_doubts,
)
from rtpt_thermo.parameters._intervals import Intervals
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System

if TYPE_CHECKING:
    from pandas import DataFrame

SystemLike: TypeAlias = Flasher | RTPT | System | Iterable[str]

FEWEST_POINTS, MOST_POINTS = 10, 100_000
_USERS_CALL = 4  # the stack level of the call of a public function, from a warning's helper


@dataclass(frozen=True, eq=False)
class Diagram:
    """The components, in the order of every composition, and any ``intervals``."""

    names: tuple[str, ...]
    CASs: tuple[str, ...]
    intervals: Intervals | None = field(default=None, kw_only=True, repr=False)
    _estimated: tuple[str, ...] = field(default=(), kw_only=True, repr=False)

    def to_dataframe(self) -> "DataFrame":
        """The table that ``rtpt diagram`` writes as CSV, in SI, as a pandas ``DataFrame``."""
        from rtpt_thermo.diagrams._tables import diagram_table  # which imports every diagram

        return diagram_table(self).dataframe()


def model_of(system: SystemLike, diagram: str, *sizes: int) -> System:
    """The model behind a flasher, an activity model or a list of names, if it has a fit size."""
    if isinstance(system, Flasher):
        system = system.liquid.vapor_model
    if isinstance(system, System):
        model = system
    else:
        mixture = system._mixture if isinstance(system, RTPT) else Mixture(system)
        model = System(mixture, "hayden-oconnell")
    if model.mixture.N not in sizes:
        needed = f"{sizes[0]} to {sizes[-1]}" if len(sizes) > 1 else sizes[0]
        raise InputError(f"{diagram} takes {needed} components, not {model.mixture.N}")
    if not isinstance(system, System | RTPT):  # those warned when they were made
        model.mixture.announce_estimates(strict=False, stacklevel=_USERS_CALL)
    return model


def liquid_temperature(model: System, name: str, value: object) -> float:
    """``value`` in K, if every component can be a liquid there."""
    T = check_range(name, positive(name, value), T_RANGE, "K")
    if model.lowest_Tc < T:
        lightest = model.mixture.names[int(model.Tcs.argmin())]
        raise OutOfRangeError(
            f"{name} = {T:g} K is above the critical temperature of {lightest}, "
            f"{model.lowest_Tc:g} K, so the diagram is beyond the activity model"
            + INSTEAD
            * bool(model.gases[model.Tcs.argmin()])
        )
    return T


def pressure(value: object) -> float:
    """``value`` in Pa, if the flash covers it."""
    return check_range("P", positive("P", value), P_RANGE, "Pa")


def point_count(points: int) -> int:
    """``points``, if it is a sensible number of points on a curve."""
    return whole_number("points", points, FEWEST_POINTS, MOST_POINTS)


def announce_ranges(model: System, *Ts: float) -> None:
    """Warn of temperatures outside the range of a parameter record."""
    model.mixture.announce_ranges(*Ts, stacklevel=_USERS_CALL)


def check_boiling(model: System, states: Boiling) -> None:
    """Refuse, or warn of, the bubble points that the flasher would."""
    Ts, Ps, xs, ys = states
    densest = np.argmax(Ps / Ts * (ys @ model.Tcs) / (ys @ model.Pcs))
    hottest_mixed = np.argmax(Ts * xs.all(axis=1))
    doubts: list[str] = []
    for k in {densest, hottest_mixed, np.argmax(Ts / (xs @ model.Tcs))}:
        doubts += vapor_doubts(model, Ts[k], Ps[k], ys[k])
        doubts += liquid_doubts(model, Ts[k], Ps[k], xs[k, None])
    for doubt in dict.fromkeys(doubts):
        warnings.warn(doubt, OutOfRangeWarning, stacklevel=_USERS_CALL - 1)


def part_of(model: System, members: tuple[int, ...]) -> System:
    """The mixture of some of the components."""
    mixture = model.mixture
    if members == tuple(range(mixture.N)):
        return model
    return System(Mixture([mixture.CASs[i] for i in members], mixture.records()), model.name)


def edges_of(model: System) -> Iterator[tuple[System, Floats]]:
    """Each binary of a mixture, and the matrix (2, N) that takes its fractions to the mixture's."""
    for pair in itertools.combinations(range(model.mixture.N), 2):
        yield part_of(model, pair), np.eye(model.mixture.N).take(pair, axis=0)
