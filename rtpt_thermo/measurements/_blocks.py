"""The blocks of a ThermoML document as points, joined where they describe the same ones."""

import collections
import dataclasses
from typing import Any, TypeAlias

from scipy import constants

from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements._set import DILUTE_KINDS

# ("T",), ("P",), ("values",), or (basis, phase, component) for a fraction
Key: TypeAlias = tuple[Any, ...]
Point: TypeAlias = dict[Key, float]

_NORMAL_BOILING = "Normal boiling temperature, K"
_ENTHALPY = "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol"
_ACTIVITY = "Activity coefficient"
_HENRY = "Henry's Law constant (mole fraction scale), kPa"
_PARTIAL = "Partial pressure, kPa"
_DENSITY, _VOLUME = "Mass density, kg/m3", "Excess molar volume, m3/mol"
_VALUE_KINDS = {_ENTHALPY: "HE", _ACTIVITY: "gamma_inf", _HENRY: "henry"}
_VALUE_KINDS |= {_DENSITY: "density", _VOLUME: "VE"}
_SCALARS = {  # ThermoML's name: ours, and the factor to SI
    "Temperature, K": ("T", 1.0),
    "Boiling temperature at pressure P, K": ("T", 1.0),
    "Liquid-liquid equilibrium temperature, K": ("T", 1.0),
    _NORMAL_BOILING: ("T", 1.0),
    "Pressure, kPa": ("P", 1e3),
    "Vapor or sublimation pressure, kPa": ("P", 1e3),
    _ENTHALPY: ("values", 1e3),
    _ACTIVITY: ("values", 1.0),
    _HENRY: ("values", 1e3),
    _PARTIAL: ("partial", 1e3),
    _DENSITY: ("values", 1.0),
    _VOLUME: ("values", 1.0),
}
_BASES = {
    "Mole fraction": "x",
    "Mass fraction": "w",
    "Solvent: Mole fraction": "solvent x",
    "Solvent: Mass fraction": "solvent w",
}


class UnusableError(InputError):
    """A block holds nothing that can be fitted; the message says why."""


@dataclasses.dataclass
class Block:
    """Points in SI. ``fixed`` are the variables and constraints, ``found`` the properties."""

    numbers: list[int]
    kind: str
    components: tuple[int, ...]
    solute: int | None
    fixed: list[Key]
    found: list[Key]
    points: list[Point]


def read_block(dataset: Any, reasons: list[tuple[int, str]]) -> Block:
    """One of thermoml-io's data sets. Properties that are left out are added to ``reasons``."""
    described = "; ".join(dict.fromkeys(p.name for p in dataset.properties))
    properties = [p for p in dataset.properties if _is_usable(p, dataset)]
    # A volume that stands beside another property is an aside.
    properties = [p for p in properties if p.name not in (_DENSITY, _VOLUME)] or properties
    if len(set(dataset.component_ids)) < 2:
        properties = [p for p in properties if p.name == _DENSITY and p.phase == "Liquid"]
        if not properties:
            raise UnusableError(f"a pure compound ({described})")
    if not properties:
        raise UnusableError(f"not VLE, LLE, HE, gamma_inf or a volume ({described})")
    valued = [p for p in properties if p.name in _VALUE_KINDS][:1]
    kind = _kind(dataset, valued[0].name if valued else "")
    properties = valued or properties
    for quantity in (*dataset.variables, *dataset.constraints):
        if _key(quantity, dataset) is None or quantity.name in (_DENSITY, _VOLUME):
            raise UnusableError(f"its points are given by {quantity.name!r}, which is not read")
    if not dataset.points:
        raise UnusableError("it has no points")
    reasons += [
        (dataset.number, f"its {p.name!r}") for p in dataset.properties if p not in properties
    ]

    def entry(quantity: Any, value: Any) -> tuple[Any, float]:
        return _key(quantity, dataset), float(value) * _SCALARS.get(quantity.name, ("", 1.0))[1]

    constant = dict(entry(c, c.value) for c in dataset.constraints)
    if any(p.name == _NORMAL_BOILING for p in properties):
        constant["P",] = constants.atm
    variables, wanted = ({q.number: q for q in group} for group in (dataset.variables, properties))
    points = [
        constant
        | dict(entry(variables[v.number], v.value) for v in point.variable_values)
        | dict(
            entry(wanted[v.number], v.value) for v in point.property_values if v.number in wanted
        )
        for point in dataset.points
    ]
    fixed = [*constant, *(entry(v, 0)[0] for v in dataset.variables)]
    found = [entry(p, 0)[0] for p in properties]
    solute = properties[0].component_id if kind in DILUTE_KINDS else None
    partial = [
        q for q in (*dataset.variables, *dataset.constraints, *properties) if q.name == _PARTIAL
    ]
    if kind == "VLE" and len(partial) == 1 and ("P",) not in (*fixed, *found):
        kind, solute = "partial_P", partial[0].component_id
    return Block([dataset.number], kind, dataset.component_ids, solute, fixed, found, points)


