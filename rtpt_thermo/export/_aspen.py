"""Aspen Plus input language: τ = a + b/T + e ln T + f T, and α = c + d (T - 273.15)."""

import re
import textwrap
from collections.abc import Sequence

from scipy.constants import zero_Celsius

from rtpt_thermo.export._acids import vapor_etas
from rtpt_thermo.export._export import Refit, temperature_grid
from rtpt_thermo.export._residual import Form
from rtpt_thermo.export._text import comments, heading, library_names, number

FORM = Form("baef", alpha_varies=True)
_ID_LENGTH, _WIDTH = 8, 70


def to_text(fitted: Refit) -> str:
    """An ``.inp`` file with the components, NRTL, Hayden-O'Connell's η and Henry's constants."""
    mixture = fitted.mixture
    names = [re.sub(r"[^A-Z0-9,-]+", "-", name.upper()) for name in library_names(fitted)]
    IDs = _component_IDs(mixture.names)
    legend = [
        f"{ID} is {name}, CAS {CAS}"
        for ID, name, CAS in zip(IDs, mixture.names, mixture.CASs, strict=True)
    ]
    listed = [
        f'    {ID} "{name}"' if "," in name else f"    {ID} {name}"
        for ID, name in zip(IDs, names, strict=True)
    ]
    gases = [IDs[i] for i in fitted.gases]
    lines = [
        *comments("; ", heading(fitted), _WIDTH),
        *("", "IN-UNITS SI", ""),
        *comments("; ", [*legend, "Check each name against Aspen's databanks."], _WIDTH),
        *("COMPONENTS", " /\n".join(listed), ""),
        *([_sentence(["HENRY-COMPS GASES", *gases], indent=0), ""] if gases else []),
        "PROPERTIES NRTL-HOC" + " HENRY-COMPS=GASES" * bool(gases),
        *_paragraph("NRTL"),
    ]
    for i, j, residual in fitted.directions():
        a, b, e, f = residual.tau_ij
        values = (a, b, residual.alpha(zero_Celsius), residual.d, e, f, *fitted.T_range)
        lines.append(_values(IDs[i], IDs[j], values))
    lines += _paragraph("HOCETA")
    etas = vapor_etas(mixture, temperature_grid(fitted.T_range))
    lines += [_values(ID, ID, [etas[i, i]]) for i, ID in enumerate(IDs)]
    lines += [_values(IDs[i], IDs[j], [etas[i, j]]) for i, j, _ in fitted.directions()]
    if gases:
        lines += _paragraph("HENRY")
        lines += [_values(IDs[i], IDs[j], (*ln_H, *fitted.T_range)) for i, j, ln_H in fitted.henry]
    return "\n".join(lines) + "\n"


def _component_IDs(names: Sequence[str]) -> list[str]:
    """Distinct IDs of at most eight characters."""
    IDs: list[str] = []
    for name in names:
        ID = stem = re.sub(r"[^A-Z0-9]", "", name.upper())[:_ID_LENGTH] or "C"
        count = 1
        while ID in IDs:
            count += 1
            ID = f"{stem[: _ID_LENGTH - 1 - len(str(count))]}-{count}"
        IDs.append(ID)
    return IDs


def _paragraph(parameter: str) -> list[str]:
    return ["", f"PROP-DATA {parameter}-1", "    IN-UNITS SI", f"    PROP-LIST {parameter}"]


def _values(first: str, second: str, values: Sequence[float]) -> str:
    return _sentence(["BPVAL", first, second, *map(number, values)], indent=4)


def _sentence(words: Sequence[str], indent: int) -> str:
    parts = textwrap.wrap(
        " ".join(words),
        _WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 4),
        break_on_hyphens=False,
    )
    return " &\n".join(parts)
