"""Measured sets from the sections of a table."""

import collections
import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import Identity
from rtpt_thermo.measurements._columns import panels, read_columns
from rtpt_thermo.measurements._compositions import completed, molar_masses, reweighted
from rtpt_thermo.measurements._gases import NOT_THE_GAS, by_pressure, gas_places, most_volatile
from rtpt_thermo.measurements._given_units import with_given_units
from rtpt_thermo.measurements._headings import DIMENSIONS, NUMERIC_ROLES, VALUE_ROLES
from rtpt_thermo.measurements._mixture import components_of, naming_columns, place_of
from rtpt_thermo.measurements._notes import states_liquid_split
from rtpt_thermo.measurements._repeats import Repeats
from rtpt_thermo.measurements._sections import Section
from rtpt_thermo.measurements._series import split_series
from rtpt_thermo.measurements._set import (
    DILUTE_KINDS,
    KINDS,
    MeasuredSet,
    Measurements,
    PointError,
    Skipped,
)
from rtpt_thermo.measurements._text import as_text
from rtpt_thermo.measurements._volumes import without_idle_volumes

_KIND_WORDS = {kind.lower(): kind for kind in KINDS} | dict.fromkeys(
    ("tie_line", "one_branch", "cloud_point", "binodal_point"), "LLE"
)
_PLAUSIBLE_T = (100.0, 1500.0)  # K; beyond these, the unit is taken to be wrong


class Given(NamedTuple):
    """What the caller says, for files that do not."""

    components: list[Identity]
    T: float | None
    P: float | None
    units: dict[str, str]
    title: str  # labels the sets, and is their source, unless the file gives these


def read_sections(sections: list[Section], given: Given, stem: str) -> Measurements:
    """The sets in a text file or a sheet. ``stem`` labels those that have no label."""
    found = Measurements()
    for section in sections:
        section = with_given_units(section, given.units, found.skipped)
        section = without_idle_volumes(section, given.P is not None, found.skipped)
        for panel in panels(section, found.skipped):
            found += _Table(panel, given, found.skipped).sets(stem)
    return found


