"""The predictor of a V^E that nobody measured: a Gaussian process over pairs of liquids.

Each liquid is a point in a space in which ``likeness`` is the inner product. A pair's V^E is a
quadratic form in the difference of its two points, so a liquid mixes ideally with itself, and
its skew is bilinear in their difference and their sum.
"""

import functools
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE, Compound, curve_array
from rtpt_thermo.parameters._layout import VOLUME_T, VOLUME_TERMS
from rtpt_thermo.parameters._records import Component, Compressibility, ExcessVolume
from rtpt_thermo.prediction._compressibility import (
    compressibility_through,
    correlates,
    covered_temperatures,
)

FILE_NAME = "volume_model.json"
# What is predicted of a pair: the row (a or b) and the order of each coefficient in ``shapes``.
ROWS, ORDERS = np.array([0, 0, 0, 1, 1]), np.array([0, 1, 2, 0, 1])
GRID = np.linspace(0.05, 0.95, 19)

_LENGTH, _OWN = 12.0, 0.003  # the reach of the likeness, and the share that no two liquids have
_SIZE_POWER, _SKEW_POWER = 0.75, 0.5
_PREDICTED_TERMS = 4
_T_RANGE = (273.0, 353.0)  # K; that of nearly all the measurements
_SOURCE = "Predicted from the excess volumes of measured pairs"
_NO_STRUCTURE = ExcessVolume.model_construct(
    a_cm3_mol=(),
    origin="estimated",
    sources=("none",),
    note="A component has no SMILES, so the volumes are taken to add.",
    T_range_K=ANY_TEMPERATURE,
)


def features_of(CAS: str | None, liquid: Component | Compound) -> Floats:
    """ln V first; then the pure liquid's properties and its structure, each of about unit size."""
    from rdkit import Chem
    from rdkit.Chem.rdMolDescriptors import CalcExactMolWt

    from rtpt_thermo.prediction._descriptors import describe

    assert liquid.volume and liquid.virial and liquid.smiles  # noqa: PT018
    described = describe(CAS, liquid.smiles, liquid).features
    V, slope, _ = liquid_volume(curve_array(liquid.volume), VOLUME_T)
    own = [
        math.log(V / 100.0),
        math.log(V / 100.0) / 0.5,
        math.log(liquid.virial.Tc_K / 600.0) / 0.15,
        math.log(liquid.virial.Pc_Pa / 3.5e6) / 0.4,
        (min(max(slope / V, 2e-4), 2e-3) - 1e-3) / 2.2e-4,
        math.log(CalcExactMolWt(Chem.MolFromSmiles(liquid.smiles)) / V) / 0.22,
    ]
    return np.round([*own, *described], 2)


