"""``python -m validation.survey.azeotropes``: the finder against an independent search.

It exits with 1 if the two differ on any ternary, or if the finder's list breaks the index rule.
"""

import json
import sys
import warnings
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

from rtpt_thermo import RTPTError, RTPTWarning, diagrams
from rtpt_thermo._files import write_atomically
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.phases._system import System
from validation.survey.azeotrope_search import Search, Solution, same

_NEAR_EDGE = 0.02


class Ternary(NamedTuple):
    """Three components, and either ``T`` or ``P``."""

    names: list[str]
    condition: dict[str, float]

    def model(self) -> System:
        return System(Mixture(self.names), "hayden-oconnell")


def random_ternary(seed: int, number: int) -> Ternary:
    """At 290-400 K or 0.1-3 bar in turn. Half are given water, so that many liquids split."""
    random = np.random.default_rng([seed, number])
    known = sorted(str(record.name) for record in load_set("default").components.values())
    names = random.choice(known, 3, replace=False).tolist()
    if number % 4 > 1 and "water" not in names:
        names[random.integers(3)] = "water"
    if number % 2:
        return Ternary(names, {"T": round(random.uniform(290.0, 400.0), 1)})
    return Ternary(names, {"P": round(1e4 * 30.0 ** random.random(), -2)})


def _solution(azeotrope: diagrams.Azeotrope) -> Solution:
    shares = np.linalg.lstsq(azeotrope.liquids.T, azeotrope.ys, rcond=None)[0]
    return Solution(azeotrope.T, azeotrope.P, shares[:, None] * azeotrope.liquids)


def index_sum(search: Search, found: tuple[diagrams.Azeotrope, ...]) -> int:
    """4 (N3 - S3) + 2 (N2 - S2) + N1 - S1 over nodes N and saddles S of 3, 2 and 1 components.

    Eight copies of the triangle make a sphere, whose Euler characteristic is 2, so the sum is 1.
    """
    total = 0
    for i in range(3):
        total += int(np.sign(np.delete(search.ln_Ks(search.pure(i)), i)).prod())
    for azeotrope in found:
        if azeotrope.ys.all():
            total += -4 if azeotrope.kind == "saddle" else 4
        else:
            leaves_edge = search.ln_Ks(_solution(azeotrope))[azeotrope.ys.argmin()] < 0.0
            total += 2 if leaves_edge == (azeotrope.kind == "minimum-boiling") else -2
    return total


def compare(model: System, **condition: float) -> dict[str, Any]:
    """The finder's azeotropes, and each way in which the independent search faults them."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RTPTWarning)  # estimates and ranges are no faults
            found = diagrams.azeotropes(model, **condition)
    except RTPTError as error:
        return {"found": [], "faults": [f"raised {error!r}"]}
    search = Search(model, **condition)
    ours, theirs = [_solution(azeotrope) for azeotrope in found], search.solutions()
    faults = [
        f"{fault} y = {one.ys.round(6).tolist()} over {len(one.amounts)} liquid(s)"
        for fault, these, those in (("missed", theirs, ours), ("unconfirmed", ours, theirs))
        for one in these
        if not any(same(one, other) and len(one.amounts) == len(other.amounts) for other in those)
    ]
    if (total := index_sum(search, found)) != 1:
        faults.append(f"the indexes add up to {total}")
    listed = [{"kind": a.kind, "liquids": len(a.liquids), "ys": a.ys.tolist()} for a in found]
    return {"found": listed, "faults": faults}


def _print_counts(found: list[dict[str, Any]]) -> None:
    rows = []
    for label, size in (("binary", 2), ("ternary", 3)):
        own = [a for a in found if np.count_nonzero(a["ys"]) == size]
        split = sum(a["liquids"] > 1 for a in own)
        saddles = sum(a["kind"] == "saddle" for a in own)
        near = sum(min(y for y in a["ys"] if y) < _NEAR_EDGE for a in own)
        rows.append([label, len(own), split, saddles, near])
    print_table(["azeotropes", "all", "heterogeneous", "saddles", f"a y < {_NEAR_EDGE}"], rows)


@click.command()
@click.option("--count", type=click.IntRange(1), default=200, show_default=True, help="Ternaries.")
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
@click.option(
    "--progress",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder that keeps each result, so that a stopped run goes on. Empty it after a change.",
)
def main(count: int, seed: int, progress: Path | None) -> None:
    """Check the azeotropes of random ternaries of the default set."""
    found, failures = [], 0
    for number in range(count):
        ternary = random_ternary(seed, number)
        saved = progress and progress / f"{seed}-{number}.json"
        if saved and saved.exists():
            result = json.loads(saved.read_text(encoding="utf-8"))
        else:
            result = compare(ternary.model(), **ternary.condition)
            if saved:
                saved.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(saved, json.dumps(result), overwrite=True)
        found += result["found"]
        failures += bool(result["faults"])
        for fault in result["faults"]:
            click.echo(f"{number}: {' + '.join(ternary.names)} at {ternary.condition}: {fault}")
    _print_counts(found)
    click.echo(f"{count - failures} of {count} ternaries agree and keep the index rule")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
