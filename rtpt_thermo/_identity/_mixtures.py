"""Names of mixtures, polymers and classes, many of which ``chemicals`` gives to one compound."""

import re

from rtpt_thermo._identity._compounds import Entry, UnclearNameError, listed
from rtpt_thermo._identity._isomers import with_any_locants

# A pattern for the whole name, and the components to type in its place. Model-labelled.
_COMPONENTS = {
    r"((dry|humid|moist|liquid|compressed|synthetic) )?air|atmosphere": "nitrogen oxygen argon",
    r"(.* )?natural gas|gas, natural|[lcs]ng": "methane ethane propane nitrogen",
    r"lpg|(liqu[ei]fied )?petroleum gas|bottled gas|autogas": "propane butane isobutane",
    r"(flue|exhaust|stack) gas": "nitrogen CO2 water oxygen",
    r"syngas|(synthesis|water|town|coal|producer) gas": "hydrogen CO CO2",
    r"biogas|(landfill|sewer|sour|acid) gas": "methane CO2 H2S",
    r"pet(roleum|rol|\.)? ?(ether|spirits?|benzine?)\b.*|ligroine?|benzin(e|um)?": (
        "pentane hexane heptane"
    ),
    r"bte?x": "benzene toluene ethylbenzene o-xylene m-xylene p-xylene",
    r"xylol|(mixed )?xylenes": "o-xylene m-xylene p-xylene ethylbenzene",
    r"cresylic acid|tricresol": "o-cresol m-cresol p-cresol",
    r"fusel (oil|alcohol)s?": "3-methyl-1-butanol 2-methyl-1-butanol isobutanol 1-propanol",
    r"(white )?vinegar": 'water "acetic acid"',
    r"formalin|formol": "water formaldehyde methanol",
    r"rubbing alcohol": "2-propanol water",
    r"(methylated|rectified|distilled|surgical) spirits?|spirits?|vodka|wine|beer|whiske?y": (
        "ethanol water"
    ),
    r"antifreeze": '"ethylene glycol" water',
    r"ammonia water|aqua ammonia|household ammonia": "ammonia water",
    r"muriatic acid": "HCl water",
    r"dowtherm( a)?|therminol vp-?1": 'biphenyl "diphenyl ether"',
}
_SALT_WATER = re.compile(r"brine|sea ?water|salt ?water|saline")
_MIXTURE = re.compile(
    r"%|\b(mixtures?|mixed|isomers|blends?|solution|aqueous|denatured|crude|fuel|gasoline|petrol"
    r"|petroleum|keros[ei]ne|(bio)?diesel|turpentine|paraffin|wax|tar|thinner|distillates?"
    r"|azeotrope|oleum|aqua regia|bleach|stoddard|skellysolve|isopar|shellsol|vinegar$"
    r"|(white|mineral) spirits?|naphtha|oils?)\b|^(r|refrigerant)[- ]?[45]\d\d[a-z]?$"
)
_POLYMER = re.compile(
    r"^poly|\b(homo|co)?polymers?\b|^(m?peg|ppg|peo|pdms|pei|pv(a|c|p|ac?|oh|df)|ptfe|pmma|[hl]dpe"
    r"|macrogol|carbowax|teflon|dimethicone|silicone|paraformaldehyde)\b|^peg\d"
)
_CLASS = re.compile(
    r"([aeiyo]nes|ols|als|ates|ides|acids|ethers|esters|hydes|iles|carbons)$"
    r"|^(alk[aey]ne|alkanol|aldehyde|ketone|ester|amine|olefin|hydrocarbon|fat|fatty acid)$"
    r"|^(primary|secondary|tertiary|fatty) (alcohol|amine)$"
)
# Old names of single compounds.
_PURE = re.compile(r"wintergreen|vitriol|m[iy]rbane|aniline oil|banana oil|niobe|wood naphtha")
# Blocks of the CAS registry that hold unspecified isomers, natural products and refinery streams.
_MIXTURE_NUMBERS = ((1300, 1341), (8000, 9099), (61788, 61791), (64741, 64743), (68000, 68999))


def refuse_known_mixture(ID: str) -> None:
    """Refuse a mixture whose main components are known, with the words to type."""
    name = ID.lower()
    for pattern, components in _COMPONENTS.items():
        if re.fullmatch(pattern, name):
            raise UnclearNameError(
                f"{ID!r} is a mixture; name each of its components, such as: {components}"
            )
    if _SALT_WATER.fullmatch(name):
        raise UnclearNameError(f"{ID!r} is a mixture of water and salts, and the model has no ions")


def refuse_mixture(ID: str, found: Entry | None) -> None:
    """Refuse a name worded as a mixture's, unless it is the own name of the compound found."""
    name = ID.lower()
    if found and (name == found.common_name.lower() or _PURE.search(name)):
        return
    if _POLYMER.search(name):
        raise UnclearNameError(f"{ID!r} is a polymer, not one compound")
    if _MIXTURE.search(name):
        raise UnclearNameError(f"{ID!r} is a mixture; name each of its components")
    if _CLASS.search(name):
        members = with_any_locants(name.removesuffix("s"), or_isomers=True)
        if found or members:
            advice = f", such as: {listed(members)}" if members else ""
            raise UnclearNameError(
                f"{ID!r} is a mixture or a class of compounds; name each component{advice}"
            )


def refuse_mixture_number(CAS: str, found: Entry) -> None:
    """Refuse a mixture's CAS number that ``chemicals`` lists under one of its components."""
    number = int(CAS.partition("-")[0])
    is_own = CAS.lstrip("0") == found.CASs
    if not is_own and any(low <= number <= high for low, high in _MIXTURE_NUMBERS):
        raise UnclearNameError(
            f"{CAS} is numbered like a mixture, and is only a synonym of {listed([found])}; "
            "name each component"
        )
