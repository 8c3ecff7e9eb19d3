"""A set of measured points, and what a file yields."""

import dataclasses
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import numbers, one_of
from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import identify

VOLUME_KINDS = ("density", "VE")
KINDS = ("VLE", "LLE", "HE", "gamma_inf", "XA", "absorbance", "partial_P", "henry", *VOLUME_KINDS)
DILUTE_KINDS = ("gamma_inf", "henry")
COMPOSITIONS = ("xs", "ys", "xs_other")
ARRAYS = ("T", "P", *COMPOSITIONS, "values")
ROUNDING = 0.0151  # three fractions printed to two decimals can miss 1 by 0.015
_DENSITIES, _LARGEST_VE = (100.0, 5000.0), 1e-4  # kg/m³ and m³/mol; beyond, the unit is wrong


class PointError(InputError):
    """One point is wrong. A reader turns ``point`` and ``field`` into a row and a column."""

    def __init__(self, point: int, field: str, problem: str) -> None:
        super().__init__(point, field, problem)
        self.point, self.field, self.problem = point, field, problem

    def __str__(self) -> str:
        return f"point {self.point}: {self.problem}"


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MeasuredSet:
    """n points of one kind for one mixture of N components, in SI. NaN means not measured.

    A scalar stands for every point, and a composition may leave out its last fraction, so
    a binary takes a flat list of x1. The arrays are read-only copies.

    Attributes:
        kind: "VLE", "LLE", "HE", "gamma_inf", "XA", "absorbance", "partial_P", "henry", "density"
            or "VE".
        CASs: CAS numbers. Without ``names``, any names or synonyms, which are looked up.
        names: The components' names.
        T: Temperatures in K, (n,).
        P: Pressures in Pa, (n,); only VLE must have them.
        xs: Liquid mole fractions, (n, N). The solute of a "gamma_inf" or "henry" point has
            x = 0. A dew point has none.
        ys: Vapor mole fractions of "VLE", (n, N).
        xs_other: The second liquid of an "LLE" tie line, (n, N); NaN for a single branch.
        values: H^E in J/mol, γ∞, X^A, the integrated absorbance of the free hydroxyl per
            pathlength, the partial pressure in Pa of the component with the lowest critical
            temperature, Henry's constant in Pa (fugacity over mole fraction), the liquid's
            density in kg/m³, or V^E in m³/mol, (n,).
        label: Names the set in tables and plots.
        source: Where the points were published.
        flags: A remark on each point, or "".

    >>> points = MeasuredSet(
    ...     kind="HE", CASs=["ethanol", "hexane"], T=298.15, xs=[0.25, 0.5], values=[1.0, 2.0]
    ... )
    >>> points.CASs, len(points)
    (('64-17-5', '110-54-3'), 2)
    >>> points.reordered(["hexane", "ethanol"]).subset([0]).xs.tolist()
    [[0.75, 0.25]]
    """

    kind: str
    CASs: tuple[str, ...]
    names: tuple[str, ...] = ()
    T: Floats
    P: Floats = np.nan  # type: ignore[assignment]
    xs: Floats = np.nan  # type: ignore[assignment]
    ys: Floats = np.nan  # type: ignore[assignment]
    xs_other: Floats = np.nan  # type: ignore[assignment]
    values: Floats = np.nan  # type: ignore[assignment]
    label: str = ""
    source: str = ""
    flags: tuple[str, ...] = ()

    if TYPE_CHECKING:  # the arguments are looser than the attributes

        def __init__(
            self,
            *,
            kind: str,
            CASs: Sequence[str],
            names: Sequence[str] = (),
            T: ArrayLike,
            P: ArrayLike = ...,
            xs: ArrayLike = ...,
            ys: ArrayLike = ...,
            xs_other: ArrayLike = ...,
            values: ArrayLike = ...,
            label: str = "",
            source: str = "",
            flags: Sequence[str] = (),
        ) -> None: ...

    def __post_init__(self) -> None:
        one_of("kind", self.kind, KINDS)
        CASs, names = _components(self.CASs, self.names)
        arrays = _broadcast({name: getattr(self, name) for name in ARRAYS}, len(CASs))
        n = len(arrays["T"])
        flags = (self.flags,) * n if isinstance(self.flags, str) else tuple(self.flags) or ("",) * n
        if len(flags) != n:
            raise InputError(f"flags has length {len(flags)}, but there are {n} points")
        label = self.label or f"{' + '.join(names)} {self.kind}"
        # Frozen fields can be set only through the instance's dictionary.
        vars(self).update(arrays, CASs=CASs, names=names, flags=flags, label=label)
        _check_points(self)

    def __len__(self) -> int:
        return len(self.T)

    def __repr__(self) -> str:
        mixture = " + ".join(self.names)
        return f"<MeasuredSet {self.label!r}: {len(self)} {self.kind} points of {mixture}>"

    def subset(self, points: ArrayLike | slice) -> "MeasuredSet":
        """The points chosen by a mask, a slice or indices, which may repeat."""
        try:
            chosen = np.atleast_1d(np.arange(len(self))[points])  # type: ignore[index]
        except IndexError as error:
            raise InputError(f"cannot choose these points of {self.label}: {error}") from None
        arrays: dict[str, Any] = {name: getattr(self, name)[chosen] for name in ARRAYS}
        return dataclasses.replace(self, flags=tuple(self.flags[i] for i in chosen), **arrays)

    def reordered(self, components: Sequence[str]) -> "MeasuredSet":
        """The same points with the components, given by name or CAS number, in this order."""
        own = dict(zip(self.names + self.CASs, self.CASs * 2, strict=True))
        CASs = tuple(own.get(ID) or identify(ID).CAS for ID in components)
        if sorted(CASs) != sorted(self.CASs):
            raise InputError(
                f"{self.label} is of {' + '.join(self.names)}, not of {' + '.join(components)}"
            )
        order = [self.CASs.index(CAS) for CAS in CASs]
        arrays: dict[str, Any] = {name: getattr(self, name)[:, order] for name in COMPOSITIONS}
        names = tuple(self.names[i] for i in order)
        return dataclasses.replace(self, CASs=CASs, names=names, **arrays)


