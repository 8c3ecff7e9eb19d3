"""A user's file moved onto another base, with its pairs refitted to say what they said."""

import dataclasses
import os
from collections.abc import Iterator
from typing import Any

import numpy as np

from rtpt_thermo._errors import InputError, ParameterError
from rtpt_thermo._files import PathLike
from rtpt_thermo.equilibrium._binodal import binary_gaps
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._estimates import complete_component
from rtpt_thermo.parameters._library import pair_of
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Component, Fitted, Pair, ParameterSet
from rtpt_thermo.parameters._sets import Parameters, load_set, set_names
from rtpt_thermo.phases._system import System
from rtpt_thermo.phases._virial import VAPOR
from rtpt_thermo.regression._fit import fit_parameters
from rtpt_thermo.regression._overlay import amended, over, shipped_base, whole_of
from rtpt_thermo.regression._results import Fit
from rtpt_thermo.regression._tasks import Progress

_X1S = np.array([0.02, 0.06, 0.12, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.88, 0.94, 0.98])
_TEMPERATURES = 4
_COLDEST, _HIGHEST_REDUCED_T = 250.0, 0.8
_IN_ACTIVITY = ("association", "volume", "pc_saft", "esd")
_SETTINGS = ("contact_value", "combinatorial_exponent")


def rebase_parameters(
    path: PathLike, *, parameters: Parameters = "default", progress: Progress | None = None
) -> Fit:
    """Move the file at ``path`` onto the base ``parameters``.

    Its own component records and excess volumes are kept, and copies of its old base's are dropped.
    Each of its own pairs is refitted to the old model's phase equilibria and H^E over the pair's
    range, so the errors in ``reports`` are against that model, not against measurements.
    """
    root_name = shipped_base(over(path))
    if root_name is None or path in set_names():
        raise InputError(f"{os.fspath(path)} is no file that lies over a shipped set")
    old, root, base = load_set(path), load_set(root_name), over(parameters)
    moved = _with_own_components(old, root, base)
    own = {key: pair for key, pair in old.pairs.items() if _is_own(key, old, root)}
    new = whole_of(moved)
    same = {key: pair for key, pair in own.items() if _same_liquids(key.split(), old, new)}
    changed = [key for key in own if key not in same]
    volumes = {k: v for k, v in old.excess_volumes.items() if v != root.excess_volumes.get(k)}
    moved = amended(moved, pairs=same, excess_volumes=volumes)
    moved = moved.model_copy(update={"description": old.description})
    remarks = [f"{len(same)} of the file's {len(own)} own pairs needed no refit"]
    if (old.families, old.family_pairs) != (root.families, root.family_pairs):
        remarks.append("the file's rules for families cannot be refitted, and are left out")
    if not changed:
        nothing: dict[str, Any] = dict.fromkeys(("reports", "skipped", "associations", "pairs"), ())
        return Fit(parameters=moved, remarks=tuple(remarks), vapor=VAPOR, **nothing)

    fit = fit_parameters(
        [points for key in changed for points in _predictions(key.split(), old, new)],
        parameters=moved,
        free=[key.split() for key in changed],
        allow_split=True,
        progress=progress,
    )
    pairs = {key: _inheriting(fit.parameters, key, own[key], root_name) for key in changed}
    refitted = amended(fit.parameters, pairs=pairs)
    refitted = refitted.model_copy(update={"description": old.description})
    return dataclasses.replace(fit, parameters=refitted, remarks=(*remarks, *fit.remarks))


def _described(parameters: ParameterSet, CAS: str) -> Component | None:
    try:
        return complete_component(parameters, CAS).record()
    except ParameterError:
        return None


def _with_own_components(old: ParameterSet, root: ParameterSet, base: ParameterSet) -> ParameterSet:
    """``base``, with the settings and the parts of components that are the user's own."""
    whole, components = whole_of(base), {}
    for CAS, record in old.components.items():
        if record == root.components.get(CAS):
            continue
        shipped = _described(root, CAS) or Component()
        own = {key: part for key, part in record if part not in (None, getattr(shipped, key))}
        if not shipped.association and (known := _described(whole, CAS)):
            # What only stood in for a missing compound gives way to the base's own record.
            stand_in = record.association is not None and not record.association.has_sites
            own = {} if stand_in and known.association else own
        if own:
            components[CAS] = Component(**own)
    settings = {
        key: getattr(old, key) for key in _SETTINGS if getattr(old, key) != getattr(root, key)
    }
    bonded = any(c.association and c.association.has_sites for c in components.values())
    if bonded and "contact_value" not in settings and old.contact_value != whole.contact_value:
        raise ParameterError(
            f"the file's association holds with the {old.contact_value} contact value, "
            f"but the new base has the {whole.contact_value} one"
        )
    return amended(base, components=components, **settings)


