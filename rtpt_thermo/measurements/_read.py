"""Reading a file of measurements, whatever its format."""

import collections
import dataclasses
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError
from rtpt_thermo._files import PathLike
from rtpt_thermo._identity import Identity, identify
from rtpt_thermo.measurements._content import decode, read_content
from rtpt_thermo.measurements._given_units import checked_units
from rtpt_thermo.measurements._grid import grids_of, is_workbook
from rtpt_thermo.measurements._set import Measurements, Skipped
from rtpt_thermo.measurements._sheets import read_table
from rtpt_thermo.measurements._table import Given
from rtpt_thermo.measurements._thermoml import read_thermoml


def read_measurements(
    path: PathLike,
    *,
    components: Sequence[str] | None = None,
    T: float | None = None,
    P: float | None = None,
    units: Mapping[str, str] | None = None,
    sheet: str | int | None = None,
) -> Measurements:
    """The measured sets in a table (CSV, TSV, aligned text, xlsx) or a ThermoML file.

    Args:
        path: The file, of at most 32 MiB. Its content tells the format, not its name.
        components: The mixture of a table that names none, component 1 first. Where the file
            names its mixtures, only this one is kept, and put in this order.
        T: The temperature in K of a table that gives none.
        P: The pressure in Pa of a table that gives none.
        units: The units of columns that state none, as in ``{"T": "C", "x": "mol%"}``. A key
            is "T", "P", "HE", "rho", "VE", "x" or "y", or one column's heading.
        sheet: The one sheet of a workbook to read, by name or by number from 1.

    Returns:
        A list of ``MeasuredSet`` in SI. Its attribute ``skipped`` lists each block, sheet,
        column and row that was not used, and why. The list is empty for a ThermoML file
        that holds nothing of use.

    Raises:
        InputError: The file is broken or ambiguous; the message gives the place and a remedy.
    """
    return read_titled(path, Path(path).name, components, T, P, units, sheet)


def read_titled(
    path: PathLike,
    title: str,
    components: Sequence[str] | None,
    T: float | None,
    P: float | None,
    units: Mapping[str, str] | None,
    sheet: str | int | None,
) -> Measurements:
    """As ``read_measurements``, with ``title`` for a label and a source that the file lacks."""
    given = Given(
        _identities(components),
        None if T is None else positive("T", T),
        None if P is None else positive("P", P),
        checked_units(units),
        title,
    )
    content, name = read_content(path), str(path)
    text = "" if is_workbook(content) else decode(content, name).lstrip()
    if re.match(r'<|\{\s*["}]', text):
        found = read_thermoml(text, name)
    else:
        found = read_table(grids_of(content, name), given, sheet)
    if sheet is not None and not is_workbook(content):
        found.skipped.append(Skipped(name, f"the choice of sheet {sheet!r}: this is no workbook"))
    if given.components:
        found = _of_mixture(found, given.components, name)
    _number_repeated_labels(found)
    found.skipped = list(dict.fromkeys(found.skipped))
    return found


def _identities(components: Sequence[str] | None) -> list[Identity]:
    if components is None or len(components) == 0:
        return []
    if isinstance(components, str) or len(components) < 2:
        raise InputError(f"components must be a list of two or more, not {components!r}")
    identities = [identify(ID) for ID in components]
    if len(set(identities)) < len(identities):
        raise InputError(f"a component is named twice in {' + '.join(components)}")
    return identities


def _of_mixture(found: Measurements, components: list[Identity], name: str) -> Measurements:
    CASs = [component.CAS for component in components]
    kept = Measurements(skipped=found.skipped)
    for measured in found:
        if set(measured.CASs) == set(CASs):
            kept.append(measured.reordered(CASs))
        else:
            reason = f"another mixture, {' + '.join(measured.names)}"
            kept.skipped.append(Skipped(f"{name}, set {measured.label}", reason))
    if found and not kept:
        held = list(dict.fromkeys(" + ".join(measured.names) for measured in found))
        raise InputError(
            f"{name} holds {', '.join(held[:5])}{' and more' if held[5:] else ''}, but not "
            f"{' + '.join(c.name for c in components)}; change or leave out --components"
        )
    return kept


def _number_repeated_labels(found: Measurements) -> None:
    counts = collections.Counter(measured.label for measured in found)
    numbers: collections.Counter[str] = collections.Counter()
    for k, measured in enumerate(found):
        if counts[measured.label] > 1:
            numbers[measured.label] += 1
            label = f"{measured.label}#{numbers[measured.label]}"
            found[k] = dataclasses.replace(measured, label=label)
