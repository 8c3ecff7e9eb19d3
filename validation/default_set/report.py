"""Writes docs/accuracy.md, and the list of the sets that were not used."""

import csv
import io
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path

import numpy as np

from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._library import in_full
from rtpt_thermo.parameters._sets import load_set
from validation.default_set import classics, data, inputs, landmarks, left_out, miscible
from validation.default_set.binaries import failed_binaries
from validation.default_set.gases.report import gas_section
from validation.default_set.left_out import SPLITS, Errors, Scheme
from validation.default_set.peers import PEERS, peer_errors
from validation.default_set.pure_section import pure_section
from validation.default_set.ratios import ERROR_OF, Ratio, ratio
from validation.default_set.volumes.report import volume_section
from validation.scoring.check import Row

PROPERTIES = {
    "VLE": "bubble pressure",
    "HE": "H^E",
    "gamma_inf": "ln γ∞",
    "LLE": "LLE composition",
}
COLUMNS: dict[Scheme, str] = {
    "paper": "pair seen in other papers",
    "pair": "pair never seen",
    "compound": "compound never seen",
    "ternary": "ternary",
}
_TARGETS: dict[str, dict[Scheme, float]] = {
    "VLE": {"paper": 0.75, "pair": 0.85, "compound": 1.0, "ternary": 0.85},
    "HE": {"paper": 0.5, "pair": 0.55, "compound": 0.75},
    "gamma_inf": {"paper": 0.6, "pair": 0.75},
    "LLE": {"paper": 0.4, "ternary": 0.7},
}
_FIRST_TERNARIES, _FALSE_SPLITS = 0.9, 0.01
# A pair belongs to the first class that has the family of either compound.
_FAMILIES = {
    "with water": {"water"},
    "with an acid": {"acid"},
    "with an alcohol, glycol or phenol": {"alcohol", "polyol", "phenol"},
}
CLASSES = (*_FAMILIES, "others")
_MOST_TEXT = 110  # characters of a remark beside a check


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table."""
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def class_of(work: Path, CASs: Sequence[str]) -> str:
    """The first of ``CLASSES`` that a mixture belongs to."""
    records = inputs.pure_liquids(work)
    families = {records[CAS].family for CAS in CASs if CAS in records}
    return next((name for name, own in _FAMILIES.items() if own & families), "others")


def _verdict(value: float, target: float) -> str:
    return f"target {target:g}, {'met' if value <= target else '**missed**'}"


def _cell(found: Ratio, target: float | None = None) -> str:
    if not found.mixtures:
        return ""
    text = f"{found.ours:.2f} / {found.unifac_2:.2f} ({found.mixtures})"
    return f"{text}; {_verdict(found.ours, target)}" if target else text


class _Study:
    def __init__(self, work: Path, executor: Executor | None) -> None:
        self.work, self.sets = work, inputs.measurements(work).sets
        self.peers = peer_errors(work, executor)
        self.errors: Mapping[Scheme, Errors] = {
            **left_out.binary_errors(work, executor),
            "ternary": left_out.ternary_errors(work, executor),
            "fitted": left_out.fitted_errors(work, executor),
        }
        self.archive = list(filter(data.from_archive, self.sets))

    def ratio(self, sets: Iterable[MeasuredSet], kind: str, scheme: Scheme) -> Ratio:
        return ratio(sets, kind, self.errors[scheme], self.peers)

    def ratios(self, sets: Sequence[MeasuredSet], *, judged: bool) -> str:
        rows = []
        for kind, name in PROPERTIES.items():
            targets = _TARGETS[kind] if judged else {}
            rows.append(
                [name, *(_cell(self.ratio(sets, kind, s), targets.get(s)) for s in COLUMNS)]
            )
        return markdown(["", *COLUMNS.values()], rows)

    def by_class(self) -> Iterator[list[str]]:
        schemes: tuple[Scheme, ...] = ("paper", "pair", "fitted")
        for kind, unit in (("VLE", "bubble pressure, %"), ("HE", "H^E, J/mol")):
            for name in CLASSES:
                sets = [s for s in self.archive if class_of(self.work, s.CASs) == name]
                found = [self.ratio(sets, kind, scheme) for scheme in schemes]
                yield [unit, name, f"{found[-1].dortmunds_error:.3g}", *map(_cell, found)]

    def answered(self) -> str:
        """Of the archive's mixtures, those with an answer for some set."""

        def share(has_answer: Callable[[MeasuredSet], bool]) -> str:
            answered = {points.CASs for points in self.archive if has_answer(points)}
            return f"{100 * len(answered) / len({points.CASs for points in self.archive}):.1f} %"

        scored = {**self.errors["pair"], **self.errors["ternary"]}
        ours = share(lambda points: ERROR_OF[points.kind] in scored.get(points.label, {}))
        first, second = (share(lambda s, p=p: p in self.peers[s.label]) for p in PEERS)  # type: ignore[misc]
        return f"the set answers {ours}, Dortmund {first} and UNIFAC 2.0 {second}"

    def false_splits(self, scheme: Scheme) -> tuple[float, int]:
        """Among the pairs without LLE whose VLE or H^E spans the middle of the range."""
        splits = {}
        for pair, sets in inputs.measurements(self.work).binaries.items():
            if not any(points.kind == "LLE" for points in sets):
                spanning = (self.errors[scheme].get(s.label, {}) for s in sets if _spans_middle(s))
                if found := [errors[SPLITS] for errors in spanning if SPLITS in errors]:
                    splits[pair] = max(found)
        return float(np.mean(list(splits.values()))), len(splits)

    def methanol_rows(self) -> Iterator[Row]:
        for alkane in ("hexane", "cyclohexane"):
            sets = inputs.measurements(self.work).binaries[miscible.pair_named("methanol", alkane)]
            check = f"methanol + {alkane}: error in bubble pressure over Dortmund's"
            found = self.ratio(sets, "VLE", "fitted")
            yield Row(check, found.ours, 1.0, f"Dortmund's is {found.dortmunds_error:.2g} %")


