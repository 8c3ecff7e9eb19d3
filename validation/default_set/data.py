"""The measured mixtures that the default set is fitted to and judged on, and their folds."""

import csv
import functools
import hashlib
import itertools
import pickle
import re
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np
from chemicals import Tb, critical
from chemicals.identifiers import search_chemical
from numpy.typing import NDArray

from rtpt_thermo import InputError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from validation.scoring.errors import FILE_NAMES

Pair = tuple[str, str]
_Mask = NDArray[np.bool_]
_Result = TypeVar("_Result")

FOLDERS = (Path("../shared/measured"), Path("../shared/wide"))
FOLDS = 5
T_RANGE = (250.0, 475.0)
HIGHEST_P = {"VLE": 2e6, "LLE": 5e6, "HE": 16e6}  # the liquid here does not depend on pressure
MOST_POINTS = {"VLE": 12, "HE": 12, "LLE": 8, "gamma_inf": 6}  # that a fit takes from one set
_HIGHEST_REDUCED_T, _LOWEST_TC, _MISPRINTED_T = 0.9, 400.0, 100.0
_ELEMENTS = {"C", "H", "O", "N", "S", "F", "Cl", "Br", "I"}
_WORTH = {"VLE": 3.0, "HE": 3.0, "LLE": 2.0, "gamma_inf": 1.0}  # independent points in a set
# Flags that rest on a prediction (far_from_*) or on a vapor-pressure correlation (endpoint>3%) are
# not here: leaving their points out would favor that prediction or correlation.
_BAD_FLAGS = {
    "same_points_as": "the same points as another set",
    "poor_NRTL_fit": "flagged: NRTL cannot fit it",
    "P_outlier": "flagged: outlier in pressure",
    "scatter>5%": "flagged: scatter over 5 %",
    "at_LLE_boundary": "flagged: at a liquid-liquid boundary",
    "y_disagrees": "flagged: its vapor contradicts its pressures",
    "disagrees_": "flagged: disagrees with other measurements",
    "order_unsure": "flagged: the order of the components is unsure",
    "doubted_by_compiler": "flagged: doubted by its compiler",
    "may_react": "flagged: the components may react",
    "solute_is_solid": "flagged: the solute is solid",
}
_CAS_COLUMNS = ("cas1", "cas2", "cas3")
_UNREFERENCED = ("Korea Thermophysical", "Brouwer", "Lazzaroni", "Moine", "NIST TDE")


class LeftOut(NamedTuple):
    """Points of one set that are not used, and why. ``whole`` if none of the set is used."""

    label: str
    mixture: str
    reason: str
    points: int
    whole: bool


@dataclass(frozen=True)
class Data:
    """The usable sets, with components sorted by CAS string, and an account of the rest.

    ``end_points`` has the pure liquids that were measured with a VLE set and taken out of it.
    Labels are unique, so they can stand for the sets in other files.
    """

    sets: list[MeasuredSet]
    left_out: list[LeftOut]
    end_points: dict[str, MeasuredSet]

    @functools.cached_property
    def binaries(self) -> dict[Pair, list[MeasuredSet]]:
        """The binary sets of each pair that has any."""
        found = defaultdict(list)
        for points in self.sets:
            if len(points.CASs) == 2:
                found[points.CASs[0], points.CASs[1]].append(points)
        return dict(found)

    @functools.cached_property
    def pairs(self) -> list[Pair]:
        """Every pair in a binary or ternary set."""
        return sorted({pair for s in self.sets for pair in itertools.combinations(s.CASs, 2)})

    @functools.cached_property
    def compounds(self) -> list[str]:
        return sorted({CAS for points in self.sets for CAS in points.CASs})


def saved(path: Path, compute: Callable[[], _Result]) -> _Result:
    """What is pickled at ``path``; if nothing is, what ``compute`` gives, which is put there."""
    if path.exists():
        stored: _Result = pickle.loads(path.read_bytes())
        return stored
    result = compute()
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_suffix(".partial")
    partial.write_bytes(pickle.dumps(result))
    partial.replace(path)
    return result


def load(work: Path, folders: Sequence[Path] = FOLDERS) -> Data:
    """The usable sets of the data folders, which are read once and kept in ``work``."""
    return saved(work / "data.pickle", lambda: _read_folders(folders))


def _paths(folders: Sequence[Path]) -> Iterator[Path]:
    for folder in folders:
        paths = sorted(path for name in FILE_NAMES for path in folder.rglob(name))
        if not paths:
            raise InputError(f"{folder} holds none of {', '.join(FILE_NAMES)}")
        yield from paths


