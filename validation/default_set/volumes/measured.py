"""The measured excess volumes, and the densities of pure liquids under pressure."""

import itertools
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from rtpt_thermo import InputError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.regression._redlich_kister import terms
from validation.default_set.data import Pair

QUATERNARY = Path(__file__).parents[2] / "data" / "quaternary_volumes.csv"
QUATERNARY_CASS = {
    "x_water": "7732-18-5",
    "x_methanol": "67-56-1",
    "x_ethanol": "64-17-5",
    "x_2propanol": "67-63-0",
}
_BINARY_TABLE = 3
_LEAST_SPAN = 4e6  # Pa, of an isotherm


class Volumes(NamedTuple):
    """One set of V^E in cm³/mol, with its components sorted by CAS string."""

    CASs: tuple[str, ...]
    paper: str
    Ts: Floats
    xs: Floats
    VEs: Floats

    def designs(self) -> dict[Pair, Floats]:
        """The ``terms`` of each of its pairs."""
        return {
            (self.CASs[i], self.CASs[j]): terms(self.Ts, self.xs[:, i], self.xs[:, j])
            for i, j in itertools.combinations(range(len(self.CASs)), 2)
        }

    def error(self, coefficients: Mapping[Pair, Floats]) -> float:
        """The mean absolute error of these coefficients."""
        model = sum(design @ coefficients[pair] for pair, design in self.designs().items())
        return float(np.abs(model - self.VEs).mean())


class Isotherm(NamedTuple):
    """One paper's densities of a pure liquid, kg/m³, at nearly one temperature."""

    CAS: str
    paper: str
    Ts: Floats
    Ps: Floats
    densities: Floats


def _table(folders: Sequence[Path], name: str) -> Any:
    paths = [path for folder in folders for path in sorted(folder.rglob(name))]
    if not paths:
        raise InputError(f"none of {', '.join(map(str, folders))} holds {name}")
    return pd.concat([pd.read_csv(path, low_memory=False) for path in paths], ignore_index=True)


def _sorted(CASs: Sequence[str], paper: str, Ts: Floats, xs: Floats, VEs: Floats) -> Volumes:
    return Volumes(tuple(sorted(CASs)), paper, Ts, xs[:, np.argsort(CASs)], VEs)


def read_volumes(folders: Sequence[Path]) -> list[Volumes]:
    """The sets of the folders, and the binaries (only) of the paper on the quaternary."""
    table = _table(folders, "volumes.csv").fillna({"cas3": ""})
    numbers = table[["T_K", "VE_cm3_mol", "x1", "x2"]].to_numpy()
    sets = []
    for key, rows in table.groupby(["set_id", "source", "cas1", "cas2", "cas3"]).indices.items():
        CASs = list(filter(None, key[2:]))
        xs = numbers[rows, 2 : 1 + len(CASs)]
        xs = np.column_stack([xs, np.maximum(1.0 - xs.sum(axis=1), 0.0)])
        sets.append(_sorted(CASs, key[1], numbers[rows, 0], xs, numbers[rows, 1]))
    return sets + quaternary_sets(_BINARY_TABLE)


def quaternary_sets(table: int) -> list[Volumes]:
    """A table of Guevara-Carrion, Fingerhut and Vrabec, as a set for each mixture."""
    rows = pd.read_csv(QUATERNARY).query(f"table == {table}")
    xs, CASs = rows[list(QUATERNARY_CASS)].to_numpy(), np.array(list(QUATERNARY_CASS.values()))
    sets = []
    for present in np.unique(xs > 0.0, axis=0):
        own = ((xs > 0.0) == present).all(axis=1)
        Ts, VEs = rows[["T_K", "VE_cm3_mol"]].to_numpy()[own].T
        fractions = xs[own][:, present] / xs[own].sum(axis=1, keepdims=True)
        sets.append(_sorted(CASs[present].tolist(), rows["source"].iloc[0], Ts, fractions, VEs))
    return sets


def read_isotherms(folders: Sequence[Path]) -> list[Isotherm]:
    """The isotherms that are long enough to tell a compressibility."""
    table = _table(folders, "pure_density.csv")
    numbers = table[["T_K", "P_Pa", "rho_kg_m3"]].to_numpy()
    found = []
    for (CAS, paper), rows in table.groupby(["cas1", "source"]).indices.items():
        own = numbers[rows][np.argsort(numbers[rows, 0], kind="stable")]
        for points in np.split(own, np.flatnonzero(np.diff(own[:, 0]) > 0.3) + 1):
            Ts, Ps, densities = points.T
            if np.ptp(Ps) >= _LEAST_SPAN and np.ptp(Ts) < 1.0:
                found.append(Isotherm(CAS, paper, Ts, Ps, densities))
    return found
