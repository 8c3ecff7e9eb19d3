"""What a screening found."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from pandas import DataFrame


class Figure(NamedTuple):
    """A value and its 90 % interval. Without samples, the ends are None."""

    value: float
    low: float | None
    high: float | None


@dataclass(frozen=True)
class Candidate:
    """A solvent that can do the job.

    Attributes:
        name: Its name.
        CAS: Its CAS number.
        figures: By name; the first is the one that ranks.
        Tb: Its boiling point in K, at the screening's pressure.
        Tm: Its melting point in K, if ``chemicals`` has one.
        azeotropes: The components of the pair with which it forms one.
        predicted: Those with which nobody measured it. If there are none, the row rests on data.
        drawbacks: What speaks against it. Any of these ranks it below all solvents without one.
    """

    name: str
    CAS: str
    figures: dict[str, Figure]
    Tb: float
    Tm: float | None
    azeotropes: tuple[str, ...]
    predicted: tuple[str, ...]
    drawbacks: tuple[str, ...]

    @property
    def basis(self) -> str:
        """What its two pairs rest on: "data", "partly data" or "prediction"."""
        return ("data", "partly data", "prediction")[len(self.predicted)]


@dataclass(frozen=True)
class Screening:
    """Solvents that take the first of ``names`` from the second.

    Attributes:
        names: The pair.
        CASs: Their CAS numbers.
        method: "extractive", "entrainer" or "extraction".
        T: The temperature in K of the column's liquid, of the decanter or of the extractor.
        P: The pressure in Pa.
        candidates: The best first.
        rejected: For the name of each other solvent, why it has no row.
    """

    names: tuple[str, ...]
    CASs: tuple[str, ...]
    method: str
    T: float
    P: float
    candidates: tuple[Candidate, ...]
    rejected: dict[str, str]

    def to_dataframe(self) -> "DataFrame":
        """The table that ``rtpt screen`` writes as CSV, in SI, as a pandas ``DataFrame``."""
        from pandas import DataFrame

        headings, rows = table_of(self)
        return DataFrame(rows, columns=headings)


def table_of(screening: Screening) -> tuple[list[str], list[list[object]]]:
    """Headings, and a row for each candidate."""
    figures = screening.candidates[0].figures if screening.candidates else ()
    headings = ["solvent", "CAS", *(f + end for f in figures for end in ("", "_low", "_high"))]
    headings += ["Tb_K", "Tm_K", "basis", "predicted", "azeotropes", "drawbacks"]
    return headings, [
        [
            *(c.name, c.CAS),
            *(number for figure in c.figures.values() for number in figure),
            *(c.Tb, c.Tm, c.basis),
            *map("; ".join, (c.predicted, c.azeotropes, c.drawbacks)),
        ]
        for c in screening.candidates
    ]
