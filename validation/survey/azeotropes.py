"""``python -m validation.survey.azeotropes``: the finder against an independent search.

It exits with 1 if the two differ on any ternary, or if the finder's list breaks the index rule.
"""

from pathlib import Path
from typing import Any

import click
import numpy as np

from rtpt_thermo import diagrams
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.parameters._records import FIRST_EDITION
from rtpt_thermo.phases._system import System
from validation.survey.azeotrope_search import Search, Solution, same
from validation.survey.mixtures import Drawn, conclude, random_mixture, run_survey, survey_options

_NEAR_EDGE = 0.02


def random_ternary(seed: int, number: int) -> Drawn:
    """Of the first edition, since the independent search knows neither dimers nor V^E."""
    return random_mixture(seed, number, 3, FIRST_EDITION)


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


def compare(model: System, **condition: Any) -> dict[str, Any]:
    """The finder's azeotropes, and each way in which the independent search faults them."""
    found = diagrams.azeotropes(model, **condition)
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
@survey_options(200)
def main(count: int, seed: int, progress: Path | None) -> None:
    """Check the azeotropes of random ternaries of default-1."""
    ternaries = [random_ternary(seed, number) for number in range(count)]
    results = run_survey(ternaries, lambda t: compare(t.model(), **t.condition), seed, progress)
    _print_counts([found for result in results for found in result.get("found", ())])
    conclude(results, "ternaries agree and keep the index rule")


if __name__ == "__main__":
    main()
