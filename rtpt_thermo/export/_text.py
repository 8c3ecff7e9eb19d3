"""Names and comments as the simulators' files need them."""

import textwrap
from collections.abc import Iterable

from rtpt_thermo._chemsep import chemsep_compounds
from rtpt_thermo.export._export import Refit


def library_names(fitted: Refit) -> list[str]:
    """Each component's name in ChemSep's library, which DWSIM uses too, or else our own."""
    mixture, library = fitted.mixture, chemsep_compounds()
    return [
        library[CAS]["CompoundID"] if CAS in library else plain(name)
        for CAS, name in zip(mixture.CASs, mixture.names, strict=True)
    ]


def plain(text: str) -> str:
    """``text`` in printable ASCII, on one line."""
    return "".join(letter if " " <= letter <= "~" else "?" for letter in text)


def comments(prefix: str, lines: Iterable[str], width: int = 78) -> list[str]:
    """Comment lines, none too long."""
    return [
        part
        for line in lines
        for part in textwrap.wrap(
            plain(line), width, initial_indent=prefix, subsequent_indent=prefix + "    "
        )
    ]


def heading(fitted: Refit) -> list[str]:
    """Where a file comes from, and what it loses."""
    return ["NRTL parameters fitted to RTPT-NRTL-PA by rtpt-thermo.", *fitted.statement()]


def number(value: float) -> str:
    """A number as Fortran and .NET read it."""
    return f"{value:.10G}"
