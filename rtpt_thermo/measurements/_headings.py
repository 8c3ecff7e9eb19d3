"""What a column's heading says that it holds."""

import functools
import re
import unicodedata
from typing import NamedTuple

from rtpt_thermo._units import find_conversion

GAS_ROLES = ("partial_P", "henry")
DIMENSIONS = {"T": "temperature", "P": "pressure", "HE": "molar energy"}
DIMENSIONS |= dict.fromkeys(GAS_ROLES, "pressure") | {"density": "density", "VE": "molar volume"}
BARE_DEGREES = ("°", "deg", "degrees")  # these leave the scale open
VALUE_ROLES = ("HE", "gamma_inf", "XA", "absorbance", *GAS_ROLES, "density", "VE")
NUMERIC_ROLES = ("T", "P", "x", "y", *VALUE_ROLES)
MEASURED_ROLES = ("x", "y", *VALUE_ROLES)


class Heading(NamedTuple):
    """A column's meaning. The role of a column that is not used is ""."""

    text: str
    role: str = ""
    place: int | None = None  # the component's, from 0
    name: str = ""  # of the component
    phase: str = ""  # sorts the first liquid of a tie line before the second
    unit: str = ""
    scale: float = 1.0  # takes the cell to the unit; 0.01 for a percentage
    by_mass: bool = False
    logarithmic: bool = False
    condition: str = ""  # as in "HE (J/mol) at 298.15 K"


