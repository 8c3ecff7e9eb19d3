"""A quantity that a table gives in two ways must be the same in both."""

import dataclasses
import re
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements._columns import read_column, to_si
from rtpt_thermo.measurements._compositions import completed, molar_masses, reweighted
from rtpt_thermo.measurements._mixture import place_of
from rtpt_thermo.measurements._sections import Section

_Mask = NDArray[np.bool_]

_FRACTION_SLACK = 0.02
_RELATIVE_SLACK = {"T": 0.001}  # 273 for 273.15
_OTHER_SLACK = 0.02


class Repeats:
    """The columns that were set aside because another gives the same quantity."""

    def __init__(self, section: Section, used: dict[int, Floats]) -> None:
        headings = [section.repeats.get(k, h) for k, h in enumerate(section.headings)]
        self.section = dataclasses.replace(section, headings=headings)
        self.used, self.values = used, {}
        for column, heading in section.repeats.items():
            try:
                self.values[column] = read_column(self.section, column, heading)
            except InputError:  # it is listed as not used, and claims nothing that we could check
                continue

    def check(self, points: Integers, CASs: list[str], fractions: Callable[..., Floats]) -> None:
        """Refuse a contradiction. ``fractions`` gives the mole fractions of used columns."""
        headings = self.section.headings
        for column in self.values:
            heading = headings[column]
            quantity = heading.role, heading.phase
            alike = [k for k, h in enumerate(headings) if (h.role, h.phase) == quantity]
            twins, group = ([k for k in alike if k in among] for among in (self.used, self.values))
            if heading.role not in ("x", "y"):
                twins = [k for k in twins if headings[k].place == heading.place]
                wrong = self._differ(column, twins[0])[points] if len(twins) == 1 else None
            elif twins:
                group = [k for k in group if headings[k].by_mass == heading.by_mass]
                wrong = self._fractions_differ(group, points, CASs, fractions(twins, points, CASs))
            else:
                wrong = None
            if wrong is not None and wrong.any():
                raise self._contradiction(column, twins[0], points[np.argmax(wrong)])

    def _differ(self, column: int, twin: int) -> _Mask:
        used = self.used[twin]
        slack = _RELATIVE_SLACK.get(self.section.headings[column].role, _OTHER_SLACK) * np.abs(used)
        slack += self._last_digit(column, used) + self._last_digit(twin, used)
        wrong: _Mask = np.abs(self.values[column] - used) > slack
        return wrong

    def _last_digit(self, column: int, values: Floats) -> Floats:
        """In SI, one unit in the last place that each cell of a column prints."""
        heading = self.section.headings[column]
        decimals = (re.search(r"[.,](\d*)|$", row.cell(column)) for row in self.section.rows)
        steps = np.array([10.0 ** -len(found[1] or "") if found else 1.0 for found in decimals])
        factor = to_si(self.section, column, heading)[0] if heading.unit else 1.0
        size = np.abs(values) if heading.logarithmic else factor
        return np.asarray(steps * heading.scale * size)

    def _fractions_differ(
        self, columns: list[int], points: Integers, CASs: list[str], xs: Floats
    ) -> _Mask:
        stated = np.full_like(xs, np.nan)
        for column in columns:
            stated[:, place_of(self.section, column, CASs)] = self.values[column][points]
        if not self.section.headings[columns[0]].by_mass:
            gaps = np.abs(stated - xs)
        else:
            # Converting magnifies rounding in one direction, so the nearer of the two counts.
            masses, stated = molar_masses(CASs), completed(stated)
            is_whole = ~np.isnan(stated).any(axis=1, keepdims=True)
            by_mole = np.where(is_whole, np.abs(reweighted(stated, 1 / masses) - xs), np.inf)
            gaps = np.minimum(np.abs(stated - reweighted(xs, masses)), by_mole)
            gaps[np.isnan(xs).any(axis=1)] = np.nan
        return np.asarray((gaps > _FRACTION_SLACK).any(axis=1))

    def _contradiction(self, column: int, twin: int, point: int) -> InputError:
        row = self.section.rows[point]
        heading, other = self.section.headings[column], self.section.headings[twin]
        remedy = "correct or remove one of them"
        if heading.role == "x" and not heading.phase:
            remedy = (
                "if it is a second liquid, head the two as in x1_I and x1_II (by mass, w1_II); "
                f"if it is the feed, head it '{heading.text} feed'; or check the components' order"
            )
        return InputError(
            f"{self.section.grid.where(row, column)}: {heading.text} = {row.cell(column)} "
            f"contradicts {other.text} = {row.cell(twin)}; {remedy}"
        )
