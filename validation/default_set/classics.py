"""The classic mixtures, against measurements that are read in place in the data folders.

Most are in compilations that may not be copied. The set was fitted to all of them.
"""

import math
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

import rtpt_thermo as rt
from rtpt_thermo import diagrams
from rtpt_thermo._identity import identify
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import Parameters
from validation.default_set.data import FOLDERS, paper_of, select, sets_of
from validation.default_set.singular_points import Azeotrope, azeotrope_of
from validation.scoring.check import Row
from validation.scoring.errors import point_errors
from validation.scoring.models import rtpt_model
from validation.scoring.splits import binodal, critical_solution_temperature

ATM, ROOM = 101325.0, 298.15
_Names = tuple[str, ...]
_AZEOTROPES = (
    ("acetone", "chloroform"),
    ("methanol", "chloroform"),
    *((other, "water") for other in ("acetonitrile", "tetrahydrofuran", "pyridine", "formic acid")),
)
_EXTRACTANTS = ("ethyl acetate", "butyl acetate", "diisopropyl ether", "methyl tert-butyl ether")
_WITH_WATER = ("ethanol", "acetone", "acetic acid", "ethyl acetate", "2-butanone", "triethylamine")
MIXTURES = (
    *_AZEOTROPES,
    *((other, "water") for other in _WITH_WATER),
    *(("water", "acetic acid", solvent) for solvent in _EXTRACTANTS),
)
_NEAR_ATM = 0.02


