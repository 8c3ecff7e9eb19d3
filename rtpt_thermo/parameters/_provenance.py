"""Where a record comes from, as users see it."""

from dataclasses import dataclass, field

from rtpt_thermo.parameters._fields import Cited, Ranged
from rtpt_thermo.parameters._records import Curve, Fitted


@dataclass(frozen=True)
class Provenance:
    """One parameter record of a model.

    Errors are mean absolute errors, with the unit in the key: ``fitted_errors`` on the data that
    the record was fitted to, and ``left_out_errors`` on data that the fit did not see.
    """

    components: tuple[str, ...]
    """One name, or two for a pair."""
    record: str
    """``"association"``, ``"volume"``, ``"vapor_pressure"``, ``"virial"``, ``"pair"`` ..."""
    origin: str
    """``"fitted"`` or ``"estimated"``."""
    sources: tuple[str, ...]
    T_range: tuple[float, float] | None
    note: str
    doubt: str
    fitted_errors: dict[str, float] = field(default_factory=dict)
    left_out_errors: dict[str, float] = field(default_factory=dict)
    intervals: dict[str, tuple[float, float]] = field(default_factory=dict)
    """95 % confidence intervals, by the parameter's key."""

    def __str__(self) -> str:
        names = " + ".join(self.components)
        return names if self.record == "pair" else f"{names} ({self.record.replace('_', ' ')})"


def provenance_of(names: tuple[str, ...], kind: str, record: Cited) -> Provenance:
    """The provenance of one record."""
    fit = record if isinstance(record, Fitted) else None
    return Provenance(
        components=names,
        record=kind,
        origin=record.origin if isinstance(record, Fitted | Curve) else "fitted",
        sources=record.sources,
        T_range=record.T_range_K if isinstance(record, Ranged) else None,
        note=record.note,
        doubt=record.doubt,
        fitted_errors={str(k): v for k, v in fit.fitted_errors.items()} if fit else {},
        left_out_errors={str(k): v for k, v in fit.left_out_errors.items()} if fit else {},
        intervals=dict(fit.intervals) if fit else {},
    )
