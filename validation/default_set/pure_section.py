"""The pure liquids' part of docs/accuracy.md: ``python -m validation.default_set.pure_section``."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path

import numpy as np

from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._records import Component
from rtpt_thermo.prediction._pure_fugacity import PureFugacity
from rtpt_thermo.prediction._pure_tables import Tables
from validation.default_set.data import FOLDERS
from validation.default_set.pure_liquids import pure_liquids
from validation.default_set.pure_report import (
    Errors,
    caloric,
    pure_figures,
)

_ACIDS = ("64-18-6", "64-19-7", "79-09-4", "107-92-6")  # C1 to C4


def _fitted_row(label: str, errors: Errors) -> str:
    count, verdict = len(errors.outside), ""
    if label.startswith("Cp"):
        verdict = "; **missed**" if count else "; met"
    beyond = f"{count} beyond {errors.bound:g} %{verdict}"
    return f"| {label} | {errors.liquids} | {errors.median:.2f} | {beyond} |"


def _named(errors: Errors) -> str:
    ranked = sorted(errors.outside.items(), key=lambda item: abs(item[1]))
    return "; ".join(f"{name} {error:+.0f} %" for name, error in ranked) or "none"


def _acid_rows(records: Mapping[str, Component]) -> Iterator[str]:
    for CAS in _ACIDS:
        record = records[CAS]
        assert record.virial and record.volume and record.vapor_pressure  # noqa: PT018
        fugacity = PureFugacity(record.virial, record.volume, record.dimer)
        for series in Tables(CAS, 0.0).heats_of_vaporization():
            T = float(series.Ts[0])
            dZ = fugacity.at(np.array([T]), curve_array(record.vapor_pressure))[1][0, 0]
            heats = f"{1e-3 * caloric(record, T)[1]:.2f} | {1e-3 * series.values[0]:.2f}"
            yield f"| {record.name} | {T:.1f} | {heats} | {dZ:.2f} |"


def pure_section(
    work: Path, executor: Executor | None = None, folders: Sequence[Path] = FOLDERS
) -> str:
    """Markdown, from its heading on."""
    figures = pure_figures(work, executor, folders)
    fitted = figures.fitted
    lines = [
        "## Pure liquids",
        "",
        f"The set holds {figures.liquids} liquids, by [this method](pure-liquids.md).",
        "",
        "Vapor pressures from 1 kPa to 1 MPa, on papers **left out** in three folds. An error is a "
        "paper's mean absolute error. The ratio to `thermo`'s default curve is a geometric mean in "
        "which each liquid counts once. The tables, which both use, may have seen the papers.",
        "",
        "| liquids | papers | median error, % | `thermo`'s, % | ratio |",
        "| --- | --- | --- | --- | --- |",
        *(
            f"| {label} | {row.papers} | {row.median:.2f} | {row.median_of_thermo:.2f} "
            f"| {row.ratio:.2f} |"
            for label, row in figures.left_out.items()
        ),
        "",
        "Against the tables in `chemicals` that the curves were **fitted** to. The reference for "
        "Cp is the first table that reaches the temperature, even if the fit rejected it.",
        "",
        "| | liquids | median error, % | |",
        "| --- | --- | --- | --- |",
        *(_fitted_row(label, errors) for label, errors in fitted.items()),
        "",
        f"Beyond the bound at 298 K: {_named(fitted['Cp at 298 K'])}. Of default-1's liquids at "
        f"the boiling point: {_named(fitted['Cp at the boiling point, liquids of default-1'])}.",
        "",
        "The acids' dimer constants were fitted to these heats of vaporization.",
        "",
        "| acid | T/K | ΔHvap, kJ/mol | CRC Handbook | Z of the vapor less the liquid's |",
        "| --- | --- | --- | --- | --- |",
        *_acid_rows(pure_liquids(work, executor, folders).components),
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    print(pure_section(Path(sys.argv[1] if len(sys.argv) > 1 else "build/default_set")))