def _spans_middle(points: MeasuredSet) -> bool:
    x1s = points.xs[:, 0]
    return bool(((x1s > 0.2) & (x1s < 0.8)).sum() >= 3)


def _check_cells(row: Row) -> list[str]:
    limit = math.inf if row.limit is None else row.limit
    remark = row.beside if len(row.beside) < _MOST_TEXT else f"{row.beside[:_MOST_TEXT]}…"
    verdict = _verdict(row.error, limit) if math.isfinite(limit) else ""
    return [
        row.check,
        f"{row.error:.2g}" if row.error < 10 else f"{row.error:.0f}",
        verdict,
        remark,
    ]


def _coverage(study: _Study) -> str:
    whole = in_full(load_set("default"))
    gases = sum(record.family == "gas" for record in whole.components.values())
    fitted = sum(pair.origin == "fitted" for pair in whole.pairs.values())
    shipped, pairs = study.false_splits("fitted")
    return f"""## Coverage

The set holds {len(whole.components) - gases} liquids, {gases} gases and {fitted} fitted pairs, \
and predicts the rest. The fit of {len(failed_binaries(study.work))} pairs failed. Of the \
archive's mixtures of neutral liquids of C, H, O, N, S and halogens, {study.answered()}.

Of {pairs} pairs that have no LLE, and VLE or H^E across the middle of the range, \
{100 * shipped:.1f} % split at a measured temperature \
({_verdict(100 * shipped, 100 * _FALSE_SPLITS)}); predicted as pairs never seen, \
{100 * study.false_splits("pair")[0]:.1f} % do. Some of those do split: papers also publish the \
overall composition of two liquids.
"""


def page(work: Path, executor: Executor | None, folders: Sequence[Path]) -> str:
    """The text of docs/accuracy.md. The set must have been written."""
    study, first = _Study(work, executor), set(miscible.first_liquids())
    compiled = [points for points in study.sets if not data.from_archive(points)]
    of_first = study.ratio((s for s in study.sets if first >= set(s.CASs)), "VLE", "ternary")
    checks = [*landmarks.rows(), *classics.rows("default", folders), *study.methanol_rows()]
    by_class = ["", "pairs", "Dortmund's error", COLUMNS["paper"], COLUMNS["pair"], "*fitted*"]
    return f"""# Accuracy of the default set

`python -m validation.default_set` writes this page and the set itself, from {len(study.sets)} \
sets with {sum(map(len, study.sets))} points. [The method](default-set.md) says how, and how far \
to trust these figures. [A list](../validation/default_set/unused_sets.csv) has the sets that were \
not used.

## Left-out data

A figure is a mean absolute error divided by that of modified UNIFAC (Dortmund), as a geometric \
mean over each mixture's sets and then over the mixtures, so that each counts once. Below 1 is \
better. After the stroke stands the same figure for UNIFAC 2.0, and in brackets the number of \
mixtures. Both have an ideal vapor and `thermo`'s vapor pressures, and were probably fitted to \
many of these papers.

On the papers of the ThermoML Archive:

{study.ratios(study.archive, judged=True)}

On the compilations, which are older and hold much of what Dortmund was fitted to:

{study.ratios(compiled, judged=False)}

Ternary bubble pressures among the 45 liquids of `default-1`: {_cell(of_first, _FIRST_TERNARIES)}.

The archive's binaries by kind. The last column is **not** on left-out data.

{markdown(by_class, study.by_class())}

{_coverage(study)}
## The mixtures that everybody tries

The set was **fitted** to these data, and to some with extra weight. `python -m validation --data` \
prints their sources in full.

{markdown(["check", "error", "", "beside"], map(_check_cells, checks))}

{pure_section(work, executor, folders)}
{gas_section(work)}
{volume_section(work)}"""


def unused_sets(work: Path) -> str:
    """A table of the points that were neither fitted nor judged, and why."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["set", "mixture", "reason", "points", "whole set"])
    writer.writerows(sorted(inputs.measurements(work).left_out))
    return text.getvalue()
