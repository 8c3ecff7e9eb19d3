"""Which compounds the rows and columns of a table are about."""

import collections

from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import Identity, identify
from rtpt_thermo.measurements._notes import CAS_NUMBER
from rtpt_thermo.measurements._sections import Section, is_blank
from rtpt_thermo.measurements._text import as_text

_COMPONENTS_REMEDY = (
    "give --components A B (components= in Python), or a line such as '# components: A, B'"
)


def naming_columns(section: Section) -> list[int]:
    """The columns that name each row's components."""
    return [k for k, h in enumerate(section.headings) if h.role in ("CAS", "name")]


def components_of(section: Section, point: int, given: list[Identity]) -> list[Identity]:
    """The components of a point: from its row, a note, the caller or the headings."""
    if naming_columns(section):
        return _components_of_row(section, point, given)
    mixture = section.context.mixture
    named = {}
    for column, heading in enumerate(section.headings):
        if heading.name:
            named[_identify(section, heading.name, column)] = heading
    if mixture and mixture.components:
        ours, stated = ({c.CAS for c in each} for each in (given, mixture.components))
        is_ours = not mixture.numbered if ours == stated else mixture.is_stock and ours < stated
        components = given if given and is_ours else mixture.components
    else:
        components = given or list(named)
    if len(components) < 2:
        problem = mixture.problem if mixture else f"{section.grid.where()}: no mixture is named"
        raise InputError(f"{problem}; {_COMPONENTS_REMEDY}")
    # A heading such as "x1 (ethanol)" has the last word on which component is the first.
    places = {h.place: c for c, h in named.items() if h.place is not None and c in components}
    rest = (c for c in components if c not in places.values())
    ordered = [places.get(i) or next(rest, None) for i in range(len(components))]
    return list(filter(None, ordered)) if all(ordered) else components


def _components_of_row(section: Section, point: int, given: list[Identity]) -> list[Identity]:
    row = section.rows[point]
    cells: dict[int, dict[str, int]] = collections.defaultdict(dict)
    for column in naming_columns(section):
        if not is_blank(row.cell(column)):
            cells[section.headings[column].place or 0][section.headings[column].role] = column
    headed = {section.headings[column].place for column in naming_columns(section)}
    components = {place: component for place, component in enumerate(given) if place not in headed}
    for place, columns in cells.items():
        CAS, name = (as_text(row.cell(columns[r])) if r in columns else "" for r in ("CAS", "name"))
        if name and CAS_NUMBER.fullmatch(CAS):
            components[place] = Identity(CAS, name, "")
        else:
            components[place] = _identify(section, name or CAS, max(columns.values()), point)
    if sorted(components) != list(range(max(len(components), 2))):
        raise InputError(
            f"{section.grid.where(row)}: a component is not named; fill in its column, "
            "or give --components A B"
        )
    return [components[place] for place in sorted(components)]


def _identify(section: Section, ID: str, column: int, point: int | None = None) -> Identity:
    row = section.header if point is None else section.rows[point]
    try:
        return identify(ID)
    except InputError as error:
        raise InputError(f"{section.grid.where(row, column)}: {error}") from None


def place_of(section: Section, column: int, CASs: list[str]) -> int:
    """The index of the component that a column is about."""
    heading = section.headings[column]
    CAS = _identify(section, heading.name, column).CAS if heading.name else None
    if CAS in CASs:
        return CASs.index(CAS)
    if CAS is None and (heading.place or 0) < len(CASs):
        return heading.place or 0
    raise InputError(
        f"{section.grid.where(section.header, column)}: {heading.text!r} is none of the "
        f"{len(CASs)} components; name them all with --components"
    )