class Skipped(NamedTuple):
    """A part of a file that gave no points: a block, a sheet, a column or a row."""

    where: str
    reason: str


class Measurements(list[MeasuredSet]):
    """The sets of one file, as a list. ``skipped`` tells what else the file held."""

    def __init__(self, sets: Iterable[MeasuredSet] = (), skipped: Iterable[Skipped] = ()) -> None:
        super().__init__(sets)
        self.skipped = list(skipped)


def _components(IDs: Sequence[str], names: Sequence[str]) -> tuple[tuple[str, ...], ...]:
    if isinstance(IDs, str) or len(IDs) < 2:
        raise InputError(f"a measured set needs a list of two or more components, not {IDs!r}")
    if not len(names):
        IDs, names, _ = zip(*map(identify, IDs), strict=True)
    if len(names) != len(IDs):
        raise InputError(f"there are {len(IDs)} CAS numbers but {len(names)} names")
    if len(set(IDs)) < len(IDs):
        raise InputError(f"a component is named twice in {' + '.join(names)}")
    return tuple(IDs), tuple(names)


def _broadcast(given: dict[str, ArrayLike], N: int) -> dict[str, Floats]:
    """Read-only copies, with one entry or one row of N fractions for each point."""
    arrays = {name: np.atleast_1d(numbers(name, value)) for name, value in given.items()}
    for name, array in arrays.items():
        if name in COMPOSITIONS:
            arrays[name] = _fraction_rows(name, array, N)
        elif array.ndim != 1:
            raise InputError(f"{name} must be a number or a flat list, not of shape {array.shape}")
    lengths = {name: len(array) for name, array in arrays.items() if len(array) != 1}
    if 0 in lengths.values():
        raise InputError("a measured set needs at least one point")
    if len(set(lengths.values())) > 1:
        raise InputError(f"the arrays differ in length: {lengths}")
    n = max(lengths.values(), default=1)
    for name, array in arrays.items():
        arrays[name] = np.repeat(array, n // len(array), axis=0)
        arrays[name].flags.writeable = False
    return arrays


def _fraction_rows(name: str, given: Floats, N: int) -> Floats:
    if np.isnan(given).all():
        return np.full((len(given), N), np.nan)
    rows = given[:, None] if given.ndim == 1 else given
    if rows.ndim != 2 or rows.shape[1] not in (N - 1, N):
        raise InputError(f"{name} must have shape (n, {N}) or (n, {N - 1}), not {given.shape}")
    _refuse(((rows < 0) | (rows > 1)).any(axis=1), name, "fractions must lie between 0 and 1")
    if rows.shape[1] < N:
        rows = np.column_stack([rows, np.maximum(1.0 - rows.sum(axis=1), 0.0)])
    totals = rows.sum(axis=1, keepdims=True)
    partial = np.isnan(totals[:, 0]) & ~np.isnan(rows).all(axis=1)
    _refuse(partial, name, "the composition is incomplete")
    _refuse(np.abs(totals[:, 0] - 1.0) > ROUNDING, name, "the fractions do not sum to 1")
    # Rows that are right already stay as they are, so that copying a set changes no digit.
    return np.where(np.abs(totals - 1.0) > 1e-14, rows / totals, rows)


def _check_points(points: MeasuredSet) -> None:
    T, P, values, kind = points.T, points.P, points.values, points.kind
    no_x, no_y, no_other = (np.isnan(getattr(points, name)[:, 0]) for name in COMPOSITIONS)
    _refuse(np.isnan(T), "T", "the temperature is missing")
    _refuse((T <= 0) | np.isinf(T), "T", "the temperature must be finite and above 0 K")
    _refuse((P <= 0) | np.isinf(P), "P", "the pressure must be positive and finite")
    if kind == "VLE":
        _refuse(np.isnan(P), "P", "the pressure is missing")
        _refuse(no_x & no_y, "xs", "the composition is missing")
    else:
        _refuse(no_x, "xs", "the liquid composition is missing")
        _refuse(~no_y, "ys", f"{kind} points have no vapor")
    if kind != "LLE":
        _refuse(~no_other, "xs_other", f"{kind} points have no second liquid")
    if kind in ("VLE", "LLE"):
        _refuse(~np.isnan(values), "values", f"{kind} points take no values")
    else:
        _refuse(~np.isfinite(values), "values", f"the {kind} value is missing or not finite")
    if kind == "gamma_inf":
        _refuse(values <= 0, "values", "an activity coefficient must be positive")
    if kind in ("partial_P", "henry"):
        _refuse(values <= 0, "values", f"the {kind} value must be positive")
    if kind == "density":
        problem = "a liquid's density lies from {:g} to {:g} kg/m³".format(*_DENSITIES)
        _refuse(np.clip(values, *_DENSITIES) != values, "values", problem)
    if kind == "VE":
        _refuse(np.abs(values) > _LARGEST_VE, "values", f"no V^E exceeds {_LARGEST_VE:g} m³/mol")
    if kind in DILUTE_KINDS:
        _refuse((points.xs == 0).sum(axis=1) != 1, "xs", "the solute alone must have x = 0")
    if kind in ("XA", "absorbance"):  # noise can carry a measured X^A above 1
        _refuse(values < 0, "values", f"the {kind} value must not be negative")


def _refuse(wrong: Any, field: str, problem: str) -> None:
    if wrong.any():
        raise PointError(int(np.argmax(wrong)), field, problem)
