"""Measured sets from NIST ThermoML, as XML or JSON."""

import collections
import dataclasses
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import Identity, identify
from rtpt_thermo.measurements._blocks import (
    Block,
    Point,
    UnusableError,
    join_blocks,
    read_block,
    vapor_part,
)
from rtpt_thermo.measurements._compositions import completed, molar_masses, reweighted
from rtpt_thermo.measurements._document import parse_document
from rtpt_thermo.measurements._gases import NOT_THE_GAS, most_volatile
from rtpt_thermo.measurements._series import split_series
from rtpt_thermo.measurements._set import DILUTE_KINDS, MeasuredSet, Measurements, Skipped
from rtpt_thermo.measurements._text import as_text
from rtpt_thermo.measurements._volumes import with_pure_liquids

_PHASES = {
    "VLE": {"xs": "Liquid", "ys": "Gas"},
    "LLE": {"xs": "Liquid mixture 1", "xs_other": "Liquid mixture 2"},
}


def read_thermoml(text: str, name: str) -> Measurements:
    """The sets of a ThermoML document, with each block of no use listed as skipped."""
    document = parse_document(text, name)
    doi = as_text(document.citation.normalized_doi or "")
    source = f"doi:{doi}" if doi else as_text(document.citation.title or Path(name).name)
    reasons: list[tuple[int, str]] = []
    blocks = []
    compounds: dict[int, Any] = {}
    for number, part, fault, limits in document.blocks:
        if fault:
            reasons.append((number, fault))
            continue
        compounds |= {compound.local_id: compound for compound in part.compounds}
        limited = f"values given only as limits: {limits}"
        try:
            blocks.append(read_block(dataclasses.replace(part.datasets[0], number=number), reasons))
            reasons += [(number, limited)] * bool(limits)
        except UnusableError as error:
            reasons.append((number, f"{error}; {limited}" if limits else str(error)))
    found = Measurements()
    pure = [block for block in blocks if len(set(block.components)) == 1]
    idle = {block.numbers[0] for block in pure}
    for block in join_blocks([block for block in blocks if len(set(block.components)) > 1]):
        label = f"{doi.partition('/')[2] or Path(name).stem}#{'+'.join(map(str, block.numbers))}"
        try:
            components = [_identify(compounds[i]) for i in block.components]
            measured = _measured_set(block, components, label, source, reasons)
            if block.kind == "density":
                measured = _with_end_points(measured, block, pure, idle)
            found += split_series(measured)
            if (boiling := vapor_part(block)) is not None:
                found += split_series(_measured_set(boiling, components, label, source, reasons))
        except InputError as error:
            reasons += [(number, str(error)) for number in block.numbers]
    reasons += [(number, "a pure compound's density, at no mixture's state") for number in idle]
    found.skipped = [Skipped(f"{name}, block {n}", as_text(why)) for n, why in sorted(reasons)]
    if document.reactions:
        found.skipped.append(Skipped(name, f"{document.reactions} reaction blocks"))
    return found


def _with_end_points(
    measured: MeasuredSet, block: Block, pure: list[Block], idle: set[int]
) -> MeasuredSet:
    """Densities, with the paper's own of the pure liquids, whose blocks are then not ``idle``."""
    keys = ("T",), ("P",), ("values",)
    for other in pure:
        if (component := other.components[0]) in block.components:
            points = np.array([[point.get(key, np.nan) for key in keys] for point in other.points])
            points = points[~np.isnan(points[:, 2])]
            longer = with_pure_liquids(measured, block.components.index(component), points)
            if len(longer) > len(measured):
                idle.discard(other.numbers[0])
            measured = longer
    return measured


def _identify(compound: Any) -> Identity:
    """The compound in ``chemicals``, by the first identifier that gives the stated formula."""
    from chemicals.elements import serialize_formula
    from chemicals.identifiers import search_chemical

    for ID in _identifiers(compound):
        try:
            identity = identify(ID)
            formula = search_chemical(identity.CAS).formula
            if not compound.formula or serialize_formula(compound.formula) == formula:
                return identity
        except ValueError:
            continue
    raise UnusableError(f"unknown compound {compound.preferred_name!r}")


