"""Writes the set: its header, its library of records, and what its predictor reads."""

import math
import shutil
from collections import Counter
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._files import write_atomically
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._document import write_document
from rtpt_thermo.parameters._error_modes import recorded
from rtpt_thermo.parameters._library import library_text
from rtpt_thermo.parameters._records import (
    FIRST_EDITION,
    FORMAT_VERSION,
    NEWEST_EDITION,
    Component,
    Pair,
    ParameterSet,
    pair_key,
    reversed_key,
)
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.prediction._pair_model import predicted_record
from rtpt_thermo.regression._deviations import span_of
from validation.default_set import data, inputs
from validation.default_set.binaries import binary_of
from validation.default_set.error_modes import shipped_covariances
from validation.default_set.left_out import SPLITS, Errors, binary_errors, fitted_errors
from validation.default_set.ternaries import final_fits
from validation.default_set.volumes.stage import volume_files

_DESCRIPTION = (
    "Any neutral liquid of C, H, O, N, S and halogens, and dissolved gases. Written by "
    "python -m validation.default_set; never edit it by hand."
)
_MARGIN = 25.0  # K
_KIND_NAMES = {"VLE": "VLE", "LLE": "LLE", "HE": "H^E", "gamma_inf": "γ∞"}
_POOR = {
    "bubble_pressure_percent": 10.0,
    "HE_J_mol": 300.0,
    "LLE_mole_fraction": 0.1,
    "ln_gamma_inf": 0.7,
}
_PREDICTOR_FILES = ("network.json", "association.json", "gases.json")


def _mean_errors(sets: Sequence[MeasuredSet], errors: Errors) -> dict[Any, float]:
    """Over points, to three digits."""
    sums, counts = Counter[str](), Counter[str]()
    for points in sets:
        for name, error in errors.get(points.label, {}).items():
            if name != SPLITS and math.isfinite(error):
                sums[name] += error * len(points)  # type: ignore[assignment]
                counts[name] += len(points)
    return {name: float(f"{sums[name] / counts[name]:.3g}") for name in sums}


def _range(pair: data.Pair, Ts: np.ndarray) -> tuple[float, float]:
    """Around the data, and no narrower than the first edition's."""
    low, high = math.floor(Ts.min() - _MARGIN), math.ceil(Ts.max() + _MARGIN)
    earlier = load_set(FIRST_EDITION).pair(*pair)
    ends = (low, high, *(earlier.T_range_K if earlier else ()))
    return float(min(ends)), float(max(ends))


def _note(sets: Sequence[MeasuredSet], Ts: np.ndarray) -> str:
    counts = Counter[str]()
    for points in sets:
        counts[("ternary " if len(points.CASs) > 2 else "") + _KIND_NAMES[points.kind]] += len(
            points
        )
    listed = ", ".join(f"{count} {kind}" for kind, count in counts.items())
    note = f"Fitted to points at {span_of(np.round(Ts))}: {listed}."
    kinds = {points.kind for points in sets}
    if kinds == {"HE"}:
        return f"{note} G^E is predicted."
    if kinds == {"gamma_inf"}:
        return f"{note} Other compositions are predicted."
    return note


def _fitted_record(
    pair: data.Pair,
    values: Mapping[str, Any],
    covariance: Floats,
    sets: Sequence[MeasuredSet],
    errors: tuple[Errors, Errors],
) -> Pair:
    Ts = np.concatenate([points.T for points in sets])
    fitted, left_out = (_mean_errors(sets, each) for each in errors)
    poor = any(fitted.get(name, 0.0) > limit for name, limit in _POOR.items())
    return Pair(
        **values,
        sources=tuple(dict.fromkeys(points.source for points in sets)),
        note=_note(sets, Ts),
        doubt="The data disagree, or the model cannot follow them; see its errors." * poor,
        T_range_K=_range(pair, Ts),
        fitted_errors=fitted,
        left_out_errors=left_out,
        error_modes=recorded(covariance),
    )


def liquid_pairs(work: Path, executor: Executor | None = None) -> dict[str, Pair]:
    """The record of each pair that was fitted, or that is known to mix."""
    by_label = {points.label: points for points in inputs.measurements(work).sets}
    errors = fitted_errors(work, executor), binary_errors(work, executor)["paper"]
    records, covariances = {}, shipped_covariances(work, executor)
    for pair, fit in sorted(final_fits(work).items()):
        values = binary_of(work, pair).model.values(fit.unknowns)
        if sets := [by_label[label] for label in fit.sets]:
            records[pair_key(*pair)] = _fitted_record(pair, values, covariances[pair], sets, errors)
        else:
            records[pair_key(*pair)] = predicted_record(values, inputs.unseen_curves(work, pair))
    return records


def replaced(pairs: Mapping[str, Pair], others: Mapping[str, Pair]) -> dict[str, Pair]:
    """``pairs`` with ``others`` added, in place of any record of the same two compounds."""
    return {key: pair for key, pair in pairs.items() if reversed_key(key) not in others} | {
        **others
    }


def liquids(work: Path) -> dict[str, Component]:
    """The record of each liquid, with its association."""
    CASs = list(inputs.pure_liquids(work))
    return inputs.with_association(work, inputs.strengths(work), CASs).components


def write_set(
    work: Path, database: Path, components: Mapping[str, Component], pairs: Mapping[str, Pair]
) -> None:
    """Write the newest edition into a folder like ``parameter_db``."""
    folder = database / NEWEST_EDITION
    folder.mkdir(exist_ok=True)
    texts = {"components.json": library_text(components), "pairs.json": library_text(pairs)}
    for name, text in (texts | volume_files(work)).items():
        write_atomically(folder / name, text, overwrite=True)
    for name in _PREDICTOR_FILES:
        shutil.copyfile(work / name, folder / name)
    header = ParameterSet(
        format_version=FORMAT_VERSION,
        base=None,
        description=_DESCRIPTION,
        library=NEWEST_EDITION,
        contact_value="constant",
        combinatorial_exponent=inputs.EXPONENT,
    )
    write_document(header, database / f"{NEWEST_EDITION}.json", overwrite=True)
