"""``python -m validation.survey.residue_curves``: the maps of random ternaries.

Each must keep the topological rule. The package refuses a map that breaks it, which is a fault
here. The kinds come from K values, so they are also held against the boiling points around them.
"""

import itertools
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click
import numpy as np

from rtpt_thermo import diagrams
from rtpt_thermo._arrays import Floats
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.diagrams._boiler import Boiler
from rtpt_thermo.diagrams._residue import KINDS
from rtpt_thermo.phases._system import System
from validation.survey.mixtures import (
    Result,
    conclude,
    random_mixture,
    run_survey,
    survey_options,
)

_LEVEL = 1e-9  # differences in height below this are rounding
_SLACK = 1e-5  # in height, for the integration's error along a curve


def index_sum(diagram: diagrams.ResidueMap) -> int:
    """4 (N3 - S3) + 2 (N2 - S2) + N1 - S1, which must be 1."""
    return sum(
        2 ** int(np.count_nonzero(point.xs) - 1) * (-1 if point.kind == "saddle" else 1)
        for point in diagram.singular_points
    )


def _heights(Ts: Floats | float, Ps: Floats | float) -> Floats:
    """What rises along a residue curve, whichever of T and P is held."""
    return np.asarray(10.0 * np.log(Ts) - np.log(Ps))


def _wrong_nodes(diagram: diagrams.ResidueMap, boil: Boiler) -> Iterator[str]:
    """A node must boil lower, or higher, than all liquids around it."""
    for point in (point for point in diagram.singular_points if point.kind != "saddle"):
        # So little of an absent component that it is a trace in the vapor too.
        steps = np.where(
            point.xs, 1e-3 * point.xs, 1e-5 / np.exp(boil.ln_Ks(point.xs, point.T).clip(0.0))
        )
        ways = itertools.product(*((-1, 0, 1) if x else (0, 1) for x in point.xs))
        around = [boil(point.xs + steps * way, point.T) for way in ways]
        rises = np.array([_heights(near.T, near.P) for near in around]) - _heights(point.T, point.P)
        if (rises.max() if point.kind == "stable node" else -rises.min()) > _LEVEL:
            yield f"the {point.kind} at {point.xs.round(5).tolist()} is no extreme"


def _wrong_lines(diagram: diagrams.ResidueMap) -> Iterator[str]:
    kinds = [point.kind for point in diagram.singular_points]
    for line in (*diagram.curves, *diagram.boundaries):
        ends, expected = (kinds[line.start], kinds[line.end]), [(KINDS[0], KINDS[2])]
        if ends not in (expected if line in diagram.curves else [KINDS[:2], KINDS[1:]]):
            yield f"a line runs from {' to '.join(ends)}"
        if np.diff(_heights(line.Ts, line.Ps)).min() < -_SLACK:
            yield f"the boiling point falls between points {line.start} and {line.end}"


def examine(model: System, curves: int = 1, **condition: Any) -> Result:
    """What a map holds, and each way in which it is wrong."""
    diagram = diagrams.residue_curves(model, curves=curves, **condition)
    faults = [*_wrong_nodes(diagram, Boiler(model, diagram.T, diagram.P)), *_wrong_lines(diagram)]
    if (total := index_sum(diagram)) != 1:
        faults.append(f"the indexes add up to {total}")
    features = {
        "an azeotrope": diagram.azeotropes,
        "a ternary azeotrope": [a for a in diagram.azeotropes if a.ys.all()],
        "a boundary": diagram.boundaries,
        "two liquids": len(diagram.two_liquids.xs),
        "three liquids": len(diagram.two_liquids.three_liquids),
        "an acid": model.has_dimers,
    }
    return {"features": [name for name, held in features.items() if held], "faults": faults}


@click.command()
@survey_options(200)
@click.option("--parameters", default="default", metavar="SET|FILE")
def main(count: int, seed: int, progress: Path | None, parameters: str) -> None:
    """Check the maps of random ternaries."""
    ternaries = [random_mixture(seed, number, 3, parameters) for number in range(count)]
    results = run_survey(ternaries, lambda t: examine(t.model(), 1, **t.condition), seed, progress)
    counts = Counter(name for result in results for name in result.get("features", ()))
    print_table(["maps with", ""], counts.most_common())
    conclude(results, "maps keep the topological rule and have no other fault")


if __name__ == "__main__":
    main()