def _key(quantity: Any, dataset: Any) -> Key | None:
    if quantity.name in _BASES and quantity.component_id in dataset.component_ids:
        return _BASES[quantity.name], quantity.phase or "Liquid", quantity.component_id
    return (_SCALARS[quantity.name][0],) if quantity.name in _SCALARS else None


def _is_usable(quantity: Any, dataset: Any) -> bool:
    if quantity.name == _HENRY and quantity.component_id not in dataset.component_ids:
        return False
    if quantity.name == _ACTIVITY and (
        quantity.standard_state not in (None, "Pure compound", "Pure liquid solute")
        or quantity.component_id not in dataset.component_ids
    ):
        return False
    if quantity.name in (_DENSITY, _VOLUME) and quantity.phase not in (None, "Liquid"):
        return False
    is_direct = (quantity.presentation or "Direct").startswith("Direct")
    return is_direct and _key(quantity, dataset) is not None


def _kind(dataset: Any, value_name: str) -> str:
    phases = set(dataset.phases) - {"Air at 1 atmosphere"}
    if value_name and phases - {"Gas"} == {"Liquid"}:
        return _VALUE_KINDS[value_name]
    if not value_name and phases == {"Liquid", "Gas"}:
        return "VLE"
    if not value_name and phases - {"Gas"} == {"Liquid mixture 1", "Liquid mixture 2"}:
        return "LLE"
    raise UnusableError(f"its phases are {', '.join(dataset.phases) or 'not stated'}")


def vapor_part(block: Block) -> Block | None:
    """The bubble point of each liquid, for those points of an LLE block that have a vapor."""
    points = [
        {
            (key[0], "Liquid", key[2]) if key[1:2] == (liquid,) else key: value
            for key, value in point.items()
            if key[1:2] != ("Liquid",)
        }
        for liquid in ("Liquid mixture 1", "Liquid mixture 2")
        for point in (block.points if block.kind == "LLE" else ())
        if {"Gas", liquid} <= {key[1] for key in point if key[1:]}
    ]
    return dataclasses.replace(block, kind="VLE", points=points) if points else None


def join_blocks(blocks: list[Block]) -> list[Block]:
    """The blocks, with those that add a property to another's points merged into it."""
    pools: dict[Any, _Pool] = collections.defaultdict(_Pool)
    # A block of T or P goes first, since a block of y may be given in terms of either.
    for block in sorted(blocks, key=lambda b: not {("T",), ("P",)} & set(b.found)):
        if block.kind in ("VLE", "LLE"):
            pools[block.kind, frozenset(block.components)].absorb(block)
    return [block for block in blocks if block.points]


class _Pool:
    """The points of one mixture so far, indexed so that joining takes linear time."""

    def __init__(self) -> None:
        self.entries: list[tuple[Block, Point]] = []
        self.indexed: collections.Counter[Any] = collections.Counter()
        self.index: dict[Any, collections.deque[tuple[Block, Point]]]
        self.index = collections.defaultdict(collections.deque)

    def absorb(self, block: Block) -> None:
        """Move each point to an earlier one with the same variables. Repeats pair off in order."""
        layout = (tuple(block.fixed), tuple(block.found))
        for host, point in self.entries[self.indexed[layout] :]:
            self.index[layout, tuple(map(point.get, block.fixed))].append((host, point))
        self.indexed[layout] = len(self.entries)
        left = []
        for point in block.points:
            matches = self.index[layout, tuple(map(point.get, block.fixed))]
            while matches and not matches[0][1].keys().isdisjoint(block.found):
                matches.popleft()
            if matches:
                host, same = matches.popleft()
                same.update(point)
                host.numbers = sorted({*host.numbers, *block.numbers})
            else:
                left.append(point)
        block.points = left
        self.entries += [(block, point) for point in left]
