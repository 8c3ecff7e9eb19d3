"""Puts the cases to a flasher and to its peer, and records what came of each."""

import itertools
import time
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

import rtpt_thermo as rt
from validation.survey.cases import KINDS, SYSTEMS, Case, System, random_case
from validation.survey.checks import fault
from validation.survey.peer import Peer
from validation.survey.refusals import is_justified

OURS, PEER = "rtpt-thermo", "FlashVLN"
_TOLERANCES = {OURS: 1e-8, PEER: 1e-4}  # FlashVLN converges less tightly by design


class Outcome(NamedTuple):
    """One flash by one solver."""

    solver: str
    system: System
    case: Case
    verdict: str  # "right", "wrong", "refused" (rightly), "raised" or "stopped"
    detail: str  # the phases of a right answer; else what went wrong
    seconds: float


def _attempt(name: str, solver: Any, flasher: Any, system: System, case: Case) -> Outcome:
    start = time.process_time()
    try:
        state = solver.flash(**case.specs)
    except Exception as error:  # noqa: BLE001 (counting them is the survey's job)
        seconds = time.process_time() - start
        verdict = "stopped" if isinstance(error, TimeoutError) else "raised"
        if is_justified(flasher, case.specs, error):
            verdict = "refused"
        return Outcome(name, system, case, verdict, repr(error), seconds)
    seconds = time.process_time() - start
    failed = fault(flasher, case, state, _TOLERANCES[name])
    verdict = "wrong" if failed else "right"
    return Outcome(name, system, case, verdict, failed or state.phase, seconds)


def _survey_system(
    system: System, parameters: str, numbers: range, peer_count: int, seed: int
) -> Iterator[Outcome]:
    flasher = rt.flasher(system.IDs, parameters=system.parameters or parameters)
    peer = Peer(flasher) if numbers.start < peer_count else None
    for number, kind in zip(numbers, itertools.cycle(KINDS)):
        try:
            case = random_case(np.random.default_rng([seed, number]), flasher, kind)
        except rt.RTPTError as error:  # in the flash that placed the case
            yield Outcome(OURS, system, Case(kind, {}), "raised", repr(error), 0.0)
            continue
        yield (ours := _attempt(OURS, flasher, flasher, system, case))
        if number < peer_count and ours.verdict != "refused":
            yield _attempt(PEER, peer, flasher, system, case)


def survey(
    parameters: str,
    count: int,
    *,
    peer_count: int = 0,
    seed: int = 0,
    systems: Sequence[System] = SYSTEMS,
) -> Iterator[Outcome]:
    """The outcomes of ``count`` flashes, of which FlashVLN also gets the first ``peer_count``."""
    for index, system in enumerate(systems[:count]):
        numbers = range(index, count, len(systems))
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", rt.RTPTWarning)  # estimates and ranges are no faults
            outcomes = list(_survey_system(system, parameters, numbers, peer_count, seed))
        yield from outcomes
