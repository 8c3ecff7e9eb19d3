"""The measured vapor pressures and densities of pure liquids, as a series for each paper."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo import InputError
from rtpt_thermo.prediction._pure_tables import Series

# Relative, near 1 atm. The pure liquids of a VLE paper were a side issue, and less well purified.
_PRESSURE, _END_POINT, _DENSITY = 0.004, 0.006, 0.001
_HIGHEST_P_OF_A_DENSITY = 3e5
_FILES = ("vle", "lle", "he", "gamma_inf", "gases", "volumes", "vapor_pressure", "pure_density")

_Points = dict[str, dict[tuple[str, float], list[tuple[float, float]]]]


class PureData(NamedTuple):
    """Every CAS number in the data, and the series of those that have any."""

    compounds: list[str]
    pressures: dict[str, list[Series]]
    densities: dict[str, list[Series]]


def read_pure_data(folders: Sequence[Path]) -> PureData:
    """Read the folders. A point that several sets repeat counts once."""
    compounds: set[str] = set()
    pressures: _Points = defaultdict(lambda: defaultdict(list))
    densities: _Points = defaultdict(lambda: defaultdict(list))
    seen = set()
    for kind, row in _rows(folders):
        compounds.update(filter(None, (row.get(f"cas{i}") for i in (1, 2, 3))))
        P = float(row.get("P_Pa") or 0.0)
        CAS: str | None = row["cas1"]
        if kind == "pure_density" and P <= _HIGHEST_P_OF_A_DENSITY:
            points, value, uncertainty = densities, float(row["rho_kg_m3"]), _DENSITY
        elif kind == "vapor_pressure":
            points, value, uncertainty = pressures, P, _PRESSURE
        elif kind == "vle" and "order_unsure" not in row["flag"] and (CAS := _boiling_alone(row)):
            points, value, uncertainty = pressures, P, _END_POINT
        else:
            continue
        paper = row["source"] if row["trace"] == "doi" else row["set_id"].split("#")[0]
        T = float(row["T_K"])
        # Different papers often agree on a density to the last digit, but seldom on a pressure.
        key = (CAS, round(T, 2), value, paper if points is densities else "")
        if CAS and value > 0.0 and key not in seen:
            seen.add(key)
            points[CAS][paper, uncertainty].append((T, value))
    return PureData(sorted(compounds), _series(pressures), _series(densities))


def _rows(folders: Sequence[Path]) -> Iterator[tuple[str, dict[str, str]]]:
    for folder in folders:
        if not any(folder.rglob("vle.csv")):
            raise InputError(f"{folder} holds no vle.csv")
    # Pure pressures come first, so that an end point that repeats one is the copy.
    for kind in sorted(_FILES, key=lambda kind: kind != "vapor_pressure"):
        for path in (path for folder in folders for path in sorted(folder.rglob(f"{kind}.csv"))):
            with path.open(encoding="utf-8", newline="") as file:
                yield from ((kind, row) for row in csv.DictReader(file))


def _boiling_alone(row: dict[str, str]) -> str | None:
    given = [row["x1"], row["x2"]] if row["cas3"] else [row["x1"]]
    if not all(given):
        return None
    xs = [float(x) for x in given]
    xs.append(1.0 - sum(xs))
    return row[f"cas{xs.index(1.0) + 1}"] if 1.0 in xs else None


def _series(points: _Points) -> dict[str, list[Series]]:
    def series(paper: str, uncertainty: float, rows: list[tuple[float, float]]) -> Series:
        Ts, values = np.array(sorted(rows)).T
        return Series(paper, Ts, values, uncertainty)

    return {
        CAS: [series(*key, rows) for key, rows in papers.items()] for CAS, papers in points.items()
    }