def _word(pattern: str) -> re.Pattern[str]:
    """The pattern where no letter touches it; digits and underscores may."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])")


_TEXT_ROLES = {
    "label": r"(?:data ?)?set(?: ?id)?|label|series",
    "kind": r"kind",
    "flag": r"flags?",
    "source": r"source|ref(?:erence)?|doi",
    "CAS": r"cas(?: ?(?:rn|no|number))? ?(?P<n>[1-9])?",
    "name": r"(?:name|component|compound|comp) ?(?P<n>[1-9])|(?P<part>solute|alcohol|solvent)",
}
_SYMBOLS = {
    "T": r"(?:boiling|bubble|dew|cloud)[ _](?:point[ _]temperature|point|temperature)"
    r"|temperature?|temp|theta|[θϑ]|t_?(?:bp?|bub|boil|sat|eq)(?![a-z])|t",
    "P": r"(?:(?:total|vapou?r|bubble|dew)[ _])?(?:pressure|press)|p[ _]?(?:tot(?:al)?|bub|eq)|p",
    "HE": r"(?:molar[ _])?excess[ _](?:molar[ _])?enthalpy|(?:heat|enthalpy)[ _]of[ _]mixing"
    r"|(?:δ|delta|d)?[ _]?"
    r"(?:h[ _,]?m?[ _,]?(?:excess|ex|e|mix)(?:[ _,]?m(?![a-z]))?|mix[ _]?h_?m?)",
}
_PLAIN_VALUES = {
    "XA": r"x ?a|x ?free|(?:fraction (?:of )?)?free (?:hydroxyls?|oh)(?: fraction)?",
    "absorbance": r"(?:integrated )?(?:free (?:hydroxyl|oh) )?absorbance(?: .*)?",
}
_GAS = r"[1-9]|gas|co2?|[hno]2|ch4|h2s|n2o|ar|he|c[23]h[2468]"
_GAS_UNIT = r"(?:(?: ?[/(\[,] ?| in |[ _](?=\w*(?:pa|bar|atm)$))(?P<unit>.+))?"
# Each with whether it is taken even without a unit of pressure.
_GAS_HEADINGS = [
    (role, re.compile(pattern + _GAS_UNIT), is_clear)
    for role, pattern, is_clear in (
        ("partial_P", r"(?P<of>[\w -]+ )?partial[ _](?:pressure|press\.?|p)", True),
        ("partial_P", r"partial[ _]pressure[ _](?:of[ _])?(?P<of>[\w -]+?)", True),
        ("partial_P", rf"p[ _]?\(?(?P<of>{_GAS}|partial)\)?", False),
        (
            "henry",
            r"(?:henry(?:'?s)?(?:[ _]law)?(?:[ _](?:const\w*|coef\w*))?(?: k?h)?|k_?h)",
            True,
        ),
        ("henry", rf"(?:k_?)?h[ _]?(?:px|\(?(?P<of>{_GAS})\)?(?:,?[1-9])?)?", False),
    )
]
_SIGNED_POWER = r"(?:10{2,6}|10\^?-?[1-9]|1e-?[1-9])(?!\d)"
_VOLUME_HEADINGS = {
    role: re.compile(
        rf"(?:(?P<before>{_SIGNED_POWER}) ?[·⋅*×x]? ?)?(?P<symbol>{symbol})"
        rf"(?: ?[·⋅*×x] ?(?P<after>{_SIGNED_POWER}))?(?![^\W_])(?: in |[ _/,(\[])*"
        rf"(?:[×x]? ?(?P<of_unit>{_SIGNED_POWER}) ?[·⋅*×]? ?)?(?P<unit>.*)"
    )
    for role, symbol in {
        "density": r"(?:(?:mass|liquid|mixture)[ _])?(?:densit(?:y|ies)|dens\.?)(?:,? (?:ρ|rho))?"
        r"|(?:ρ|rho)(?:[ _]?(?:mix|mass))?|d",
        "VE": r"(?:(?:molar[ _])?excess[ _](?:molar[ _])?volumes?|volume[ _](?:change[ _])?"
        r"o[fn][ _]mixing)(?:,? v\^?e)?|(?:δ|delta)[ _]?(?:mix[ _]?)?v(?:[ _]?m(?:ix)?)?"
        r"|v[ _,^]?m?[ _,^]?(?:excess|ex|e)(?:[ _,]?m(?![a-z3³^]))?",
    }.items()
}
_GAMMA = re.compile(
    r"(?P<ln>ln)?[ _(]*(?:gamma|γ|g(?=[\d_ ]*inf)|activity[ _]coefficient|(?=idac))"
)
_INFINITE = re.compile(r"∞|(?:at )?infinite[ _]dilution|inf(?:inity|inite|ty)?|idac")
_DERIVED = _word(
    r"calc\w*|cal(?![ ./·*_]*g?mol)|pred\w*|model|fit(?:ted)?|corr|lit|err(?:or)?|unc\w*|dev\w*"
    r"|std|sd|sigma|diff|resid\w*|nrtl|unifac|uniquac|wilson|ideal|feed|overall"
)
_MEASURED = re.compile(r"(?:experimental|exptl|expt|exp|measured|meas|obs)(?![a-z])\.?")
_CONDITION = re.compile(r"(?:at |@ ?|[tp] ?= ?)?(?<![\d^])\d[\d.,]+ ?(?:k|°c|[km]pa|bar)(?![a-z])")
_POWER = r"(?:(?P<plain>10{2,6})|10\^?(?P<power>[1-9]))(?!\d)"
_FACTOR = re.compile(rf"{_POWER} ?[·⋅*×]? ?(?=[a-zγ])")
_TRAILING_FACTOR = re.compile(rf" ?[·⋅*×] ?{_POWER}$")
_MASS = _word(r"(?:mass|weight|wt\.?)[ _]?(?:frac(?:tion)?)?|w/w|k?g/k?g")
_MOLE = _word(r"mol/mol|mol(?:e|ar)?[ _.]*(?:frac(?:tion)?)?")
_PERCENT = re.compile(r"%|per ?cent|pct")
_VAPOR = _word(r"vapou?r|vap|gas|v")
_FILLERS = _word(r"liquid|liq|l|phase|layer|composition|fraction|of|in|the|component")
_PHASES = {
    "2": re.compile(r"''|\"|" + _word(r"ii|β|beta|l2|(?:phase|liquid)[ _]?2").pattern),
    "1": re.compile(r"'|" + _word(r"i|α|alpha|l1|(?:phase|liquid)[ _]?1").pattern),
    "3": _word(r"org(?:anic)?|upper|top|light|extract"),
    "4": _word(r"aq(?:ueous)?|lower|bottom|heavy|raffinate"),
    "5": re.compile(r"[a-z]+[- ]rich"),
}
_POSITIONS = {"a": 0, "b": 1, "c": 2, "solute": 0, "alcohol": 0, "solvent": 1}
_MARKUP = str.maketrans({"−": "-", "′": "'", "’": "'", "”": '"', "∆": "Δ"} | dict.fromkeys("${}\\"))
_PUNCTUATION = " _/,.:()[]^*"
_LONGEST = 120


@functools.lru_cache(maxsize=1024)
def parse_heading(text: str) -> Heading:
    """The meaning of a heading.

    >>> heading = parse_heading("w₂″ / %")
    >>> heading.role, heading.place, heading.phase, heading.by_mass, heading.scale
    ('x', 1, '2', True, 0.01)
    """
    unused = Heading(text)
    if len(text) > _LONGEST:
        return unused
    spelled = " ".join(unicodedata.normalize("NFKC", text).translate(_MARKUP).split())
    spelled = re.sub(r"^([xyw])(?=[A-Z])", r"\1 ", spelled).lower()
    if named := _named_column(unused, re.sub(r"[\W_]+", " ", spelled).strip()):
        return named
    if _DERIVED.search(spelled):
        return unused
    spelled = _MEASURED.sub("", spelled).strip(" _")
    if condition := _CONDITION.search(spelled):
        unused = unused._replace(condition=condition[0])
        spelled = spelled.replace(condition[0], "")
    if volume := _of_volume(unused, spelled):
        return volume
    if factor := _FACTOR.match(spelled) or _TRAILING_FACTOR.search(spelled):
        unused = unused._replace(scale=1 / _power_of_ten(factor))
        spelled = spelled.replace(factor[0], "", 1)
    readings = (read(unused, spelled) for read in (_of_gas, _gamma, _composition, _quantity))
    return next(filter(None, readings), Heading(text))


def phase_of(text: str) -> tuple[str, str]:
    """The liquid phase that lower-case text names, or "", and the rest of the text."""
    for key, pattern in _PHASES.items():
        if match := pattern.search(text):
            return key + (match[0] if key == "5" else ""), pattern.sub(" ", text, count=1)
    return "", text


def _power_of_ten(match: re.Match[str]) -> float:
    return float(match["plain"] or f"1e{match['power']}")


def _named_column(heading: Heading, words: str) -> Heading | None:
    for role, pattern in (_TEXT_ROLES | _PLAIN_VALUES).items():
        if match := re.fullmatch(pattern, words):
            groups = match.groupdict()
            place = _POSITIONS.get(groups.get("part") or "", int(groups.get("n") or 1) - 1)
            return heading._replace(role=role, place=place)
    return None


def _quantity(heading: Heading, text: str) -> Heading | None:
    for role, symbol in _SYMBOLS.items():
        if not (match := re.match(symbol, text.replace("^", ""))):
            continue
        rest = text.replace("^", "")[match.end() :]
        unit = re.sub(r"[()\[\]]", "", rest).strip(_PUNCTUATION + "-")
        unit = re.sub(r"^in[ _]|^[tp] ?/ ?|[ _]abs$", "", unit)
        scale = heading.scale
        if power := re.match(_POWER, unit):
            unit, scale = unit[power.end() :].strip(), scale * _power_of_ten(power)
        is_known = find_conversion(DIMENSIONS[role], unit) and rest != "c"  # Tc is no Celsius
        if not unit or is_known or re.match(r" ?[/(\[]", rest):
            return heading._replace(role=role, unit=unit, scale=scale)
    return None


def _of_gas(heading: Heading, text: str) -> Heading | None:
    matches = [(role, pattern.fullmatch(text), clear) for role, pattern, clear in _GAS_HEADINGS]
    readings = [
        (role, re.sub(r"[()\[\]]", "", match["unit"] or "").strip(_PUNCTUATION), match, is_clear)
        for role, match, is_clear in matches
        if match
    ]
    with_unit = [each for each in readings if find_conversion("pressure", each[1])]
    for role, unit, match, _ in with_unit or [each for each in readings if each[3]]:
        of = re.sub(r"\b(?:the|gas|partial)\b", "", match.groupdict().get("of") or "")
        return _with_component(heading._replace(role=role, unit=unit), of)
    return None


def _of_volume(heading: Heading, text: str) -> Heading | None:
    for role, pattern in _VOLUME_HEADINGS.items():
        if not (match := pattern.fullmatch(text)):
            continue
        unit = re.sub(r"[()\[\]]", "", match["unit"]).strip(_PUNCTUATION)
        unit = re.sub(r" at$", "", unit).strip(_PUNCTUATION)
        if find_conversion(DIMENSIONS[role], unit) or not (unit or match["symbol"] == "d"):
            before, after, of_unit = map(_signed_power, match.group("before", "after", "of_unit"))
            return heading._replace(role=role, unit=unit, scale=of_unit / (before * after))
    return None


def _signed_power(text: str | None) -> float:
    """1000, 1e3, 10^3 and 103 (once superscript) are all the same."""
    return float(re.sub(r"^10\^?(?=-?[1-9])", "1e", text or "1"))


def _gamma(heading: Heading, text: str) -> Heading | None:
    limit, rest = _INFINITE.subn(" ", text)[::-1]
    match = _GAMMA.match(text) or _GAMMA.match(rest.strip())
    if not match or not limit:
        return None
    heading = heading._replace(role="gamma_inf", logarithmic=bool(match["ln"]))
    return _with_component(heading, _INFINITE.sub(" ", match.string[match.end() :]))


def _composition(heading: Heading, text: str) -> Heading | None:
    text = re.sub(r"^(liquid|liq|vapou?r|vap)[ _.,]+([xyw](?![a-z]).*)", r"\2 \1", text)
    match = re.match(r"[xyw](?=$|[^a-z]|(?:[abc]|ii?|org|aq)(?![a-z]))", text)
    symbol = match[0] if match and not text.startswith("w/w") else ""
    rest, by_mass = _MASS.subn(" ", text[len(symbol) :])
    rest, by_mole = _MOLE.subn(" ", rest)
    rest, percent = _PERCENT.subn(" ", rest)
    is_fraction = by_mole or (by_mass and (percent or "frac" in text))
    if not symbol and (not is_fraction or re.search(r"/ ?k?mol|mol ?-1|mol/[^m]|mass ?[/(]", text)):
        return None
    if not symbol and not percent and not re.search("frac|mol/mol", text):
        return None
    phase, rest = phase_of(rest)
    rest, vapor = _VAPOR.subn(" ", rest)
    heading = heading._replace(
        role="y" if symbol == "y" or vapor else "x",
        phase=phase,
        by_mass=bool(by_mass) or (symbol == "w" and not by_mole),
        scale=0.01 if percent else heading.scale,
    )
    return _with_component(heading, _FILLERS.sub(" ", rest))


def _with_component(heading: Heading, text: str) -> Heading:
    """Reads ``1``, ``ethanol`` or ``1 (ethanol)``; the 1 of 1-propanol is no number."""
    text = (
        re.sub(r"[(\[/] ?[-–1] ?[)\]]$", "", text.strip())
        if re.search(r"\w.*[(\[]", text)
        else text
    )
    text = text.strip(_PUNCTUATION + "-")
    place = None
    if match := re.match(r"[1-9](?![\d-]|,\d)", text):
        place, text = int(match[0]) - 1, text[1:].strip(_PUNCTUATION + "-")
    if text in _POSITIONS:
        place, text = _POSITIONS[text] if place is None else place, ""
    return heading._replace(place=place, name=text.replace("_", " "))
