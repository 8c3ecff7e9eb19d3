"""Units that the caller gives to columns whose headings state none."""

import dataclasses
import re
from collections.abc import Mapping

from rtpt_thermo._errors import InputError
from rtpt_thermo._units import conversion, find_conversion
from rtpt_thermo.measurements._headings import BARE_DEGREES, DIMENSIONS, Heading, parse_heading
from rtpt_thermo.measurements._sections import FRACTION_UNIT, Section
from rtpt_thermo.measurements._set import Skipped

_BY_MOLE = re.compile(r"(?<![a-z])mol", re.IGNORECASE)


def checked_units(units: Mapping[str, str] | None) -> dict[str, str]:
    """The units by column, each known to suit its column."""
    if units is None:
        return {}
    if not isinstance(units, Mapping) or not all(
        isinstance(s, str) for s in (*units, *units.values())
    ):
        raise InputError(f"units must be a mapping such as {{'T': 'C'}}, not {units!r}")
    for column, unit in units.items():
        role = parse_heading(column).role
        if role in DIMENSIONS:
            conversion(DIMENSIONS[role], unit)
        elif role not in ("x", "y"):
            raise InputError(
                f"{column!r} is no column that takes a unit; use T, P, HE, rho, VE, x or y"
            )
        elif not FRACTION_UNIT.fullmatch(unit):
            raise InputError(
                f"{unit!r} is no unit of composition; use %, mol%, wt%, mol/mol or kg/kg"
            )
    return dict(units)


def with_given_units(section: Section, units: dict[str, str], skipped: list[Skipped]) -> Section:
    """The section with ``units`` in its headings. A heading's own unit holds, with a remark."""
    headings = list(section.headings)
    for column, heading in enumerate(section.headings):
        if not (unit := _unit_for(heading, units)):
            continue
        if (amended := _amended(heading, unit)) is None:
            where = section.grid.where(section.header, column)
            skipped.append(Skipped(where, f"the unit {unit}, as {heading.text!r} states another"))
        headings[column] = amended or heading
    return dataclasses.replace(section, headings=headings)


def _unit_for(heading: Heading, units: dict[str, str]) -> str:
    """The unit given for this very column, or else for its quantity."""
    general = ""
    for column, unit in units.items():
        key = parse_heading(column)
        if key.role != heading.role:
            continue
        if key.place is None and not (key.name or key.phase):
            general = unit if heading.by_mass or not key.by_mass else general
        elif (key.place or 0, key.name, key.phase, key.by_mass) == (
            (heading.place or 0, heading.name, heading.phase, heading.by_mass)
        ):
            return unit
    return general


def _amended(heading: Heading, unit: str) -> Heading | None:
    """The heading with this unit, or None if it states another."""
    if heading.role in DIMENSIONS:
        own, given = (find_conversion(DIMENSIONS[heading.role], u) for u in (heading.unit, unit))
        is_open = heading.unit in ("", *BARE_DEGREES)
        return heading._replace(unit=unit) if is_open or own == given else None
    meant = parse_heading(f"x ({unit})")
    other_basis = (
        _BY_MOLE.search(heading.text)
        if meant.by_mass
        else heading.by_mass and _BY_MOLE.search(unit)
    )
    is_fraction = re.search("frac|mol/mol|g/k?g", heading.text, re.IGNORECASE)
    if other_basis or (heading.scale != meant.scale and (heading.scale != 1.0 or is_fraction)):
        return None
    return heading._replace(scale=meant.scale, by_mass=heading.by_mass or meant.by_mass)
