"""The page docs/accuracy.md."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from rtpt_thermo.parameters._mixture import Mixture
from validation.default_set import landmarks
from validation.default_set.comparison import COLUMNS, TARGETS, Comparison, geometric_mean, left_out
from validation.default_set.cross_validation import FOLDS
from validation.default_set.figures import ORIGINS, origin_of
from validation.default_set.liquids import INDEX, LIQUIDS
from validation.default_set.study import Errors, free_hydroxyl_error
from validation.published.killian2022 import PROPERTIES
from validation.scoring.errors import bubble_points
from validation.scoring.models import dortmund, rtpt_model

_WORST = 5
_AQUEOUS_LIQUIDS = ((0.8, 0.15, 0.05), (0.33, 0.33, 0.34), (0.15, 0.6, 0.25))
_AQUEOUS_TERNARIES = (
    ("methanol", "acetone"),
    ("ethanol", "acetone"),
    ("ethanol", "ethyl acetate"),
    ("ethanol", "tetrahydrofuran"),
)


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def _label(name: str) -> str:
    return PROPERTIES[name].split(",")[0]


def _ratio(c: Comparison, errors: Errors, name: str, places: Sequence[int] | None = None) -> str:
    ratios = c.ratios(errors, name, places)
    return f"{geometric_mean(ratios):.2f} ({len(ratios)})" if len(ratios) else ""


def _targets(c: Comparison) -> str:
    def cell(errors: Errors, name: str, target: float | None) -> str:
        if target is None:
            return _ratio(c, errors, name)
        met = geometric_mean(c.ratios(errors, name)) <= target
        return f"{_ratio(c, errors, name)}; target {target:g}, {'met' if met else '**missed**'}"

    rows = [
        [_label(name), *map(cell, left_out(c.studies[0]), [name] * 3, targets)]
        for name, targets in TARGETS.items()
    ]
    return _table(["", *COLUMNS], rows)


def _places(c: Comparison, attribute: str) -> dict[str, list[int]]:
    """The binary sets, by the names or the families of their components."""
    places = defaultdict(list)
    binaries = c.evidence.binaries
    for k in sorted(range(len(binaries)), key=lambda k: [INDEX[CAS] for CAS in binaries[k].CASs]):
        members = (getattr(LIQUIDS[INDEX[CAS]], attribute) for CAS in binaries[k].CASs)
        places[" + ".join(members)].append(k)
    return places


def _typical(errors: Errors, name: str, places: Sequence[int]) -> float:
    return geometric_mean(np.array([e for k in places if (e := errors.get(k, {}).get(name))]))


def _by_family(c: Comparison, name: str) -> str:
    ours, groups = c.studies[0], _places(c, "family")
    groups["**all**"] = list(range(len(c.evidence.binaries)))
    models = (ours.paper_out, ours.pair_out, ours.fitted, c.by_rule, c.chemsep)
    rows = [
        [family, f"{error:.2g}" if error < 10 else f"{error:.0f}"]
        + [_ratio(c, errors, name, places) for errors in models]
        for family, places in groups.items()
        if np.isfinite(error := _typical(c.dortmund, name, places))
    ]
    headings = ["families", "Dortmund's error", "paper left out", "pair left out"]
    return _table([*headings, "*fitted*", "*family rule*", "ChemSep NRTL"], rows)


def _forms(c: Comparison) -> str:
    rows = [
        [result.form.name if k == 0 else "", _label(name)]
        + [
            f"{geometric_mean(c.ratios(errors, name)):.2f}"
            for errors in (*left_out(result), result.fitted)
        ]
        for result in c.studies
        for k, name in enumerate(TARGETS)
    ]
    return _table(["form", "", *COLUMNS, "*fitted*"], rows)


def _worst(c: Comparison) -> Iterator[list[str]]:
    ours = c.studies[0]
    for name in TARGETS:
        rows = [
            (_typical(ours.fitted, name, places), _typical(c.dortmund, name, places), pair)
            for pair, places in _places(c, "name").items()
        ]
        losing = sorted((row for row in rows if row[0] > row[1]), key=lambda r: r[1] - r[0])
        for own, peer, pair in losing[:_WORST]:
            yield [PROPERTIES[name], pair, f"{own:.3g}", f"{peer:.3g}"]
    for name in TARGETS:
        gaps = {
            k: errors[name] - c.dortmund[k][name]
            for k, errors in ours.ternary.items()
            if name in errors and k in c.dortmund
        }
        for k in sorted(gaps, key=gaps.__getitem__, reverse=True)[:3]:
            mixture = " + ".join(c.evidence.judged[k].names)
            own, peer = ours.ternary[k][name], c.dortmund[k][name]
            yield [PROPERTIES[name], mixture, f"{own:.3g}", f"{peer:.3g}"]


def _aqueous_ternaries(c: Comparison) -> Iterator[list[str]]:
    xs = np.array(_AQUEOUS_LIQUIDS)
    for others in _AQUEOUS_TERNARIES:
        mixture = Mixture(["water", *others], c.studies[0].parameters)
        models, Ts = (rtpt_model(mixture), dortmund(mixture.CASs)), np.full(len(xs), 340.0)
        ours, peer = (bubble_points(model, mixture, Ts, xs)[0] for model in models if model)
        yield [" + ".join(mixture.names), *(f"{100.0 * r:+.0f}" for r in ours / peer - 1.0)]


def _free_hydroxyls(c: Comparison) -> str:
    sets = (c.studies[0].parameters, "killian2022", c.studies[1].parameters)
    rows = [
        [points.names[0], *(f"{free_hydroxyl_error(points, each):.3f}" for each in sets)]
        for points in c.evidence.infrared
    ]
    return _table(["alcohol", "`default`", "`killian2022`", c.studies[1].form.name], rows)


def _vapor_pressures(c: Comparison) -> str:
    records = c.studies[0].parameters.components.values()
    rows = [
        [record.name, curve.sources[0].split()[3], curve.note or "Fewer than four end points."]
        for record in records
        if (curve := record.vapor_pressure)
    ]
    return _table(["liquid", "method of `thermo`", "check"], rows)


def _left_out(c: Comparison) -> Iterator[str]:
    by_reason = defaultdict(list)
    for entry in c.evidence.left_out:
        by_reason[entry.reason].append(entry)
    for reason, entries in by_reason.items():
        points = sum(entry.points for entry in entries)
        labels = ", ".join(f"`{e.label}`" + ("" if e.whole else "\\*") for e in entries)
        yield _folded(f"{reason} (points: {points}, sets: {len(entries)})", labels)


def _folded(summary: str, body: str) -> str:
    return f"<details><summary>{summary}</summary>\n\n{body}\n\n</details>"


def _unscored(c: Comparison) -> str:
    ours = c.studies[0].fitted | c.studies[0].ternary
    lacking = sum(k not in c.dortmund for k in ours)
    return (
        f"{len(c.evidence.judged) - len(ours)} further sets have no figure, because they hold only "
        "lone ternary binodal points or the scorer found no tie line. Dortmund has none for "
        f"{lacking} of ours, mostly ethylene glycol with cyclic alkanes, for which it lacks a "
        "group interaction."
    )


def page(c: Comparison) -> str:
    """The whole page."""
    ours, evidence = c.studies[0], c.evidence
    parameters = ours.parameters
    origins = Counter(map(origin_of, parameters.pairs.values()))
    marks = (
        [row.check, f"{row.error:.2g}", "" if row.limit is None else f"{row.limit:g}", row.beside]
        for row in landmarks.rows(parameters)
    )
    parts = [
        "# Accuracy of the default set",
        "`python -m validation.default_set` writes this page and the set itself. "
        "[The method](default-set.md) says how both are made.",
        "A *ratio* is the geometric mean, over sets, of a model's mean absolute error divided by "
        "that of modified UNIFAC (Dortmund); the number of sets follows in brackets. Below 1 is "
        f"better than Dortmund. There are {len(evidence.binaries)} binary sets with "
        f"{sum(map(len, evidence.binaries))} points, and {len(evidence.ternaries)} ternary sets. "
        "All models have the same vapor pressures and Hayden-O'Connell vapor. Dortmund and ChemSep "
        "were fitted by others, probably to many of these same papers.",
        "## Left-out data",
        f"The first two columns are {FOLDS}-fold cross-validation. No ternary was fitted.",
        _targets(c),
        "A pair that was never seen is predicted from its families and drawn toward Dortmund, "
        "which may well have seen it. From the families alone, the second column would be "
        + "; ".join(f"{_label(n)} {_ratio(c, ours.pair_out_by_family, n)}" for n in TARGETS)
        + ".",
        "![Distribution of the ratios](images/default-errors.png)",
        "## By family",
        "Dortmund's error is a geometric mean over sets; the other columns are ratios. Those in "
        "*italics* are **not** left-out figures. *Family rule* drops every pair's own record, as "
        "for a compound outside the set, but the rules were drawn through these same pairs.",
        *(
            f"### {PROPERTIES[name]}\n\n{_by_family(c, name)}"
            for name in (*TARGETS, "ln_gamma_inf")
        ),
        "## Other forms, and what cooperativity adds",
        "Each form is the same fit and cross-validation with one thing changed.",
        _forms(c),
        "Mean absolute error in X^A on Killian's infrared data, to which all three were fitted:",
        _free_hydroxyls(c),
        "## The worst mixtures",
        "Where our error exceeds Dortmund's most. The binaries were fitted, so a large error of "
        "both models points to the data.",
        _table(["property", "mixture", "ours", "Dortmund"], _worst(c)),
        "### Water, alcohol and an acceptor",
        "There is no measured VLE of these ternaries in the folder. The table gives our bubble "
        "pressure over Dortmund's at 340 K, less one, in %. Differences of this size move or "
        "remove a ternary azeotrope.",
        _table(["mixture", *(f"x = {xs}" for xs in _AQUEOUS_LIQUIDS)], _aqueous_ternaries(c)),
        "## The mixtures that everybody tries",
        "These were fitted too. `python -m validation` checks them.",
        _table(["check", "error", "limit", "against"], marks),
        "![Two examples](images/default-examples.png)",
        "## Coverage",
        _table(["a pair is", "pairs"], [(name, origins[k]) for k, name in enumerate(ORIGINS)]),
        "![The origin of each pair](images/default-coverage.png)",
        "Every end point counts below, flagged ones too. Those of 1-hexanol and dodecane are "
        "mostly pressures under 4 kPa that disagree with every correlation.",
        _folded("Vapor pressures against the end points of measured VLE", _vapor_pressures(c)),
        "## Points left out",
        "These are neither fitted nor scored, for any model. A star marks a set that keeps other "
        f"points. {_unscored(c)}",
        *_left_out(c),
    ]
    return "\n\n".join(parts) + "\n"
