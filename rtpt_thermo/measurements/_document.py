"""A ThermoML document, handed to ``thermoml-io`` one block at a time.

The library refuses a whole document for one block that it cannot read. It also knows a compound
only by ``nOrgNum``, where the schema allows ``nCompIndex`` or ``nCASRNum``, and no value that is
given as a limit. Here each block is put in the form that it reads.
"""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements._content import import_extra
from rtpt_thermo.measurements._text import as_text

_NAMESPACE = "{http://www.iupac.org/namespaces/ThermoML}"
_KEYS = ("nCompIndex", "nOrgNum", "nCASRNum")  # the earlier is the surer


class Parsed(NamedTuple):
    """A block as the library's document of one data set, or else the ``fault`` in it."""

    number: int
    document: Any = None
    fault: str = ""
    limits: int = 0  # how many values were left out for being only an upper or lower limit


class Document(NamedTuple):
    citation: Any
    blocks: list[Parsed]
    reactions: int


def parse_document(text: str, name: str) -> Document:
    """The blocks of XML or of NIST's JSON. A document with only faulty ones is refused."""
    library = import_extra("thermoml_io", name)
    faults = (library.ThermoMLError, ValueError, ArithmeticError)

    def parse(*parts: Element) -> Any:
        report = Element(root.tag)
        report.extend([*head, *parts])
        return library.parse_thermoml(ElementTree.tostring(report, encoding="utf-8"))

    try:
        root = _tree(text)
        head = [*root.findall("Version"), *root.findall("Citation")]
        citation = parse().citation
        compounds = _Compounds(root.findall("Compound"))
        blocks = []
        for position, block in enumerate(root.findall("PureOrMixtureData"), 1):
            stated = block.findtext("nPureOrMixtureDataNumber", "").strip()
            number = int(stated) if stated.isdecimal() and int(stated) else position
            try:
                limits = _drop_limits(block)
                blocks.append(Parsed(number, parse(*compounds.link(block), block), limits=limits))
            except faults as error:
                blocks.append(Parsed(number, fault=f"it is not valid: {str(error)[:200]}"))
        if blocks and all(block.fault for block in blocks):
            raise ValueError(blocks[0].fault.partition(": ")[2])
    except (*faults, ElementTree.ParseError, RecursionError) as error:
        raise InputError(f"{name} is not valid ThermoML: {as_text(str(error))[:200]}") from error
    return Document(citation, blocks, len(root.findall("ReactionData")))


def _tree(text: str) -> Element:
    if text.startswith("{"):
        return _from_json("DataReport", json.loads(text, parse_float=str))
    if "<!ENTITY" in text:
        raise ValueError("it declares XML entities")
    # The text is decoded already, so the encoding that it declares no longer holds.
    root = ElementTree.fromstring(re.sub(r"^<\?xml[^>]*>", "", text))
    for element in root.iter():
        element.tag = element.tag.removeprefix(_NAMESPACE)
        element.text = " ".join((element.text or "").split())  # names wrap, or have odd spaces
    return root


def _from_json(tag: str, value: Any) -> Element:
    element = Element(tag)
    if not isinstance(value, dict):
        element.text = "" if value is None else as_text(str(value))
        return element
    # NIST lists the members that are ThermoML's, beside some of its own.
    order = value.get("tml_elements")
    for key in dict.fromkeys(map(str, order)) if isinstance(order, list) else value:
        if key in value and re.fullmatch(r"[A-Za-z][\w-]*", key, re.ASCII):
            members = value[key]
            listed = members if isinstance(members, list) else [members]
            element.extend([_from_json(key, member) for member in listed])
    return element


def _drop_limits(block: Element) -> int:
    """Take out the values that are limits, and the points that have no other. Count the values."""
    count, emptied = 0, set()
    for point in block.findall("NumValues"):
        for limit in point.findall("PropertyValue[PropLimit]"):
            point.remove(limit)
            count += 1
            if point.find("PropertyValue") is None:
                emptied.add(point)
    block[:] = [part for part in block if part not in emptied]
    return count


def _keys(reference: Element) -> Iterator[tuple[str, int]]:
    """The numbers by which an nCompIndex or a RegNum knows a compound."""
    for tag in _KEYS:
        for found in reference.iter(tag):
            yield tag, int((found.text or "").replace("-", ""))


def _references(parent: Element) -> list[Element]:
    return [child for child in parent if child.tag in ("nCompIndex", "RegNum")]


def _refer(reference: Element, number: int) -> None:
    reference.clear()
    reference.tag = "RegNum"
    SubElement(reference, "nOrgNum").text = str(number)


class _Compounds:
    """A document's compounds, each numbered by its place."""

    def __init__(self, compounds: list[Element]) -> None:
        self.places: dict[tuple[str, int], set[int]] = {}
        self.plain: list[Element] = []
        for place, compound in enumerate(compounds):
            keys = [key for reference in _references(compound) for key in _keys(reference)]
            for key in keys:
                self.places.setdefault(key, set()).add(place)
            self._add(keys, [child for child in compound if child.tag.startswith("s")])

    def _add(self, keys: list[tuple[str, int]], names: list[Element]) -> int:
        compound = Element("Compound")
        _refer(SubElement(compound, "RegNum"), len(self.plain))
        if digits := str(dict(keys).get("nCASRNum", "")):
            CAS = f"{digits[:-3]}-{digits[-3:-1]}-{digits[-1]}"
            SubElement(compound, "sCASRegistryNumber").text = CAS
        compound.extend(names)
        self.plain.append(compound)
        return len(self.plain) - 1

    def link(self, block: Element) -> list[Element]:
        """Make a block refer to compounds by their places, and give those that it refers to."""
        used = set()
        for reference in [each for parent in block.iter() for each in _references(parent)]:
            place = self._place(list(_keys(reference)))
            _refer(reference, place)
            used.add(place)
        return [self.plain[place] for place in sorted(used)]

    def _place(self, keys: list[tuple[str, int]]) -> int:
        matches = [self.places[key] for key in keys if key in self.places]
        if not matches and "nCASRNum" in dict(keys):  # a CAS number needs no Compound to explain it
            matches = [{self._add(keys, [])}]
            self.places |= dict.fromkeys(keys, matches[0])
        places = set.intersection(*matches) if matches else set()
        if len(places) != 1:
            named = " and ".join(f"{tag} {number}" for tag, number in keys) or "an empty RegNum"
            raise ValueError(f"{len(places)} compounds have {named}")
        return min(places)