def likeness(some: Floats, others: Floats) -> Floats:
    """Matérn's 3/2 kernel between rows of features."""
    squares = (some**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2.0 * some @ others.T
    reach = np.sqrt(3.0 * np.maximum(squares, 0.0)) / _LENGTH
    return np.asarray((1.0 + reach) * np.exp(-reach) + _OWN * (squares < 1e-6))


def covariances(alike: Floats, pairs: Integers, others: Integers) -> tuple[Floats, Floats]:
    """The kernels of even and of odd coefficients. ``pairs`` index the rows of the likeness, and
    ``others`` its columns."""
    first, second = alike[pairs[:, 0]], alike[pairs[:, 1]]
    apart, together = first - second, first + second
    difference = apart[:, others[:, 0]] - apart[:, others[:, 1]]
    return difference**2, difference * (together[:, others[:, 0]] + together[:, others[:, 1]]) / 16


def shapes(features: Floats, pairs: Integers) -> Floats:
    """(pairs, ``GRID``, 3): curves of V^E in fractions that count a large molecule for more."""
    ln_Vs = features[pairs, 0]
    ratios = np.exp(_SKEW_POWER * (ln_Vs[:, :1] - ln_Vs[:, 1:]))
    totals = GRID * ratios + 1.0 - GRID
    shares = GRID * ratios / totals
    scales = np.exp(_SIZE_POWER * ln_Vs.mean(axis=1, keepdims=True)) * totals / np.sqrt(ratios)
    bells = scales * shares * (1.0 - shares)
    return np.asarray(bells[..., None] * (2.0 * shares - 1.0)[..., None] ** np.arange(3))


def series_on_grid(terms: int = VOLUME_TERMS) -> Floats:
    """(``GRID``, terms): the curve of each Redlich-Kister coefficient."""
    powers = np.vander(2.0 * GRID - 1.0, terms, increasing=True)
    return np.asarray((GRID * (1.0 - GRID))[:, None] * powers)


def features_text(features: Floats) -> str:
    """Features as they are stored: short, and parsed only when needed."""
    return " ".join(f"{value + 0.0:g}" for value in features.tolist())


@dataclass(frozen=True, eq=False)
class VolumeModel:
    """The trained predictors of V^E and of the compressibility.

    Attributes:
        features: The ``features_text`` of the library's liquids, which so need no RDKit.
        liquids: The CAS numbers of the liquids with a measured V^E.
        pairs: The measured pairs, as places among those, (n, 2).
        weights: The process's weight on each of them, (n, 5).
        spreads: A standard error over the ``doubts``, if both liquids are measured and if not.
        correlation: The factors of ``correlates`` in ln κ.
        left_out_errors: The median errors of V^E in those two cases, and that of κ.
    """

    features: Mapping[str, str]
    liquids: Sequence[str]
    pairs: Integers
    weights: Floats
    spreads: Floats
    correlation: Floats
    left_out_errors: Floats

    @classmethod
    def read(cls, folder: Path) -> Self:
        """The model of a library."""
        stored = json.loads((folder / FILE_NAME).read_text(encoding="utf-8"))
        features, liquids = stored.pop("features"), stored.pop("liquids")
        return cls(features, liquids, **{key: np.array(values) for key, values in stored.items()})

    def text(self) -> str:
        """The content of its file."""
        parts = {key: getattr(self, key) for key in self.__dataclass_fields__}
        text = json.dumps(parts, separators=(",", ":"), default=np.ndarray.tolist)
        return text.replace('","', '",\n"').replace("],", "],\n") + "\n"

    def stored_features(self, CASs: Sequence[str]) -> Floats:
        """The features of some of the library's liquids, one a row."""
        return np.loadtxt([self.features[CAS] for CAS in CASs], ndmin=2)

    @functools.cached_property
    def _measured(self) -> Floats:
        return self.stored_features(self.liquids)

    def coefficients(self, features: Floats, pairs: Integers) -> Floats:
        """The a_k and b_k of pairs of rows of ``features``, (n, 2, 6)."""
        kernels = covariances(likeness(features, self._measured), pairs, self.pairs)
        learned = np.zeros((len(pairs), 2, 3))
        for row, order, weights in zip(ROWS, ORDERS, self.weights.T, strict=True):
            learned[:, row, order] = kernels[order % 2] @ weights
        curves = learned @ shapes(features, pairs).swapaxes(1, 2)
        found = np.zeros((len(pairs), 2, VOLUME_TERMS))
        found[..., :_PREDICTED_TERMS] = curves @ np.linalg.pinv(series_on_grid(_PREDICTED_TERMS)).T
        return found

    @staticmethod
    def doubts(features: Floats, pairs: Integers, coefficients: Floats) -> Floats:
        """What the error at x = 0.5 grows with: how unlike the liquids are, and V^E itself."""
        unlike = 1.0 + _OWN - likeness(features, features)[pairs[:, 0], pairs[:, 1]]
        return np.asarray(np.sqrt(np.abs(unlike)) + np.abs(coefficients[:, 0, 0]) / 8.0)

    def excess_volumes(self, pairs: Sequence[tuple[Compound, Compound]]) -> list[ExcessVolume]:
        """An estimated record for each pair of liquids."""
        rows = {
            liquid.CAS: self.stored_features([liquid.CAS])[0]
            if liquid.CAS in self.features
            else features_of(liquid.CAS, liquid)
            for liquid in {liquid.CAS: liquid for pair in pairs for liquid in pair}.values()
            if liquid.smiles or liquid.CAS in self.features
        }
        keys = [(first.CAS, second.CAS) for first, second in pairs]
        described = [key for key in keys if rows.keys() >= set(key)]
        records = dict(zip(described, self._records(rows, described), strict=True))
        return [records.get(key, _NO_STRUCTURE) for key in keys]

    def _records(self, rows: dict[str, Floats], keys: list[tuple[str, str]]) -> list[ExcessVolume]:
        if not keys:
            return []
        places = {CAS: k for k, CAS in enumerate(rows)}
        features = np.array(list(rows.values()))
        pairs = np.array([[places[CAS] for CAS in key] for key in keys])
        found = self.coefficients(features, pairs)
        measured = set(self.liquids)
        cases = [int(not measured.issuperset(key)) for key in keys]
        errors = self.spreads[cases] * self.doubts(features, pairs, found)
        return [
            ExcessVolume(
                a_cm3_mol=tuple(np.round(a, 3).tolist()),
                b_cm3_mol_K=tuple(np.round(b, 5).tolist()),
                standard_error_cm3_mol=float(f"{error:.2g}"),
                left_out_errors={"VE_cm3_mol": float(self.left_out_errors[case])},
                origin="estimated",
                sources=(_SOURCE,),
                T_range_K=_T_RANGE,
            )
            for (a, b), error, case in zip(
                found[..., :_PREDICTED_TERMS], errors, cases, strict=True
            )
        ]

    def compressibility(self, liquid: Component | Compound) -> Compressibility:
        """An estimated record."""
        Ts = covered_temperatures(liquid)
        return compressibility_through(
            Ts,
            correlates(liquid, Ts) @ self.correlation,
            origin="estimated",
            sources=("Corresponding states",),
            left_out_errors={"compressibility_percent": float(self.left_out_errors[2])},
        )
