"""Random mixtures of a set, and a resumable run over them: what the diagrams' surveys share."""

import functools
import json
import sys
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

import click
import numpy as np

from rtpt_thermo import RTPTError, RTPTWarning
from rtpt_thermo._files import write_atomically
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import Compound, complete_component, curve_array
from rtpt_thermo.parameters._library import recorded_CASs
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.phases._system import System

Result = dict[str, Any]  # plain data, with a list of "faults"
_BOILING_RANGE = (300.0, 480.0)  # K, at 1 atm


class Drawn(NamedTuple):
    """Some components of a set, and either ``T`` or ``P``."""

    names: list[str]
    CASs: list[str]
    condition: dict[str, float]
    parameters: str

    def model(self) -> System:
        return System(Mixture(self.CASs, self.parameters), "hayden-oconnell")


@functools.cache
def _liquids(parameters: str) -> list[Compound]:
    """All of a small set; of a library, those that boil within reach of each other."""
    records = load_set(parameters)

    def boils_in_range(compound: Compound) -> bool:
        curve = curve_array(compound.vapor_pressure)
        low, high = (ln_vapor_pressure(curve, T)[0] for T in _BOILING_RANGE)
        return bool(low < np.log(101325.0) < high)

    compounds = (complete_component(records, CAS) for CAS in recorded_CASs(records))
    kept = (c for c in compounds if not records.library or boils_in_range(c))
    return sorted(kept, key=lambda compound: compound.name)


def random_mixture(seed: int, number: int, size: int, parameters: str) -> Drawn:
    """At 290-400 K or 0.1-3 bar in turn.

    Half are given water, so that many liquids split, and a fifth an acid if the set has any.
    """
    random, known = np.random.default_rng([seed, number]), _liquids(parameters)
    picked = [known[k] for k in random.choice(len(known), size, replace=False)]
    water, acids = [c for c in known if c.name == "water"], [c for c in known if c.dimer]
    if number % 4 > 1 and water[0] not in picked:
        picked[random.integers(size)] = water[0]
    if acids and number % 5 == 0 and not any(compound.dimer for compound in picked):
        picked[picked[0] in water] = acids[random.integers(len(acids))]
    if number % 2:
        condition = {"T": round(random.uniform(290.0, 400.0), 1)}
    else:
        condition = {"P": round(1e4 * 30.0 ** random.random(), -2)}
    return Drawn([c.name for c in picked], [c.CAS for c in picked], condition, parameters)


def survey_options(count: int) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """``--count``, ``--seed`` and ``--progress``."""
    folder = click.Path(file_okay=False, path_type=Path)
    keeps = (
        "A folder that keeps each result, so that a stopped run goes on. Empty it after a change."
    )
    options = (
        click.option("--progress", type=folder, help=keeps),
        click.option("--seed", type=click.IntRange(0), default=0, show_default=True),
        click.option("--count", type=click.IntRange(1), default=count, show_default=True),
    )
    return lambda command: functools.reduce(lambda inner, add: add(inner), options, command)


def run_survey(
    mixtures: Sequence[Drawn], check: Callable[[Drawn], Result], seed: int, progress: Path | None
) -> list[Result]:
    """Check each mixture, and print its faults. An error is a fault; a warning is none."""
    warnings.simplefilter("ignore", RTPTWarning)
    results = []
    for number, drawn in enumerate(mixtures):
        saved = progress and progress / f"{seed}-{number}.json"
        if saved and saved.exists():
            result = json.loads(saved.read_text(encoding="utf-8"))
        else:
            try:
                result = check(drawn)
            except RTPTError as error:
                result = {"faults": [f"raised {error!r}"]}
            if saved:
                saved.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(saved, json.dumps(result), overwrite=True)
        for fault in result["faults"]:
            click.echo(f"{number}: {' + '.join(drawn.names)} at {drawn.condition}: {fault}")
        results.append(result)
    return results


def conclude(results: Sequence[Result], claim: str) -> NoReturn:
    """Say how many results have no fault, and exit with 1 unless all have none."""
    sound = sum(not result["faults"] for result in results)
    click.echo(f"{sound} of {len(results)} {claim}")
    sys.exit(sound < len(results))
