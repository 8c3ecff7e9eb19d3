"""The figures on volumes: ``python -m validation.default_set.volumes.report WORK``."""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from rtpt_thermo.parameters._packing import pack_excess_volume
from validation.default_set.volumes import excess
from validation.default_set.volumes.measured import quaternary_sets
from validation.default_set.volumes.stage import fit_volumes

_TARGETS = dict(zip(excess.CASES, (0.25, 0.55, 0.8, 0.4), strict=True))
_KAPPA_CASES = {
    "fitted": "the fitted isotherms, by liquid",
    "paper": "a paper, from the liquid's other papers",
    "liquid": "a liquid never seen, by corresponding states",
}
_QUATERNARY_TABLE = 5
_SECTION = """\
## Volumes

V^E is fitted for {pairs:,} pairs of {liquids} liquids. The table gives the median (mean) over
sets of the mean absolute error, in cm³/mol. A set is scored by a fit without its paper, and where
the row says so also without its pair, or without the rarer of its liquids. The share is that of the
two medians. The predictor's few settings were chosen on these same data.

| sets of | sets | error | ideal mixing's | share | target | better than ideal |
|---|---|---|---|---|---|---|
{rows}

The {points} points of water + methanol + ethanol + 2-propanol follow from binaries within
{quaternary:.3f} cm³/mol on average; ideal mixing misses them by {ideal:.2f}.

| compressibility of | cases | median error | 90th percentile |
|---|---|---|---|
{kappas}
"""


def _row(label: str, scores: Sequence[excess.Score], target: object) -> str:
    errors, ideals = np.array([(score.error, score.ideal) for score in scores]).T
    figures = (f"{np.median(values):.3f} ({values.mean():.2f})" for values in (errors, ideals))
    share, better = np.median(errors) / np.median(ideals), 100.0 * (errors < ideals).mean()
    cells = label, f"{len(scores):,}", *figures, f"{share:.2f}", str(target), f"{better:.0f} %"
    return f"| {' | '.join(cells)} |"


def volume_section(work: Path) -> str:
    """The section on volumes of docs/accuracy.md."""
    fit = fit_volumes(work)
    (points,) = quaternary_sets(_QUATERNARY_TABLE)
    records = {pair: fit.excess_volumes[" ".join(pair)] for pair in points.designs()}
    rows = [_row("the fit itself", fit.fitted, "")] + [
        _row(case, [score for score in fit.left_out if score.case == case], target)
        for case, target in _TARGETS.items()
    ]
    return _SECTION.format(
        pairs=len(fit.excess_volumes),
        liquids=len(fit.model.liquids),
        rows="\n".join(rows),
        points=len(points.VEs),
        quaternary=points.error({p: pack_excess_volume(r).ravel() for p, r in records.items()}),
        ideal=np.abs(points.VEs).mean(),
        kappas="\n".join(
            f"| {_KAPPA_CASES[case]} | {len(errors)} | {np.median(errors):.1f} % | "
            f"{np.percentile(errors, 90):.1f} % |"
            for case, errors in fit.kappa_errors.items()
        ),
    )


if __name__ == "__main__":
    print(volume_section(Path(sys.argv[1])))
