"""Puts each solvent to a method, repeats that with drawn parameters, and ranks the results."""

from collections.abc import Iterable, Iterator

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import finite, one_of
from rtpt_thermo._errors import ConvergenceError, InputError, OutOfRangeError, ParameterError
from rtpt_thermo._identity import identify
from rtpt_thermo.diagrams._arguments import announce_ranges, liquid_temperature, pressure
from rtpt_thermo.equilibrium._bubble_point import bubble_temperatures
from rtpt_thermo.equilibrium._gases import melting_point
from rtpt_thermo.parameters._intervals import check_draws, ends_of
from rtpt_thermo.parameters._library import component_of
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._reactions import reacts
from rtpt_thermo.parameters._records import ParameterSet
from rtpt_thermo.parameters._samples import samples_of
from rtpt_thermo.parameters._sets import Parameters, load_set
from rtpt_thermo.parameters._volumes import molar_masses
from rtpt_thermo.phases._system import System
from rtpt_thermo.regression._tasks import Progress
from rtpt_thermo.screening._entrainer import Entrainer
from rtpt_thermo.screening._extraction import Extraction
from rtpt_thermo.screening._extractive import Extractive
from rtpt_thermo.screening._method import Method, Unsuitable
from rtpt_thermo.screening._results import Candidate, Figure, Screening
from rtpt_thermo.screening._solvents import (
    FIRST,
    SECOND,
    SOLVENT,
    azeotropic_partners,
    chosen_solvents,
)

METHODS = ("extractive", "entrainer", "extraction")
_USUAL_T, _USUAL_FEED = 298.15, 0.1
_SUPERCOOLING = 10.0  # K; what it dissolves keeps a solvent liquid a little below its melting point


def screen(
    pair: Iterable[str],
    method: str,
    solvents: Iterable[str] | int = 300,
    *,
    T: float | None = None,
    P: float = atm,
    feed: float | None = None,
    parameters: Parameters = "default",
    samples: int = 30,
    seed: int = 0,
    progress: Progress | None = None,
) -> Screening:
    """Rank solvents that take the first component of a ``pair`` from the second.

    Args:
        pair: What the solvent is to hold back, carry over or extract; then the other component.
        method: "extractive" distillation, "entrainer" with a decanter, or liquid "extraction".
        solvents: Their names, or how many of the set's liquids to try, the best measured first.
        T: Of the decanter or the extractor, in K; by default 298.15.
        P: Pressure in Pa.
        feed: The mass fraction of the first in the pair; by default 0.1. Not for an entrainer.
        parameters: A named set, or a JSON file.
        samples: The draws behind each 90 % interval; 0 gives no intervals.
        seed: Of the draws.
        progress: Is called as ``progress(task, done, total)``.

    >>> found = screen(["water", "ethanol"], "extractive", ["methanol", "ethylene glycol"])
    >>> [candidate.name for candidate in found.candidates], list(found.rejected)
    (['ethylene glycol'], ['methanol'])
    """
    records, (draws, seed) = load_set(parameters), check_draws(samples, seed)
    mixture = Mixture(pair, records)
    job = _method(one_of("method", method, METHODS), System(mixture), T, pressure(P), feed)
    CASs = chosen_solvents(solvents, records, mixture.CASs)
    mixture.announce_estimates(strict=False)
    announce_ranges(job.pair, job.T)
    candidates, rejected = [], {}
    for done, CAS in enumerate(CASs):
        if progress:
            progress("solvents", done, len(CASs))
        try:
            candidates.append(_candidate(job, CAS, records, draws, seed))
        except (Unsuitable, ParameterError, OutOfRangeError) as reason:
            rejected[_name(records, CAS)] = str(reason)
        except ConvergenceError as error:
            rejected[_name(records, CAS)] = f"the calculation failed: {error}"
    if progress:
        progress("solvents", len(CASs), len(CASs))
    candidates.sort(key=lambda c: (bool(c.drawbacks), -c.figures[job.figure_names[0]].value))
    return Screening(mixture.names, mixture.CASs, method, job.T, job.P, tuple(candidates), rejected)


