"""Reads a text file's table, or the sheets of a workbook that hold one."""

from pathlib import Path

from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements._grid import Grid
from rtpt_thermo.measurements._sections import excerpt, find_sections
from rtpt_thermo.measurements._set import Measurements, Skipped
from rtpt_thermo.measurements._table import Given, read_sections
from rtpt_thermo.measurements._text import as_text

_SHEET_OPTION = "--sheet (sheet= in Python)"


def read_table(grids: list[Grid], given: Given, sheet: str | int | None) -> Measurements:
    """The sets of each sheet, or of the chosen one. A faulty sheet beside a sound one is listed."""
    chosen = grids if sheet is None or not grids[0].sheet else [_chosen(grids, sheet)]
    found = Measurements(
        skipped=[Skipped(g.where(), "not chosen") for g in grids if g not in chosen]
    )
    tables, faults = [], []
    for grid in chosen:
        remarks: list[Skipped] = []
        try:
            tables.append((grid, find_sections(grid, remarks), remarks))
        except InputError as error:
            faults.append((grid, error))
    several = sum(bool(sections) for _, sections, _ in tables) > 1
    for grid, sections, remarks in tables:
        stem = ":".join(filter(None, [Path(given.title).stem, grid.sheet if several else ""]))
        try:
            sets = read_sections(sections, given, as_text(stem))
        except InputError as error:
            faults.append((grid, error))
            continue
        found += sets
        found.skipped += remarks + sets.skipped
        if not sections:
            found.skipped.append(Skipped(grid.where(), "no header with points below it"))
    if not found:
        raise _refusal(chosen, faults)
    for grid, fault in faults:
        reason = str(fault).removeprefix(grid.where()).lstrip(",: ")
        found.skipped.append(Skipped(grid.where(), f"the whole sheet, for this fault: {reason}"))
    return found


def _chosen(grids: list[Grid], sheet: str | int) -> Grid:
    wanted = str(sheet).strip().casefold()
    by_name = [g for g in grids if isinstance(sheet, str) and g.sheet.strip().casefold() == wanted]
    if matches := by_name or [grid for grid in grids if str(grid.position) == wanted]:
        return matches[0]
    raise InputError(
        f"{grids[0].file} has no sheet {sheet!r} with anything on it; "
        f"give {_SHEET_OPTION} one of {_titles(grids)}"
    )


def _titles(grids: list[Grid]) -> str:
    return ", ".join(repr(grid.sheet) for grid in grids)


def _refusal(grids: list[Grid], faults: list[tuple[Grid, InputError]]) -> InputError:
    if len(faults) > 1:
        # The longest sheet is the likeliest to be meant.
        faults = sorted(faults, key=lambda fault: -len(fault[0].rows))
        others = _titles([grid for grid, _ in faults[1:]])
        return InputError(f"{faults[0][1]}. Also unreadable: {others}; {_SHEET_OPTION} tells why")
    if faults:
        return faults[0][1]
    first = grids[0].rows[0]
    return InputError(
        f"{grids[0].where(first)}: found no header with points below it, from "
        f"{excerpt(grids[0].line(first))} on; head the columns as in "
        "'T (K), P (kPa), x1, y1', or with x1_I, x1_II, HE (J/mol), gamma_inf or XA"
    )
