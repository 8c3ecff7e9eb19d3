"""What titles and comments state: a temperature, a pressure, the components, the source."""

import math
import re
import unicodedata
from typing import NamedTuple

from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import Identity, identify
from rtpt_thermo._units import find_conversion
from rtpt_thermo.measurements._grid import Grid
from rtpt_thermo.measurements._headings import DIMENSIONS
from rtpt_thermo.measurements._numbers import TWO_READINGS, is_doubtful, parse_number

LONGEST_NOTE = 1000
CAS_NUMBER = re.compile(r"(?<![\w-])[1-9]\d{1,6}-\d\d-\d(?![\w-])")
_MOST_LOOKUPS = 10
_NUMBER = r"-?\d{1,3}(?: \d{3})+(?= ?Pa)|-?\d+(?:[.,]\d+)*(?:e[-+]?\d+)?"
_UNIT = r"(?:deg(?:rees?)?\.? ?|[°?\ufffd] ?)?(?:mm ?Hg|[a-z]+)"
_KEYED = re.compile(
    rf"(?<![\w(±])(?:(?P<T>temperature|temp|t)|pressure|p)(?:[ _/(\[,]+(?P<before>{_UNIT})[)\]]?)?"
    rf"(?P<sign>[ ,]*[=:][ ,]*|[ ,]+)\(?(?P<number>{_NUMBER})\)?[ ,]*\[?(?P<after>{_UNIT})?",
    re.IGNORECASE,
)
_BARE = re.compile(rf"(?<![\w.])(?P<number>{_NUMBER})\)? ?(?P<after>{_UNIT})(?![\w-])", re.I)
# What follows these was read with its key, is another key's value, or is a number like "2 C".
_NOT_BARE = re.compile(r"(?:=|(?<![\w,])\w{1,4}:|\b(?:table|fig\w*|run|sheet|no)\.?)[ ,(]*$", re.I)
_TOLERANCE = re.compile(r" ?(?:±|\+/-) ?[\d.,]*\d")
_OTHER_TOPIC = re.compile(r"uncertain|accura|precis|within|\bu\(|critical|ambient|room|pure", re.I)
_OTHER_QUANTITY = re.compile(
    r"(?:critical|ambient|room|boiling|vapou?r|saturation|(?:uncertaint|accura|error)\w* \w\w) $",
    re.I,
)
_SOURCE = re.compile(r"(?:source|reference|ref\.?|citation)[ ,]*[:=,][ ,]*(.+)|(doi\b.+)", re.I)
_LISTED = re.compile(r"\b(?:components?|compounds|system|mixture)[ ,]*[:=,][ ,]*(.+)", re.I)
_ONE = re.compile(
    r"(?:\b(?:component|compound)[ _]?(?P<n>[1-9])[ ,]*[:=, ]|(?<![\w.])(?P<m>[1-9]) ?="
    r"|\b(?P<part>solute|solvent)[ ,]*[:=,])[ ,]*",
    re.IGNORECASE,
)
_CAS_WORD = re.compile(
    r"\bCAS(?:[ -]?(?:RN|No|Nr|numbers?|registry numbers?))?\b[.:#= ]*(?=\d)", re.I
)
# Data banks pad a CAS number with zeros, and typesetters give it dashes.
_ODD_CAS = re.compile(r"(?<![\w.-])0*([1-9]\d{1,6})[-–‐](\d\d)[-–‐](\d)(?![\w-])")
# A comma after a CAS number or a formula ends it, though one between digits is else a locant's.
_LIST_COMMA = re.compile(rf"({CAS_NUMBER.pattern}|[A-Za-z]\d+),|,(?={CAS_NUMBER.pattern})")
_HETERO_LOCANT = re.compile(r"(?<=\b[NO])(['′]*),(?=[NO]['′]*[-,])")
_HELD_COMMA = "\0"
_NUMBERED = re.compile(r"\(([1-9])\)")
_NO_NAME = re.compile(
    r"(?<![\w-])(?:of|for|at|in|and|with|from|by|the|systems?|mixtures?|binary|ternary|data|vle"
    r"|lle|he|[pt]-?xy?|[pt]-x-y|iso(?:therm|bar)\w*|equilibri\w+|enthalp\w+|measure\w+|table \w+)"
    r"(?![\w-])|[:;=#{}@+/]|(?<!\d),|,(?!\d)|\.(?: |$)|(?:^| )[-–—(]|[)–—-](?: |$)|–"
    r"| [tp] ?(?=[=/])| \d+(?:[.,]\d+)? ?°?[a-z]{0,4}(?![\w,-])",
    re.IGNORECASE,
)
_LIQUID_LIQUID = re.compile(r"\bLLE\b|liquid\W{1,3}liquid|cloud.point|binodal|solubilit", re.I)


