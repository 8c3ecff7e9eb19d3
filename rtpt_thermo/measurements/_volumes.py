"""What is special in densities and V^E: they often stand beside the measurement that matters."""

import collections
import dataclasses
import itertools

import numpy as np
from numpy.typing import NDArray
from scipy.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements._headings import MEASURED_ROLES, Heading
from rtpt_thermo.measurements._sections import Section, is_blank
from rtpt_thermo.measurements._set import VOLUME_KINDS, MeasuredSet, Skipped

_SAME_T, _SAME_P = 0.1, 1e5  # K and Pa; either changes a density by about 0.01 %
_BOILING = (
    "the volumes: each row has a T, P and x of its own, as bubble points do; if these are none, "
    "add a column 'kind' that says density or VE"
)


def without_idle_volumes(section: Section, has_P: bool, skipped: list[Skipped]) -> Section:
    """Sets aside the volumes in a table of phase equilibria, and those that lack a unit but stand
    beside another measurement. ``has_P`` tells whether the caller gives a pressure."""
    headings = section.headings
    if not any(heading.role in VOLUME_KINDS for heading in headings):
        return section
    filled = [
        heading
        for k, heading in enumerate(headings)
        if heading.role and any(not is_blank(row.cell(k)) for row in section.rows)
    ]
    roles = {heading.role for heading in filled}
    kept = [heading for heading in filled if heading.role in VOLUME_KINDS]
    with_unit = [heading for heading in kept if heading.unit]
    others = roles.intersection(MEASURED_ROLES) - {"x", "HE", *VOLUME_KINDS}
    has_P = has_P or "P" in roles or bool(section.context.P)
    if roles & {"kind", "HE"}:
        kept = with_unit
    elif others or any(heading.phase for heading in filled):
        kept = []
    elif not any(heading.condition for heading in kept) and _is_a_phase_boundary(section, has_P):
        skipped += [Skipped(section.grid.where(section.header), _BOILING)] * bool(with_unit)
        kept = []
    else:
        kept = with_unit or kept
    used = [Heading(h.text) if h.role in VOLUME_KINDS and h not in kept else h for h in headings]
    return dataclasses.replace(section, headings=used)


def _is_a_phase_boundary(section: Section, has_P: bool) -> bool:
    """On one, any two of T, P and x fix the third; a table of volumes varies them freely."""
    if section.context.liquid_split or not has_P:
        return bool(section.context.liquid_split)
    columns = [[k for k, h in enumerate(section.headings) if h.role == role] for role in "TPx"]
    states = {tuple(tuple(map(row.cell, own)) for own in columns) for row in section.rows}
    free = set()
    for i, j in itertools.combinations(range(3), 2):
        counts = collections.Counter((state[i], state[j]) for state in states)
        free |= {state for state in states if counts[state[i], state[j]] > 1}
    return 2 * len(free) <= len(states)


def alike_states(Ts: Floats, Ps: Floats, others: MeasuredSet) -> NDArray[np.bool_]:
    """(n, m): which points have the same T and P, for all that a density can tell."""
    Ps, other_Ps = (np.nan_to_num(each, nan=atm) for each in (Ps, others.P))
    is_near = np.abs(Ts[:, None] - others.T) <= _SAME_T
    return np.asarray(is_near & (np.abs(Ps[:, None] - other_Ps) <= _SAME_P))


def with_pure_liquids(mixtures: MeasuredSet, i: int, points: Floats) -> MeasuredSet:
    """Densities, with those ``points`` (T, P, ρ) of pure component i that are at their states."""
    alike = alike_states(points[:, 0], points[:, 1], mixtures)
    is_lacking = ~alike[:, mixtures.xs[:, i] == 1.0].any(axis=1)
    Ts, Ps, values = points[is_lacking & alike.any(axis=1)].T
    pure = np.tile(np.eye(len(mixtures.CASs))[i], (len(Ts), 1))
    return dataclasses.replace(
        mixtures,
        T=np.append(mixtures.T, Ts),
        P=np.append(mixtures.P, Ps),
        xs=np.vstack([mixtures.xs, pure]),
        values=np.append(mixtures.values, values),
        flags=(*mixtures.flags, *[""] * len(Ts)),
    )