def sets_of(mixtures: Collection[frozenset[str]], folders: Sequence[Path]) -> list[MeasuredSet]:
    """All sets of some mixtures, which are given by their CAS numbers; none is screened."""
    return [points for path in _paths(folders) for points in _read(path, [], mixtures)]


def _read_folders(folders: Sequence[Path]) -> Data:
    misprints: list[LeftOut] = []
    data = select([points for path in _paths(folders) for points in _read(path, misprints)])
    data.left_out.extend(misprints)
    return data


def _read(
    path: Path, misprints: list[LeftOut], mixtures: Collection[frozenset[str]] = ()
) -> list[MeasuredSet]:
    """A table's sets, without what the reader refuses: a pressure of 0, a temperature of 4 K."""
    with path.open(encoding="utf-8", newline="") as file:
        given = list(csv.DictReader(file))
    rows = []
    for row in given:
        if mixtures and frozenset(filter(None, map(row.get, _CAS_COLUMNS))) not in mixtures:
            continue
        if float(row["T_K"]) < _MISPRINTED_T:
            mixture = f"{row['name1']} + {row['name2']}"
            misprints.append(LeftOut(row["set_id"], mixture, "a misprinted temperature", 1, False))
        else:
            rows.append(row | {"P_Pa": ""} if float(row.get("P_Pa") or 1.0) == 0.0 else row)
    if rows == given:
        return read_measurements(path)
    if not rows:
        return []
    with tempfile.TemporaryDirectory() as folder:
        with (copy := Path(folder, path.name)).open("w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        return read_measurements(copy)


def select(sets: Iterable[MeasuredSet]) -> Data:
    """Screen the sets. Of two copies of a point, the one that is better traced is kept."""
    data = Data([], [], {})
    earlier: dict[tuple[str, ...], list[MeasuredSet]] = defaultdict(list)
    labels: Counter[str] = Counter()
    for given in best_traced_first(sets):
        points = given.reordered(sorted(given.CASs))
        labels[given.label] += 1
        if labels[given.label] > 1:
            points = replace(points, label=f"{given.label}~{labels[given.label]}")
        reasons = _reasons(points)
        pure = (points.xs == 1.0).any(axis=1) | (points.xs_other == 1.0).any(axis=1)
        pure &= points.kind != "gamma_inf"
        sound = reasons == ""
        alike = earlier[points.kind, *points.CASs]
        reasons[repeats(points, sound & ~pure, alike)] = _BAD_FLAGS["same_points_as"]
        usable = (reasons == "") & ~pure
        for reason, count in Counter(filter(None, reasons[~pure])).items():
            mixture = " + ".join(points.names)
            data.left_out.append(LeftOut(points.label, mixture, reason, count, not usable.any()))
        if usable.any():
            data.sets.append(points.subset(usable))
            alike.append(data.sets[-1])
            if points.kind == "VLE" and (sound & pure).any():
                data.end_points[points.label] = points.subset(sound & pure)
    return data


@functools.cache
def _critical_temperature(CAS: str) -> float:
    """The first tabulated value above the boiling point (one table has kilokelvins), or inf."""
    values = (critical.Tc(CAS, method=method) for method in critical.Tc_methods(CAS))
    return float(next((Tc for Tc in values if Tc > (Tb(CAS) or 0.0)), np.inf))


@functools.cache
def _why_not_covered(CAS: str) -> str:
    found = search_chemical(CAS)
    if set(re.findall(r"[A-Z][a-z]?", found.formula)) - _ELEMENTS:
        return "a component has other elements than C, H, O, N, S and halogens"
    if "." in found.smiles or found.charge or "[N+](C)(C)" in found.smiles:
        return "a component is a salt"
    return "a component is a gas" if _critical_temperature(CAS) < _LOWEST_TC else ""


def flagged(points: MeasuredSet) -> NDArray[np.object_]:
    """For each point, which of its flags leaves it out, or nothing."""
    reasons = {
        flags: next((why for flag, why in _BAD_FLAGS.items() if flag in flags), "")
        for flags in set(points.flags)
    }
    return np.array([reasons[flags] for flags in points.flags], object)


def _reasons(points: MeasuredSet) -> NDArray[np.object_]:
    """For each point, why it is left out, or nothing."""
    reasons = flagged(points)
    reasons[np.isnan(points.xs[:, 0])] = "a dew point without the liquid's composition"
    if points.kind == "LLE" and len(points.CASs) > 2:
        reasons[np.isnan(points.xs_other[:, 0])] = "a ternary's binodal point without a tie line"
    if highest := HIGHEST_P.get(points.kind):
        reasons[highest < points.P] = f"{points.kind} above {highest / 1e6:g} MPa"
    Tc = min(map(_critical_temperature, points.CASs))
    reasons[_HIGHEST_REDUCED_T * Tc < points.T] = "above 0.9 of a critical temperature"
    outside = (T_RANGE[0] > points.T) | (T_RANGE[1] < points.T)
    reasons[outside] = f"outside {T_RANGE[0]:g}-{T_RANGE[1]:g} K"
    if why := next(filter(None, map(_why_not_covered, points.CASs)), ""):
        reasons[:] = why
    return reasons


def repeats(points: MeasuredSet, among: _Mask, earlier: Sequence[MeasuredSet]) -> _Mask:
    """The points that earlier sets hold too, to the rounding of a compilation.

    Good measurements can agree that well here and there, so most of a set must. γ∞ is compiled
    value by value, and is compared so.
    """
    repeated = np.zeros(len(points), bool)
    for other in earlier:
        if from_archive(points) and other.source != points.source:
            continue
        same = np.abs(points.T[:, None] - other.T) < 0.21
        xs = points.xs[:, None]
        slack = np.minimum(6e-4, 0.01 * xs) + 1e-12
        liquids = (other.xs, other.xs_other)
        same &= np.any([(np.abs(xs - x) < slack).all(axis=2) for x in liquids], axis=0)
        if points.kind != "LLE":
            ours, theirs = (s.P if s.kind == "VLE" else s.values for s in (points, other))
            same &= np.abs(ours[:, None] - theirs) <= 0.004 * np.abs(theirs)
        found = same.any(axis=1) & among
        if points.kind == "gamma_inf" or found.sum() > 0.6 * min(among.sum(), len(other)):
            repeated |= found
    return repeated


def from_archive(points: MeasuredSet) -> bool:
    """Whether a set is from the ThermoML Archive rather than from a compilation."""
    return points.source.startswith("doi:")


def _is_unreferenced(points: MeasuredSet) -> bool:
    return points.source.startswith(_UNREFERENCED)


def best_traced_first(sets: Iterable[MeasuredSet]) -> list[MeasuredSet]:
    """The archive's sets, then those that name a paper, then the rest."""
    return sorted(sets, key=lambda s: (not from_archive(s), _is_unreferenced(s)))


def paper_of(points: MeasuredSet) -> str:
    """A set's publication. Sets of one kind and mixture that name none may be one paper."""
    if _is_unreferenced(points):
        return f"unreferenced {points.kind} of {' '.join(points.CASs)}"
    return re.sub(r" \((Danner and Gess, )?via [^)]*\)|; via [^)]*", "", points.source)


def worths(sets: Sequence[MeasuredSet]) -> Floats:
    """How many independent points each set is worth.

    A set's points share errors, so it counts as a few however long it is. The n sets of one
    paper, kind and mixture share errors too, and count as √n. The two ends of γ∞ are two kinds.
    """
    topics = [
        (s.kind, s.CASs, paper_of(s), s.kind == "gamma_inf" and s.xs[0, 0] == 0.0) for s in sets
    ]
    siblings = Counter(topics)
    alone = np.array([min(_WORTH[s.kind], len(s) ** 0.5) for s in sets])
    return np.asarray(alone / np.sqrt([siblings[topic] for topic in topics]))


def thinned(points: MeasuredSet, most: int | None = None) -> MeasuredSet:
    """At most so many points (else ``MOST_POINTS``), spread evenly over the set."""
    count = most or MOST_POINTS[points.kind]
    if len(points) <= count:
        return points
    keys = (
        (points.T, points.xs[:, 0]) if points.kind in ("VLE", "HE") else (points.xs[:, 0], points.T)
    )
    places = ((np.arange(count) + 0.5) * len(points) / count).astype(int)
    return points.subset(np.lexsort(keys)[places])


def fold_of(*names: str, folds: int = FOLDS, seed: int = 0) -> int:
    """The fold of a compound, of a pair in either order, or of a paper.

    It depends on the names and the seed alone, so more data move nothing to another fold.
    """
    digest = hashlib.sha256(" ".join([str(seed), *sorted(names)]).encode()).digest()
    return int.from_bytes(digest[:8]) % folds