class Note(NamedTuple):
    """A line of text, and its place for messages."""

    text: str
    where: str


class Stated(NamedTuple):
    """A value of T or P in SI, or NaN with what is wrong. ``keyed`` is for the form "T = ..."."""

    value: float
    where: str
    keyed: bool = False
    problem: str = ""
    partial: bool = False  # the note speaks of a partial pressure


class Mixture(NamedTuple):
    """Components, and whether the text fixes their numbers or merely mentions them.

    A stock is a list of compounds, of which a table may use only some.
    """

    components: list[Identity]
    numbered: bool
    problem: str = ""
    is_stock: bool = False


def _plain(note: Note) -> str:
    text = unicodedata.normalize("NFKC", note.text[:LONGEST_NOTE].replace("º", "°"))
    return " ".join(text.replace("−", "-").lstrip("#/!% ").split())


def stated_values(note: Note, role: str, grid: Grid) -> list[Stated]:
    """Each value that a note gives to "T" or to "P"."""
    text = _TOLERANCE.sub("", _plain(note))
    dimension, partial = DIMENSIONS[role], "partial pressure" in text.lower()

    def stated(number: str, to_si: tuple[float, float] | None, keyed: bool) -> Stated:
        is_pascals = role == "P" and to_si == (1.0, 0.0)
        try:
            # A spreadsheet's decimal commas leave a title's "101.325 kPa" as it was typed.
            value = grid.parse(number) if is_pascals or "," in number else parse_number(number)
        except InputError as error:
            return Stated(math.nan, note.where, keyed, str(error))
        if to_si is None or value is None:
            problem = f"the {dimension} {number} needs a known unit after it"
            return Stated(math.nan, note.where, keyed, problem)
        if is_doubtful(number, value, to_si[0]):
            return Stated(math.nan, note.where, keyed, f"{number!r} {TWO_READINGS}")
        return Stated(value * to_si[0] + to_si[1], note.where, keyed, partial=partial)

    found = []
    for match in _KEYED.finditer(text):
        units = (find_conversion(dimension, match[side] or "") for side in ("before", "after"))
        to_si = next(filter(None, units), None)
        is_statement = to_si or (match["sign"].strip(" ,") and not match["before"])
        is_other = _OTHER_QUANTITY.search(text[: match.start()])
        if is_statement and not is_other and bool(match["T"]) == (role == "T"):
            found.append(stated(match["number"], to_si, keyed=True))
    keyed = bool(found) or _BARE.fullmatch(text) is not None
    for match in () if _OTHER_TOPIC.search(text) else _BARE.finditer(text):
        to_si = find_conversion(dimension, match["after"])
        before = text[: match.start()]
        if to_si is None or _NOT_BARE.search(before) or match["after"] in ("c", "f"):
            continue
        if re.search(r"(?<![\w-])[\d.]+ ?(?:to|and|[-–,]) ?$", before) and not keyed:
            problem = f"more than one {dimension} is stated"
            found.append(Stated(math.nan, note.where, problem=problem))
        value = stated(match["number"], to_si, keyed)
        if not any(math.isclose(value.value, other.value, rel_tol=1e-3) for other in found):
            found.append(value)
    return found


def stated_source(notes: list[Note]) -> str:
    """The source that the notes name, or ""."""
    matches = filter(None, (_SOURCE.match(_plain(note)) for note in notes))
    return next((match[1] or match[2] for match in matches), "")


