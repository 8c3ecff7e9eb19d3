"""Parameter documents of made-up liquids, for checks that must not depend on a shipped set."""

import itertools
from collections.abc import Sequence
from typing import Any

from rtpt_thermo import RTPT
from rtpt_thermo.parameters._document import from_document

Document = dict[str, Any]
CITED: Document = {"sources": ["made up"]}
RANGED: Document = CITED | {"T_range_K": [30.0, 2000.0]}
_CURVE: Document = RANGED | {"T_fit_K": [200.0, 500.0]}
_VIRIAL = {"Tc_K": 520, "Pc_Pa": 5e6, "gyration_radius_angstrom": 2.5, "dipole_debye": 0, "eta": 0}


def made_up_CAS(index: int) -> str:
    """A well-formed CAS number that no compound has."""
    digits = f"9999900{index:02d}"
    check = sum(place * int(digit) for place, digit in enumerate(reversed(digits), 1)) % 10
    return f"{digits[:-2]}-{digits[-2:]}-{check}"


def liquid(*volume_terms: float, sites: tuple[int, int] = (0, 0), **bonding: float) -> Document:
    """A component with these (acceptor, donor) sites and keys of its association record."""
    return {
        "association": RANGED | {"acceptor_sites": sites[0], "donor_sites": sites[1]} | bonding,
        "volume": _CURVE | {"coefficients_cm3_mol": list(volume_terms)},
        "vapor_pressure": _CURVE | {"coefficients_ln_Pa": [8.5, 6.5]},
        "virial": CITED | _VIRIAL,
    }


def document_of(
    liquids: Sequence[Document],
    pairs: dict[tuple[int, int], Document] | None = None,
    contact_value: str = "constant",
    exponent: float = 2 / 3,
) -> Document:
    """A whole parameter file; a pair that is not given has no residual."""
    return {
        "format_version": 1,
        "base": None,
        "contact_value": contact_value,
        "combinatorial_exponent": exponent,
        "components": {made_up_CAS(i): c | {"name": f"liquid {i}"} for i, c in enumerate(liquids)},
        "pairs": {
            f"{made_up_CAS(i)} {made_up_CAS(j)}": RANGED
            | {"alpha": 0.3}
            | (pairs or {}).get((i, j), {})
            for i, j in itertools.combinations(range(len(liquids)), 2)
        },
    }


def model_of(document: Document, T: float, xs: Any) -> RTPT:
    """The model of all of a document's components."""
    parameters = from_document(document, "the made-up parameters")
    return RTPT.from_IDs(document["components"], T, xs, parameters=parameters)
