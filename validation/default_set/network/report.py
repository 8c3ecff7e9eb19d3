"""The network's own curves on what it had not seen, before RTPT is fitted to them.

``python -m validation.default_set.network.report WORK``. The sets are the archive's binaries.
"""

import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from rtpt_thermo import ConvergenceError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.prediction._excess_curves import Curves
from validation.default_set.data import from_archive
from validation.default_set.network.calibration import implied_errors
from validation.default_set.network.examples import Examples
from validation.default_set.network.pure_mixtures import PureLiquids
from validation.default_set.network.residuals import least_stability, with_terms
from validation.default_set.network.stage import SCHEMES, left_out, load_examples
from validation.default_set.peers import PEERS, peer_errors
from validation.scoring.errors import score
from validation.scoring.splits import binodal

_MEASURES = {"VLE": "bubble_pressure_percent", "HE": "HE_J_mol", "gamma_inf": "ln_gamma_inf"}
_WATER, _SPARING = "7732-18-5", 0.05  # the mole fraction up to which a solubility is judged
_ByPair = Iterable[tuple[tuple[str, ...], float]]


@dataclass(frozen=True)
class CurvesModel:
    """Curves as a model that the scorer takes."""

    curves: Curves

    def ln_gammas(self, Ts: Floats, xs: Floats) -> Floats:
        return self.curves.at(Ts, xs[:, 0])[0]

    def HE(self, Ts: Floats, xs: Floats) -> Floats:
        return self.curves.at(Ts, xs[:, 0])[1]


def pair_means(values: _ByPair) -> Floats:
    """The mean of each pair's values, so that a much-measured pair counts once."""
    by_pair = defaultdict(list)
    for pair, value in values:
        by_pair[pair].append(value)
    return np.array([np.mean(own) for own in by_pair.values()])


def _ratios(work: Path, kind: str, models: Mapping[tuple[str, ...], CurvesModel]) -> Iterator[str]:
    peers, pure = peer_errors(work), PureLiquids(work)
    ours, failed = [], 0
    for points in filter(from_archive, load_examples(work).sets[kind]):
        try:
            errors = score(models[points.CASs], points, pure.mixture(points.CASs))
        except ConvergenceError:
            failed += 1
            continue
        if _MEASURES[kind] in errors:
            ours.append((points, errors[_MEASURES[kind]]))
    for peer in PEERS:
        logs = pair_means(
            (points.CASs, np.log(error / peers[points.label][peer]))
            for points, error in ours
            if peer in peers[points.label]
        )
        yield f"{kind} over {peer}: {np.exp(logs.mean()):.3f} ({len(logs)} pairs)"
    if failed:
        yield f"{kind}: {failed} sets without an answer"


def _splits_and_coverage(examples: Examples, curves: Sequence[Curves]) -> Iterator[str]:
    coefficients = np.array([own.coefficients for own in curves])
    false_splits = []
    for kind in _MEASURES:
        sets, numbers = examples.sets[kind], examples.pair_numbers(kind)
        rows = with_terms(kind, examples.arrays[kind])
        splits = least_stability(rows, coefficients[numbers]) < 0.0
        false_splits += [(sets[k].CASs, splits[k]) for k in np.flatnonzero(rows["mixes"])]
        stated = np.array([c.HE_error if kind == "HE" else c.ln_gamma_error for c in curves])
        sizes = implied_errors(examples, kind, coefficients) / stated[numbers]
        covered = pair_means((sets[k].CASs, sizes[k] < 1.0) for k in np.flatnonzero(sizes >= 0.0))
        yield f"{kind} within its standard error: {covered.mean():.0%}"
    shares = pair_means(false_splits)
    yield f"false splits: {shares.mean():.1%} of {len(shares)} pairs that were measured to mix"


def _solubility_errors(points: MeasuredSet, model: CurvesModel) -> Floats:
    """|ln(calculated/measured)| of the minor component in each nearly pure liquid."""
    x1s = np.column_stack([points.xs[:, 0], points.xs_other[:, 0]])
    poorer, richer = binodal(model, points.T).T[:, :, None]
    measured = np.minimum(x1s, 1.0 - x1s)
    judged = (measured > 0.0) & (measured < _SPARING)
    calculated = np.where(x1s < 0.5, poorer, 1.0 - richer)
    return np.asarray(np.abs(np.log(calculated[judged] / measured[judged])))


def _solubilities(examples: Examples, models: Mapping[tuple[str, ...], CurvesModel]) -> str:
    found, failed = [], 0
    for points in examples.sets["LLE"]:
        if _WATER in points.CASs and from_archive(points):
            try:
                errors = _solubility_errors(points, models[points.CASs])
            except ConvergenceError:
                failed += 1
                continue
            found += [(points.CASs, float(errors.mean()))] if len(errors) else []
    factors = np.exp(pair_means(found))
    median, tail = np.quantile(factors, [0.5, 0.9])
    return (
        f"solubilities in and of water: off by a factor of {median:.2f} (median), {tail:.1f} "
        f"(nine in ten) for {len(factors)} pairs; {failed} sets without an answer"
    )


def report(work: Path) -> Iterator[str]:
    """The figures, line by line. Each counts a pair once."""
    examples = load_examples(work)
    for scheme in SCHEMES:
        curves = left_out(work, scheme)
        models: dict[tuple[str, ...], CurvesModel] = {p: CurvesModel(c) for p, c in curves.items()}
        yield f"A {scheme} never seen"
        for kind in _MEASURES:
            yield from _ratios(work, kind, models)
        yield from _splits_and_coverage(examples, [curves[pair] for pair in examples.pairs])
        yield _solubilities(examples, models)


if __name__ == "__main__":
    for line in report(Path(sys.argv[1] if len(sys.argv) > 1 else "build/default_set")):
        print(line, flush=True)