def _identifiers(compound: Any) -> Iterator[str]:
    if compound.cas_registry_number:
        yield compound.cas_registry_number
    if compound.standard_inchi_key:
        yield f"InChIKey={compound.standard_inchi_key}"
    if compound.standard_inchi:
        yield compound.standard_inchi
    for name in filter(None, (*compound.common_names, compound.iupac_name, compound.cas_name)):
        yield re.sub(r", (?:dl|\(\W+\))-$", "", name)  # a racemate goes by its plain name


def _measured_set(
    block: Block,
    components: list[Identity],
    label: str,
    source: str,
    reasons: list[tuple[int, str]],
) -> MeasuredSet:
    CASs = [component.CAS for component in components]
    arrays = {
        name: np.array([point.get((name,), np.nan) for point in block.points])
        for name in ("T", "P", "values")
    }
    for name, phase in _PHASES.get(block.kind, {"xs": "Liquid"}).items():
        arrays[name] = np.array(
            [_composition(p, phase, block.components, CASs) for p in block.points]
        )
    if block.kind == "partial_P":
        if block.solute != block.components[most_volatile(CASs)]:
            raise UnusableError(NOT_THE_GAS)
        arrays["values"] = np.array([point.get(("partial",), np.nan) for point in block.points])
    if block.kind == "henry" and len(CASs) == 2:
        arrays["xs"][:] = [number != block.solute for number in block.components]
    if block.kind == "LLE":
        lone = np.isnan(arrays["xs"][:, 0])
        arrays["xs"][lone], arrays["xs_other"][lone] = arrays["xs_other"][lone], np.nan
    usable = np.ones(len(block.points), dtype=bool)
    for lacking, what in _gaps(block, arrays):
        if count := int((lacking & usable).sum()):
            reason = f"points {what}: {count}"
            if count == usable.sum():
                raise UnusableError(reason)
            reasons.append((block.numbers[0], reason))
        usable &= ~lacking
    has_vapor = np.array([any("Gas" in key for key in point) for point in block.points])
    if "ys" in arrays and (partial := (usable & has_vapor & np.isnan(arrays["ys"][:, 0])).sum()):
        reasons.append((block.numbers[0], f"incomplete vapor compositions: {partial}"))
    kept: dict[str, Any] = {name: array[usable] for name, array in arrays.items()}
    names = [component.name for component in components]
    return MeasuredSet(kind=block.kind, CASs=CASs, names=names, label=label, source=source, **kept)


def _gaps(block: Block, arrays: dict[str, Floats]) -> Iterator[tuple[Any, str]]:
    yield np.isnan(arrays["T"]), "without a temperature"
    no_composition = np.isnan(arrays["xs"][:, 0])
    if block.kind == "VLE":
        yield np.isnan(arrays["P"]), "without a pressure"
        no_composition &= np.isnan(arrays["ys"][:, 0])
    elif block.kind != "LLE":
        yield np.isnan(arrays["values"]), "without a value"
    yield no_composition, "without a full composition"
    if block.solute is not None and block.kind in DILUTE_KINDS:
        absent = arrays["xs"] == 0
        yield ~absent[:, block.components.index(block.solute)], "not at infinite dilution"
        yield absent.sum(axis=1) > 1, "in a solvent that lacks a component"


def _composition(point: Point, phase: str, order: tuple[int, ...], CASs: list[str]) -> Floats:
    """A phase's mole fractions, or NaN. The solvent is whatever has no fraction of its own."""
    given: dict[str, Floats] = collections.defaultdict(lambda: np.full((1, len(order)), np.nan))
    for key, value in point.items():
        if key[1:2] == (phase,):
            given[key[0]][0, order.index(key[2])] = value
    if "x" in given and "w" in given and np.isnan(given["x"]).sum() <= 1:
        del given["w"]
    by_mass = "w" in given
    fractions = given["w" if by_mass else "x"]
    in_solvent = np.isnan(fractions[0])
    for basis, solvent_by_mass in (("solvent x", False), ("solvent w", True)):
        if basis in given and in_solvent.sum() > 1:
            shares = completed(given[basis][:, in_solvent])
            if solvent_by_mass != by_mass:
                shares = reweighted(
                    shares, molar_masses(CASs)[in_solvent] ** (1 if by_mass else -1)
                )
            fractions[:, in_solvent] = shares * (1.0 - fractions[:, ~in_solvent].sum())
    fractions = completed(fractions)
    if np.isnan(fractions).any():
        return np.full(len(order), np.nan)
    row: Floats = (reweighted(fractions, 1 / molar_masses(CASs)) if by_mass else fractions)[0]
    return row
