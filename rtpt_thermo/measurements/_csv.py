"""Measured points as one CSV table in SI, which reads back to the same points."""

import math
from collections.abc import Iterator, Sequence

from rtpt_thermo._text import csv_text
from rtpt_thermo.measurements._set import MeasuredSet

_VALUE_HEADINGS = {
    "HE": "HE_J_mol",
    "gamma_inf": "gamma_inf",
    "XA": "X_free",
    "absorbance": "absorbance",
    "partial_P": "partial_P_Pa",
    "henry": "henry_Pa",
    "density": "rho_kg_m3",
    "VE": "VE_m3_mol",
}


def format_csv(sets: Sequence[MeasuredSet]) -> str:
    """One row for each point, in SI and mole fractions, with the columns that the kinds need."""
    kinds = {measured.kind for measured in sets}
    numbers = range(1, max((len(measured.CASs) for measured in sets), default=2) + 1)
    phases = ["x{}"] * bool(kinds - {"LLE"}) + ["y{}"] * ("VLE" in kinds)
    phases += ["x{}_I", "x{}_II"] * ("LLE" in kinds)
    headings = [
        *("set_id", "kind"),
        *(pattern.format(i) for pattern in ("cas{}", "name{}") for i in numbers),
        *("T_K", "P_Pa"),
        *(pattern.format(i) for pattern in phases for i in numbers),
        *(heading for kind, heading in _VALUE_HEADINGS.items() if kind in kinds),
        *("flag", "source"),
    ]
    rows = (list(map(row.get, headings)) for measured in sets for row in _rows(measured))
    return csv_text([headings, *rows])


def _rows(measured: MeasuredSet) -> Iterator[dict[str, str]]:
    texts = {"set_id": measured.label, "kind": measured.kind, "source": measured.source}
    columns = {"T_K": measured.T, "P_Pa": measured.P}
    if measured.kind in _VALUE_HEADINGS:
        columns[_VALUE_HEADINGS[measured.kind]] = measured.values
    liquid = "x{}_I" if measured.kind == "LLE" else "x{}"
    phases = {liquid: measured.xs, "x{}_II": measured.xs_other, "y{}": measured.ys}
    for i, (CAS, name) in enumerate(zip(measured.CASs, measured.names, strict=True)):
        texts |= {f"cas{i + 1}": CAS, f"name{i + 1}": name}
        columns |= {pattern.format(i + 1): rows[:, i] for pattern, rows in phases.items()}
    for k, flag in enumerate(measured.flags):
        cells = {name: f"{v[k]:.12g}" for name, v in columns.items() if not math.isnan(v[k])}
        yield texts | cells | {"flag": flag}
