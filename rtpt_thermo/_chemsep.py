"""ChemSep's library of pure compounds, a file that ``chemicals`` ships but does not offer."""

import functools
import re
from importlib import resources
from importlib.resources.abc import Traversable
from xml.etree import ElementTree

import chemicals

from rtpt_thermo._errors import ParameterError

_FILE_NAME = re.compile(r"(?i)chemsep[-_ v]*([\d.]*)\.xml")


@functools.cache
def chemsep_compounds() -> dict[str, dict[str, str]]:
    """Each compound's values by their XML tags, by CAS number."""
    return _read(resources.files("chemicals") / "Misc")


def _read(folder: Traversable) -> dict[str, dict[str, str]]:
    try:
        versions = {
            tuple(map(int, re.findall(r"\d+", named[1]))): file
            for file in folder.iterdir()
            if (named := _FILE_NAME.fullmatch(file.name))
        }
        if not versions:
            raise _unreadable(f"{folder} has no ChemSep*.xml")
        with versions[max(versions)].open("rb") as stream:
            compounds = ElementTree.parse(stream).getroot()
    except (OSError, ElementTree.ParseError) as error:
        raise _unreadable(str(error)) from error
    entries = ({entry.tag: entry.get("value", "") for entry in c} for c in compounds)
    by_CAS = {values["CAS"]: values for values in entries if {"CAS", "CompoundID"} <= set(values)}
    if not by_CAS:
        raise _unreadable("it lists no compound with a name and a CAS number")
    return by_CAS


def _unreadable(cause: str) -> ParameterError:
    return ParameterError(
        f"cannot read ChemSep's library in chemicals {chemicals.__version__}: {cause}; "
        "reinstall chemicals, in a version that rtpt-thermo allows"
    )