class _Checks:
    def __init__(self, parameters: Parameters, folders: Sequence[Path]) -> None:
        self.parameters = parameters
        self.raw = sets_of([frozenset(self._CASs(names)) for names in MIXTURES], folders)
        self.sound = select(self.raw).sets

    @staticmethod
    def _CASs(names: _Names) -> list[str]:
        return [identify(name).CAS for name in names]

    def sets(self, names: _Names, kind: str, *, screened: bool = True) -> list[MeasuredSet]:
        CASs, every = self._CASs(names), self.sound if screened else self.raw
        return [s.reordered(CASs) for s in every if (s.kind, set(s.CASs)) == (kind, set(CASs))]

    def azeotropes(self, names: _Names, P: float) -> Sequence[diagrams.Azeotrope]:
        return diagrams.azeotropes(rt.flasher(names, parameters=self.parameters), P=P)

    def errors(self, sets: Sequence[MeasuredSet], name: str) -> np.ndarray:
        mixture = Mixture(sets[0].CASs, self.parameters)
        found = (point_errors(rtpt_model(mixture), points, mixture).get(name) for points in sets)
        return np.concatenate([np.abs(each).ravel() for each in found if each is not None])

    def azeotrope_rows(self, names: _Names, measured: Sequence[Azeotrope]) -> Iterator[Row]:
        """Each set is met at its own pressure, and the median of the differences counts."""
        misses = []
        for each in measured:
            found = self.azeotropes(names, each.P)
            only = (found[0].ys[0] - each.x, found[0].T - each.T) if len(found) == 1 else None
            misses.append(only or (math.inf, math.inf))
        x, T, P = np.median([each[:3] for each in measured], axis=0)
        title = f"{' + '.join(names)} azeotrope at {P / 1e3:.0f} kPa"
        dx, dT = np.abs(np.median(misses, axis=0))
        papers = "; ".join(sorted({each.paper for each in measured}))
        yield Row(f"{title}: x", dx, 0.03, f"measured {x:.3f}, {papers}")
        yield Row(f"{title}: T, K", dT, 1.0, f"measured {T:.2f}")

    def binary_azeotropes(self) -> Iterator[Row]:
        for names in _AZEOTROPES:
            every = list(filter(None, map(azeotrope_of, self.sets(names, "VLE"))))
            offsets = [abs(math.log(each.P / ATM)) for each in every]
            reach = max(min(offsets), _NEAR_ATM)  # pyridine + water was measured only below 1 atm
            near = [each for each, offset in zip(every, offsets, strict=True) if offset <= reach]
            yield from self.azeotrope_rows(names, near)
        for names in (("acetone", "water"), ("acetic acid", "water")):
            yield Row(
                f"{' + '.join(names)}: azeotropes at 1 atm", len(self.azeotropes(names, ATM)), 0
            )

    def ethyl_acetate(self) -> Iterator[Row]:
        """The one set is flagged only because its compositions are those of both liquids."""
        names = ("ethyl acetate", "water")
        (points,) = self.sets(names, "VLE", screened=False)
        k = int(points.T.argmin())
        measured = Azeotrope(points.ys[k, 0], points.T[k], points.P[k], paper_of(points))
        yield from self.azeotrope_rows(names, [measured])
        found = self.azeotropes(("water", "ethanol", "ethyl acetate"), ATM)
        coldest = min(found, key=lambda each: each.T)
        error = abs(coldest.T - measured.T) if min(coldest.ys) > 0.0 else math.inf
        beside = f"the coldest of all, at y = {np.round(coldest.ys, 3).tolist()}; not measured here"
        yield Row(
            "water + ethanol + ethyl acetate azeotrope: K from that of the binary",
            error,
            1.0,
            beside,
        )

    def splits(self) -> Iterator[Row]:
        for names in (("2-butanone", "water"), ("ethyl acetate", "water")):
            sets = self.sets(names, "LLE")
            liquids = [xs[abs(s.T - ROOM) < 1.0, 0] for s in sets for xs in (s.xs, s.xs_other)]
            x1s = np.concatenate(liquids)
            measured = np.array([np.median(x1s[x1s < 0.3]), np.median(x1s[x1s > 0.3])])
            found = binodal(rtpt_model(Mixture(names, self.parameters)), np.array([ROOM]))[0]
            beside = (
                f"measured {measured[0]:.3f} and {measured[1]:.3f}, medians of {len(sets)} sets"
            )
            check = f"{' + '.join(names)}: both liquids at 298 K"
            yield Row(check, np.abs(found - measured).max(), 0.03, beside)

        names = ("triethylamine", "water")
        curves = [points for points in self.sets(names, "LLE") if len(points) >= 8]
        measured_T = float(np.median([points.T.min() for points in curves]))
        T = critical_solution_temperature(rtpt_model(Mixture(names, self.parameters)), 260.0, 330.0)
        beside = f"{T:.1f}; measured {measured_T:.1f}, {'; '.join(sorted(map(paper_of, curves)))}"
        yield Row("triethylamine + water: lower critical T, K", abs(T - measured_T), 5.0, beside)

    def acetic_acid(self) -> Iterator[Row]:
        sets = self.sets(("acetic acid", "water"), "VLE")
        sets = [s for s in sets if (abs(s.P / ATM - 1.0) < _NEAR_ATM).all() and s.ys.max() > 0.0]
        error, papers = (
            self.errors(sets, "vapor_mole_fraction").mean(),
            sorted(set(map(paper_of, sets))),
        )
        yield Row("acetic acid + water: y at 1 atm", error, 0.015, "; ".join(papers))
        for solvent in _EXTRACTANTS:
            sets = self.sets(("water", "acetic acid", solvent), "LLE")
            error, papers = (
                self.errors(sets, "LLE_mole_fraction").mean(),
                sorted(set(map(paper_of, sets))),
            )
            yield Row(f"water + acetic acid + {solvent}: tie lines", error, 0.03, "; ".join(papers))

    def ethanol_and_water(self) -> Iterator[Row]:
        names = ("ethanol", "water")
        with_y = [s for s in self.sets(names, "VLE") if np.isfinite(s.ys).all()]
        measured = list(filter(None, map(azeotrope_of, with_y)))
        for low, high in ((10, 40), (40, 90), (90, 110), (110, 400), (400, 1500)):
            among = [each for each in measured if low <= each.P / 1e3 < high]
            found = [self.azeotropes(names, each.P) for each in among]
            misses = [(f[0].ys[0] if f else 1.0) - m.x for f, m in zip(found, among, strict=True)]
            beside = "; ".join(f"{m.x:.3f} at {m.P / 1e3:.0f} kPa, {m.paper}" for m in among)
            check = f"ethanol + water azeotrope at {low}-{high} kPa: x"
            yield Row(check, abs(float(np.median(misses))), 0.02, f"measured {beside}")
        for points in self.sets(names, "HE"):
            if len(points) > 1:
                state = f"{points.T[0]:.0f} K, {points.P[0] / 1e6:.2g} MPa"
                check = f"ethanol + water: worst H^E at {state}, J/mol"
                limit = 60.0 if abs(points.T[0] - ROOM) < 1.0 else math.inf
                yield Row(check, self.errors([points], "HE_J_mol").max(), limit, points.source)


def rows(parameters: Parameters = "default", folders: Sequence[Path] = FOLDERS) -> list[Row]:
    """Each error beside its target."""
    checks = _Checks(parameters, folders)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rt.OutOfRangeWarning)  # the search reaches the pure ends
        parts = (checks.binary_azeotropes, checks.ethyl_acetate, checks.splits, checks.acetic_acid)
        return [row for part in (*parts, checks.ethanol_and_water) for row in part()]
