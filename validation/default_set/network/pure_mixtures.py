"""Mixtures that have the new pure liquids and vapor, for a liquid model other than RTPT."""

from collections.abc import Sequence
from pathlib import Path

from rtpt_thermo.parameters._document import read_document
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import FORMAT_VERSION, Association, ParameterSet

_NO_SITES = Association(
    acceptor_sites=0, donor_sites=0, sources=("none",), T_range_K=(100.0, 1000.0)
)


class PureLiquids:
    """The compounds in the work folder's ``pure.json``."""

    def __init__(self, work: Path) -> None:
        self.components = {
            CAS: component.model_copy(update={"association": _NO_SITES})
            for CAS, component in read_document(work / "pure.json").components.items()
        }

    def cover(self, CASs: Sequence[str]) -> bool:
        return all(CAS in self.components for CAS in CASs)

    def mixture(self, CASs: Sequence[str]) -> Mixture:
        """Only its pure liquids and its vapor mean anything."""
        records = ParameterSet(
            format_version=FORMAT_VERSION,
            base=None,
            contact_value="constant",
            combinatorial_exponent=1.0,
            components={CAS: self.components[CAS] for CAS in CASs},
        )
        return Mixture(CASs, records)