def states_liquid_split(texts: list[str]) -> bool | None:
    """Whether titles speak of LLE and not of VLE; None if of neither."""
    text = " ".join(text[:LONGEST_NOTE] for text in texts)
    if re.search(r"\bVLE\b|vapou?r|boiling|bubble", text, re.IGNORECASE):
        return False
    return True if _LIQUID_LIQUID.search(text) else None


def stated_mixture(notes: list[Note]) -> Mixture | None:
    """The components that the notes name. A plain statement counts before a title."""
    single: dict[int, str] = {}
    CASs: dict[str, str] = {}
    found: list[tuple[list[str], bool, str]] = []
    for note in notes:
        text = _LIST_COMMA.sub(r"\1, ", _CAS_WORD.sub("", _ODD_CAS.sub(r"\1-\2-\3", _plain(note))))
        text = _HETERO_LOCANT.sub(rf"\1{_HELD_COMMA}", text)
        CASs |= dict.fromkeys(CAS_NUMBER.findall(text), note.where)
        for match in _ONE.finditer(text):
            number = match["n"] or match["m"] or (1 if match["part"].lower() == "solute" else 2)
            single[int(number)] = _phrase(_ONE.split(text[match.end() :])[0] or "", 0)
        pieces = _NUMBERED.split(text)
        numbered = {
            int(n): _phrase(piece, -1) for piece, n in zip(pieces[::2], pieces[1::2], strict=False)
        }
        if names := _in_order(numbered) or _listed(text):
            found.append((names, True, note.where))
        elif len(parts := re.split(r"\+(?!/)", text)) > 1:
            names = [_phrase(parts[0], -1), *(_phrase(part, 0) for part in parts[1:])]
            found.append((names, False, note.where))
    if names := _in_order(single):
        found.append((names, True, notes[0].where))
    found = [entry for entry in found if all(map(_may_be_name, entry[0]))]
    mixtures = [identified(*entry) for entry in found[:_MOST_LOOKUPS]]
    longest = max((len(names) for names, _, _ in found), default=2)
    if all(mixture.problem for mixture in mixtures) and longest <= len(CASs) <= _MOST_LOOKUPS:
        is_numbered = any(numbered and len(names) == len(CASs) for names, numbered, _ in found)
        stock = identified(list(CASs), is_numbered, next(iter(CASs.values())))
        mixtures.append(stock._replace(is_stock=True))
    return max(reversed(mixtures), key=lambda m: (not m.problem, m.numbered), default=None)


def _in_order(names: dict[int, str]) -> list[str]:
    is_complete = len(names) > 1 and sorted(names) == list(range(1, len(names) + 1))
    return [names[number] for number in sorted(names)] if is_complete else []


def _listed(text: str) -> list[str]:
    match = _LISTED.search(text)
    separators = r"[+;/–]| - | and |(?<!\d),|,(?!\d)"
    for pattern in (separators, r"(?<=[a-z]{4})-(?=\w{4})", " ") if match else ():
        names = [_phrase(part, 0) for part in re.split(pattern, match[1])] if match else []
        names = list(filter(_may_be_name, names))
        if len(names) > 1:
            return names
    return []


def _phrase(text: str, end: int) -> str:
    """The first (0) or last (-1) run of words that could be a compound's name."""
    phrases = [phrase.strip(" \"'").replace(_HELD_COMMA, ",") for phrase in _NO_NAME.split(text)]
    return ([phrase for phrase in phrases if phrase] or [""])[end]


def _may_be_name(text: str) -> bool:
    # chemicals would take "1" for hydrogen and "K" for potassium.
    return 2 < len(text) < 100 and re.search(r"[A-Za-z]|\d-\d\d-\d", text) is not None


def identified(names: list[str], numbered: bool, where: str) -> Mixture:
    """The mixture of these compounds, or one whose ``problem`` tells which is unknown."""
    try:
        return Mixture([identify(name) for name in names], numbered)
    except InputError as error:
        return Mixture([], numbered, f"{where}: {error}")