def _method(name: str, pair: System, T: float | None, P: float, feed: float | None) -> Method:
    if pair.mixture.N != 2:
        raise InputError(f"a screening takes 2 components to separate, not {pair.mixture.N}")
    if pair.has_gases:
        gas = pair.mixture.names[pair.gases.argmax()]
        raise InputError(f"a screening separates two liquids, but {gas} is a gas")
    share = _USUAL_FEED if feed is None else finite("feed", feed)
    if not 0.0 < share < 1.0:
        raise InputError(f"feed must be a mass fraction between 0 and 1, not {share:g}")
    Tbs = bubble_temperatures(pair, P, np.eye(2)).Ts
    if name == "extractive":
        if T is not None:
            raise InputError("extractive distillation takes no T: the feed boils at P")
        return Extractive(pair, P, Tbs, share)
    T = liquid_temperature(pair, "T", _USUAL_T if T is None else T)
    if name == "extraction":
        return Extraction(pair, T, P, Tbs, share)
    if feed is not None:
        raise InputError("an entrainer takes no feed: the column's top does not depend on it")
    return Entrainer(pair, T, P, Tbs)


def _name(records: ParameterSet, CAS: str) -> str:
    return component_of(records, CAS).name or identify(CAS).name


def _candidate(job: Method, CAS: str, records: ParameterSet, draws: int, seed: int) -> Candidate:
    if CAS in job.pair.mixture.CASs:
        raise Unsuitable("it is one of the pair")
    alone = System(Mixture([CAS], records))
    if alone.has_gases:
        raise Unsuitable("it is a gas")
    Tb, Tm = float(bubble_temperatures(alone, job.P, np.ones((1, 1))).Ts[0]), melting_point(CAS)
    job.admit(Tb)
    mixture = Mixture([*job.pair.mixture.CASs, CAS], records)
    model, masses, names = System(mixture), molar_masses(mixture.compounds), mixture.names
    values = job.figures(model, masses)
    bounds = _intervals(job, samples_of(mixture, draws, seed) if draws else [], masses)
    partners = azeotropic_partners(model, np.append(job.pair_Tbs, Tb), job.P)
    azeotropes = tuple(names[i] for i in partners)
    origins = {names[i]: mixture.pair_records[i, SOLVENT].origin for i in (FIRST, SECOND)}
    return Candidate(
        names[SOLVENT],
        CAS,
        {
            name: Figure(float(value), *ends)
            for name, value, ends in zip(job.figure_names, values, bounds, strict=True)
        },
        Tb,
        Tm or None,
        azeotropes,
        tuple(name for name, origin in origins.items() if origin == "estimated"),
        (*job.drawbacks(Tb, azeotropes), *_common_drawbacks(job, mixture, values[0], Tm)),
    )


def _common_drawbacks(job: Method, mixture: Mixture, merit: float, Tm: float) -> Iterator[str]:
    *pair, solvent = mixture.compounds
    if merit <= job.useless_below:
        yield f"takes {pair[SECOND].name} instead"
    yield from (f"reacts with {compound.name}" for compound in pair if reacts(compound, solvent))
    if Tm > job.T + _SUPERCOOLING:
        yield f"melts at {Tm:.0f} K"


def _intervals(
    job: Method, drawn: list[Mixture], masses: Floats
) -> list[tuple[float | None, float | None]]:
    """A draw in which the solvent fails counts as zero in the first figure, and not in the rest."""
    columns: list[list[float]] = [[] for _ in job.figure_names]
    for mixture in drawn:
        try:
            values = job.figures(System(mixture), masses)
        except Unsuitable:
            values = (0.0,)
        for column, value in zip(columns, values, strict=False):
            column.append(value)
    return [tuple(ends_of(column).tolist()) if column else (None, None) for column in columns]