class _Table:
    """One section whose quantities each have one column."""

    def __init__(self, section: Section, given: Given, skipped: list[Skipped]) -> None:
        self.section, self.given, self.skipped = section, given, skipped
        self.grid, self.headings = section.grid, section.headings
        self.columns = read_columns(section)
        self.by_role = collections.defaultdict(list)
        for column, heading in enumerate(self.headings):
            self.by_role[heading.role].append(column)
        self.repeats = Repeats(section, self.columns)
        self.unmarked, self.liquids = self._liquid_columns()
        self.T, self.P = self._condition("T", given.T), self._condition("P", given.P)

    def sets(self, stem: str) -> Iterator[MeasuredSet]:
        naming = naming_columns(self.section)
        mixtures: dict[tuple[str, ...], tuple[str, ...]] = {}
        texts = [self._texts(role) for role in ("label", "source")]
        kinds = [_KIND_WORDS.get(word.lower(), "") for word in self._texts("kind")]
        groups = collections.defaultdict(list)
        for i, row in enumerate(self.section.rows):
            names = tuple(map(row.cell, naming))
            if names not in mixtures:  # two spellings of a name are one mixture
                mixtures[names] = tuple(component.CAS for component in self._components(i))
            groups[texts[0][i], texts[1][i], kinds[i], mixtures[names]].append(i)
        flags = self._texts("flag")
        for (label, source, stated_kind, _), members in groups.items():
            components = self._components(members[0])
            CASs, names = [c.CAS for c in components], tuple(c.name for c in components)
            if len(set(CASs)) < len(CASs):
                where = self.grid.where(self.section.rows[members[0]])
                raise InputError(f"{where}: a component is named twice in {' + '.join(names)}")
            source = source or as_text(self.section.context.source) or as_text(self.given.title)
            self.repeats.check(np.array(members), CASs, self._fractions)
            for kind, column, points in self._kinds(np.array(members), stated_kind, CASs):
                points, xs = self._boiling(points, CASs) if kind == "VLE" else (points, {})
                try:
                    measured = MeasuredSet(
                        kind=kind,
                        CASs=CASs,
                        names=names,
                        label=label or (names[0] if naming and kind == "XA" else stem or kind),
                        source=source,
                        flags=[flags[i] for i in points],
                        **self._arrays(kind, column, points, CASs) | xs,
                    )
                except PointError as error:
                    raise self._located(error, points, column) from None
                if not stated_kind:
                    self._check_varies(measured)
                for part in by_pressure(measured, self._states_partial_pressure()):
                    yield from [part] if label else split_series(part)

    def _states_partial_pressure(self) -> bool:
        is_stated = any(stated.partial for stated in self.section.context.P)
        return is_stated and not (self.by_role["P"] or self.by_role["y"])

    def _components(self, point: int) -> list[Identity]:
        return components_of(self.section, point, self.given.components)

    def _check_varies(self, measured: MeasuredSet) -> None:
        """Many compositions at one T and P, with no vapor, belong to a column we did not know."""
        is_fixed = np.ptp(measured.T) == np.ptp(measured.P) == 0 < np.ptp(measured.xs[:, 0])
        if measured.kind == "VLE" and is_fixed and not self.by_role["y"]:
            raise InputError(
                f"{self.grid.where(self.section.header)}: only the composition varies; head the "
                "measured column as in P (kPa), y1, x1_II, HE (J/mol), rho (kg/m3), gamma_inf or XA"
            )

    def _texts(self, role: str) -> list[str]:
        if not self.by_role[role]:
            return [""] * len(self.section.rows)
        cells = [row.cell(self.by_role[role][0]) for row in self.section.rows]
        clean = {cell: as_text(cell) for cell in set(cells)}
        return [clean[cell] for cell in cells]

    def _condition(self, role: str, given: float | None) -> Floats:
        """T or P of each row: from its column, else from a note, else from the caller."""
        if self.by_role[role]:
            values = self.columns[self.by_role[role][0]]
            if given is None:
                return values
            if not np.isnan(values).all():
                if not np.allclose(values, given, rtol=1e-4):
                    where = self.grid.where(self.section.header, self.by_role[role][0])
                    self.skipped.append(Skipped(where, f"this column overrules the given {role}"))
                return values
        return np.full(len(self.section.rows), self._constant(role, given))

    def _constant(self, role: str, given: float | None) -> float:
        stated = getattr(self.section.context, role)
        stated = [s for s in stated if s.keyed] or stated
        remedy = f"state one value with its unit above each run of points, or give --{role}"
        if not stated:
            return math.nan if given is None else given
        if given is not None:
            if any(s.problem or math.isclose(s.value, given, rel_tol=1e-3) for s in stated):
                return given
            raise InputError(
                f"{stated[0].where}: the file states {role} = {stated[0].value:g} in SI, "
                f"but {given:g} was given; leave out --{role}, or correct the file"
            )
        for other in stated:
            if other.problem or not math.isclose(other.value, stated[0].value, rel_tol=1e-3):
                problem = other.problem or f"more than one {DIMENSIONS[role]} is stated"
                raise InputError(f"{other.where}: {problem}; {remedy}")
        return float(stated[0].value)

    def _filled(self, columns: list[int], points: Integers) -> Any:
        filled = np.zeros(len(points), dtype=bool)
        for column in columns:
            filled |= ~np.isnan(self.columns[column][points])
        return filled

    def _kinds(
        self, points: Integers, stated: str, CASs: list[str]
    ) -> list[tuple[str, int | None, Integers]]:
        """Each kind among the points, with its column of values. No point is left without one."""
        kinds: list[tuple[str, int | None, Any]] = [
            (role, column, self._filled([column], points))
            for role in VALUE_ROLES
            for column in self.by_role[role]
        ]
        if marked := [column for column in self.by_role["x"] if self.headings[column].phase]:
            is_split = self._filled(marked, points)
            if all(self.liquids) and not stated:  # beside a vapor, a lone liquid has not split
                first, second = (self._filled(liquid, points) for liquid in self.liquids)
                is_split &= (first & second) | ~self._filled(self.by_role["y"], points)
            kinds.append(("LLE", None, is_split))
        if stated:
            kinds = [entry for entry in kinds if entry[0] == stated]
        elif kinds and self.by_role["y"]:
            kinds.insert(0, ("VLE", None, self._filled(self.by_role["y"], points)))
        if not kinds:
            kinds = [
                (stated or self._equilibrium_kind(CASs), None, np.zeros(len(points), dtype=bool))
            ]
        kinds[0][2][~np.any([mask for _, _, mask in kinds], axis=0)] = True
        return [(kind, column, points[mask]) for kind, column, mask in kinds if mask.any()]

    def _liquid_columns(self) -> tuple[list[int], list[list[int]]]:
        """The columns of x that name no phase, and those of each of two liquids."""
        liquids = collections.defaultdict(list)
        for k in self.by_role["x"]:
            liquids[self.headings[k].phase].append(k)
        unmarked = liquids.pop("", [])
        phases = [liquids[phase] for phase in sorted(liquids)]
        if len(phases) > 2:
            where = self.grid.where(self.section.header)
            raise InputError(f"{where}: more than two liquids; mark them as in x1_I and x1_II")
        return unmarked, phases if len(phases) == 2 else [unmarked, phases[0] if phases else []]

    def _boiling(self, points: Integers, CASs: list[str]) -> tuple[Integers, dict[str, Floats]]:
        """The VLE points and their liquids. A row of two liquids is the bubble point of each."""
        first, second = (self._filled(liquid, points) for liquid in self.liquids)
        parts = [
            (self.unmarked, ~first & ~second),
            *zip(self.liquids, (first, second), strict=True),
        ]
        rows = np.concatenate([points[mask] for _, mask in parts])
        xs = np.vstack([self._fractions(columns, points[mask], CASs) for columns, mask in parts])
        order = np.argsort(rows, kind="stable")
        return rows[order], {"xs": xs[order]}

    def _equilibrium_kind(self, CASs: list[str]) -> str:
        by_headings = states_liquid_split([self.headings[k].text for k in self.by_role["T"]])
        split = self.section.context.liquid_split if by_headings is None else by_headings
        # A title's "solubility" means two liquids, unless it is that of a gas.
        return "LLE" if split and not self.by_role["y"] and not gas_places(CASs) else "VLE"

    def _arrays(
        self, kind: str, column: int | None, points: Integers, CASs: list[str]
    ) -> dict[str, Any]:
        T = self.T[points]
        odd = (_PLAUSIBLE_T[0] > T) | (_PLAUSIBLE_T[1] < T)
        if odd.any():
            raise PointError(int(odd.argmax()), "T", f"{T[odd][0]:g} K is not plausible")
        arrays = {"T": T, "P": self.P[points]}
        if kind == "LLE":
            first, second = (self._fractions(liquid, points, CASs) for liquid in self.liquids)
            lone = np.isnan(first).all(axis=1, keepdims=True)
            return arrays | {
                "xs": np.where(lone, second, first),
                "xs_other": np.where(lone, np.nan, second),
            }
        arrays["xs"] = self._fractions(self.unmarked, points, CASs)
        if kind == "VLE":
            arrays["ys"] = self._fractions(self.by_role["y"], points, CASs)
        if column is not None:
            arrays["values"] = self.columns[column][points]
            heading, xs = self.headings[column], arrays["xs"]
            is_named = heading.place is not None or bool(heading.name)
            if kind in DILUTE_KINDS and len(CASs) == 2:
                gases = gas_places(CASs) if kind == "henry" and not is_named else []
                solute = gases[0] if gases else place_of(self.section, column, CASs)
                xs[np.isnan(xs[:, 0]) | is_named] = 1.0 - np.eye(2)[solute]
            is_partial = kind == "partial_P" and is_named
            if is_partial and place_of(self.section, column, CASs) != most_volatile(CASs):
                raise InputError(f"{self.grid.where(self.section.header, column)}: {NOT_THE_GAS}")
        return arrays

    def _fractions(self, columns: list[int], points: Integers, CASs: list[str]) -> Floats:
        fractions = np.full((len(points), len(CASs)), np.nan)
        bases = set()
        for column in columns:
            values = self.columns[column][points]
            if not np.isnan(values).all():
                fractions[:, place_of(self.section, column, CASs)] = values
                bases.add(self.headings[column].by_mass)
        if len(bases) > 1:
            where = self.grid.where(self.section.header, columns[0])
            raise InputError(
                f"{where}: one phase has both mass and mole fractions; use one basis, "
                "or mark two liquids as in x1_I and x1_II"
            )
        fractions = completed(fractions) if bases else fractions
        return reweighted(fractions, 1 / molar_masses(CASs)) if True in bases else fractions

    def _located(self, error: PointError, points: Integers, column: int | None) -> InputError:
        role = {"xs": "x", "xs_other": "x", "ys": "y"}.get(error.field, error.field)
        columns = self.by_role[role] if role in NUMERIC_ROLES else [column]
        row = self.section.rows[points[error.point]]
        if not columns and role in ("T", "P"):
            example = {"T": "298.15 K", "P": "101.3 kPa"}[role]
            hint = ", or head the column x1_I if these are LLE" if role == "P" else ""
            return InputError(
                f"{self.grid.where(row)}: {error.problem}; add a column, a line such as "
                f"'{role} = {example}', or --{role} {example.replace(' ', '')}{hint}"
            )
        column = columns[-1 if error.field == "xs_other" else 0] if columns else None
        remedy = "correct it or its heading, or start the row with # to leave it out"
        return InputError(f"{self.grid.where(row, column)}: {error.problem}; {remedy}")