def _values(pair: Pair) -> dict[str, Any]:
    return {key: value for key, value in pair if key not in Fitted.model_fields}


def _is_own(key: str, old: ParameterSet, root: ParameterSet) -> bool:
    """Whether a pair's values are the user's, rather than a copy of the old base's."""
    CASs = key.split()
    if (shipped := pair_of(root, *CASs)) and _values(shipped) == _values(old.pairs[key]):
        return False
    if not all(_described(root, CAS) for CAS in CASs):
        return True
    ours, theirs = (Mixture(CASs, each).pair_records[0, 1] for each in (old, root))
    return _values(ours) != _values(theirs)


def _same_liquids(CASs: list[str], old: ParameterSet, new: ParameterSet) -> bool:
    before, after = (Mixture(CASs, each).components for each in (old, new))
    for field in ("vapor_pressure", "compressibility", "tait_C", "critical_pressure"):
        before[field] = after[field]
    return bool(before.tobytes() == after.tobytes())


def _predictions(CASs: list[str], old: ParameterSet, new: ParameterSet) -> Iterator[MeasuredSet]:
    """The old liquid's behaviour as measurements, under the new base's vapor."""
    before = Mixture(CASs, old).records()
    components = {
        CAS: record.model_copy(update={k: getattr(before.components[CAS], k) for k in _IN_ACTIVITY})
        for CAS, record in Mixture(CASs, new).records().components.items()
    }
    mixture = Mixture(CASs, before.model_copy(update={"components": components}))
    system = System(mixture)
    model, hottest = system.liquid, min(c.virial.Tc_K for c in mixture.compounds)
    ends = np.clip(mixture.pair_records[0, 1].T_range_K, _COLDEST, _HIGHEST_REDUCED_T * hottest)
    levels = np.unique(np.linspace(ends[0], ends[1], _TEMPERATURES))
    gaps = binary_gaps(model, levels)
    mixed = (gaps[:, :1] >= _X1S) | (gaps[:, 1:] <= _X1S)
    Ts, x1s = (grid[mixed] for grid in np.meshgrid(levels, _X1S, indexing="ij"))
    xs = np.column_stack([x1s, 1.0 - x1s])

    def points(kind: str, **arrays: Any) -> MeasuredSet:
        label = f"{' + '.join(mixture.names)}, the old model's {kind}"
        return MeasuredSet(kind=kind, CASs=CASs, names=mixture.names, label=label, **arrays)

    if len(Ts):
        _, Ps, ys = bubble_pressures(system, Ts, xs)
        yield points("VLE", T=Ts, P=Ps, xs=xs, ys=ys)
        yield points("HE", T=Ts, xs=xs, values=model.HE(Ts, xs))
    Ts, pure = np.repeat(levels, 2), np.tile(np.eye(2), (len(levels), 1))
    limits = np.exp(model.gradients(Ts, pure)[:, :2][pure == 0.0])
    yield points("gamma_inf", T=Ts, xs=pure, values=limits)
    if (split := gaps[:, 0] < gaps[:, 1]).any():
        yield points("LLE", T=levels[split], xs=gaps[split, 1], xs_other=gaps[split, 0])


def _inheriting(fitted: ParameterSet, key: str, old: Pair, root_name: str) -> Pair:
    """The refitted values with the old record's provenance. Its errors no longer hold."""
    new = fitted.pair(*key.split())
    assert new is not None
    inherited = ("sources", "origin", "T_range_K", "standard_errors", "error_modes")
    kept = {name: getattr(old, name) for name in inherited}
    note = f"{old.note} Refitted to reproduce what it gave over {root_name}.".strip()
    doubt = " ".join(filter(None, (old.doubt, new.doubt)))
    return new.model_copy(update=kept | {"note": note, "doubt": doubt, "fitted_errors": {}})
