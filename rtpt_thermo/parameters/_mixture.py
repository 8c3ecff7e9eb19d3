"""Every parameter of one list of components."""

import functools
import hashlib
import itertools
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import (
    EstimatedParameterWarning,
    InputError,
    OutOfRangeWarning,
    ParameterError,
    RTPTWarning,
)
from rtpt_thermo._identity import identify
from rtpt_thermo.parameters._document import from_document, to_document
from rtpt_thermo.parameters._estimates import (
    Compound,
    complete_component,
    complete_pair,
    curve_array,
)
from rtpt_thermo.parameters._fields import Cited
from rtpt_thermo.parameters._layout import COMPONENT, PAIR
from rtpt_thermo.parameters._library import library_named
from rtpt_thermo.parameters._packing import (
    pack_component,
    pack_direction,
    pack_excess_volume,
    pack_shift,
)
from rtpt_thermo.parameters._provenance import Provenance, provenance_of
from rtpt_thermo.parameters._reactions import missing_chemistry
from rtpt_thermo.parameters._records import FORMAT_VERSION, Pair, ParameterSet, pair_key
from rtpt_thermo.parameters._sets import Parameters, load_set
from rtpt_thermo.parameters._volumes import complete_excess_volumes, with_compressibility

_CONTACT_RECORDS = {"constant": (), "PC-SAFT": ("pc_saft",), "ESD": ("esd",)}
_MOST_NAMED = 12  # records in one message


class Mixture:
    """The complete records of some components and their pairs, and the arrays made from them.

    Building one never warns; ``announce_estimates`` and ``announce_ranges`` do.
    """

    def __init__(self, IDs: Iterable[str], parameters: Parameters = "default") -> None:
        records = load_set(parameters)
        assert records.contact_value is not None
        assert records.combinatorial_exponent is not None
        self.contact_value = records.contact_value
        self.combinatorial_exponent = records.combinatorial_exponent
        self.CASs = resolve_IDs(IDs, records)
        self.N = len(self.CASs)
        self.compounds = tuple(
            with_compressibility(records, complete_component(records, CAS)) for CAS in self.CASs
        )
        self.names = tuple(compound.name for compound in self.compounds)
        self.pair_records = {
            (i, j): complete_pair(records, self.compounds[i], self.compounds[j])
            for i, j in itertools.combinations(range(self.N), 2)
        }
        self.volume_records = complete_excess_volumes(records, self.compounds)

        self.components: Records = np.zeros(self.N, COMPONENT)
        self.pairs: Records = np.zeros((self.N, self.N), PAIR)
        for i, compound in enumerate(self.compounds):
            self.components[i] = pack_component(
                compound, self.contact_value, self.combinatorial_exponent
            )
        for (i, j), pair in self.pair_records.items():
            owner = f"the bond of {self.names[i]} + {self.names[j]}"
            self.pairs[i, j] = pack_direction(pair, "ij", self.contact_value, owner)
            self.pairs[j, i] = pack_direction(pair, "ji", self.contact_value, owner)
        self._pack_shifts(self.pair_records)
        for (i, j), volume in self.volume_records.items():
            self.pairs["excess_volume"][i, j] = pack_excess_volume(volume)
            self.pairs["excess_volume"][j, i] = pack_excess_volume(volume.reversed())

    def _pack_shifts(self, pairs: Mapping[tuple[int, int], Pair]) -> None:
        for (i, j), pair in pairs.items():
            if pair.shift:
                pack_shift(self.pairs, i, j, pair.shift)

    def with_drawn(
        self, compounds: Mapping[int, Compound], pairs: Mapping[tuple[int, int], Pair]
    ) -> Self:
        """A copy with these records, which differ only in vapor pressures and shifts."""
        new = object.__new__(type(self))
        vars(new).update((k, v) for k, v in vars(self).items() if not hasattr(type(self), k))
        new.compounds = tuple(compounds.get(i, own) for i, own in enumerate(self.compounds))
        new.pair_records = {**self.pair_records, **pairs}
        new.components, new.pairs = self.components.copy(), self.pairs.copy()
        for i, compound in compounds.items():
            new.components["vapor_pressure"][i] = curve_array(compound.vapor_pressure)
        new._pack_shifts(pairs)
        return new

    def records(self) -> ParameterSet:
        """A set without a base that gives this mixture and nothing else."""
        return ParameterSet(
            format_version=FORMAT_VERSION,
            base=None,
            contact_value=self.contact_value,
            combinatorial_exponent=self.combinatorial_exponent,
            components={compound.CAS: compound.record() for compound in self.compounds},
            pairs={
                pair_key(self.CASs[i], self.CASs[j]): pair
                for (i, j), pair in self.pair_records.items()
            },
            excess_volumes={
                pair_key(self.CASs[i], self.CASs[j]): volume
                for (i, j), volume in self.volume_records.items()
            },
        )

    def to_json(self) -> dict[str, Any]:
        """Plain data that stand on their own, whatever becomes of the shipped sets."""
        return {"CASs": list(self.CASs), "parameters": to_document(self.records())}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """The inverse of ``to_json``."""
        return cls(stored["CASs"], from_document(stored["parameters"], "the stored model"))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_json, (self.to_json(),)

    @functools.cached_property
    def digest(self) -> int:
        """The same in every process for the same components and activity parameters."""
        content = " ".join(self.CASs).encode() + self.components.tobytes() + self.pairs.tobytes()
        return int.from_bytes(hashlib.sha256(content).digest()[:7])

    @functools.cached_property
    def cited_records(self) -> list[tuple[tuple[int, ...], str, Cited]]:
        """Each record in use, after the indexes of its components and its kind."""
        kinds = ("association", "volume", "vapor_pressure", "virial")
        return [
            ((i,), kind, getattr(compound, kind))
            for i, compound in enumerate(self.compounds)
            for kind in (*kinds, "dimer", *_CONTACT_RECORDS[self.contact_value])
            if getattr(compound, kind)
        ] + [(members, "pair", pair) for members, pair in self.pair_records.items()]

    @property
    def cited_volumes(self) -> list[tuple[tuple[int, ...], str, Cited]]:
        """The same of each compressibility and V^E. They hardly move an equilibrium, so neither
        their estimates nor their ranges are announced."""
        pure = enumerate(compound.compressibility for compound in self.compounds)
        return [
            *(((i,), "compressibility", record) for i, record in pure if record),
            *((pair, "excess_volume", record) for pair, record in self.volume_records.items()),
        ]

    def provenance(self) -> list[Provenance]:
        """The provenance of each of ``cited_records``."""
        return self._provenance(self.cited_records)

    def volume_provenance(self) -> list[Provenance]:
        """The provenance of each of ``cited_volumes``."""
        return self._provenance(self.cited_volumes)

    def _provenance(self, cited: list[tuple[tuple[int, ...], str, Cited]]) -> list[Provenance]:
        return [
            provenance_of(tuple(self.names[i] for i in members), kind, record)
            for members, kind, record in cited
        ]

    def estimates(self) -> tuple[str, ...]:
        """The name of each record that is an estimate."""
        return tuple(str(entry) for entry in self.provenance() if entry.origin == "estimated")

    def announce_estimates(self, *, strict: bool, stacklevel: int = 3) -> None:
        """Refuse estimated records if ``strict``, and else name them in one warning.

        Another warning names the pairs that react.
        """
        if estimated := "; ".join(self.estimates()):
            message = f"estimated parameters, not fitted to measurements, for {estimated}"
            if strict:
                raise ParameterError(f"strict mode refuses {message}")
            warnings.warn(message, EstimatedParameterWarning, stacklevel=stacklevel)
        if missing := " ".join(missing_chemistry(self.compounds)):
            warnings.warn(missing, RTPTWarning, stacklevel=stacklevel)

    @functools.cached_property
    def _ranges(self) -> list[tuple[tuple[int, ...], float, float, str]]:
        return [
            (members, *entry.T_range, str(entry))
            for (members, _, _), entry in zip(self.cited_records, self.provenance(), strict=True)
            if entry.T_range is not None
        ]

    @functools.cached_property
    def _common_range(self) -> tuple[float, float]:
        return max(r[1] for r in self._ranges), min(r[2] for r in self._ranges)

    def announce_ranges(
        self, *Ts: float, xs: Sequence[float] | Floats | None = None, stacklevel: int = 3
    ) -> None:
        """Warn if a liquid at these temperatures is outside the range of a record that it uses.

        The message leaves the temperature out, so that Python shows it once in a long run.
        """
        coldest, hottest = min(Ts), max(Ts)
        if self._common_range[0] <= coldest and hottest <= self._common_range[1]:
            return
        outside = [
            f"{label}, {low:g}-{high:g} K"
            for members, low, high, label in self._ranges
            if (coldest < low or hottest > high) and (xs is None or all(xs[i] for i in members))
        ]
        if len(outside) > _MOST_NAMED:
            outside[_MOST_NAMED:] = [f"and {len(outside) - _MOST_NAMED} more"]
        if outside:
            message = f"the temperature is outside the range of: {'; '.join(outside)}"
            warnings.warn(message, OutOfRangeWarning, stacklevel=stacklevel)


def resolve_IDs(IDs: Iterable[str], records: ParameterSet) -> tuple[str, ...]:
    """CAS numbers, from the set's own names first and from ``chemicals`` after."""
    if isinstance(IDs, str) or not isinstance(IDs, Iterable):
        raise InputError(f"the components must be a list of names, not {IDs!r}")
    names = {c.name.lower(): CAS for CAS, c in records.components.items() if c.name}
    known = names | {CAS.lower(): CAS for CAS in records.components}
    seen: dict[str, str] = {}
    for ID in IDs:
        CAS = known.get(ID.strip().lower()) if isinstance(ID, str) else None
        if (
            records.library
            and isinstance(ID, str)
            and ID in library_named(records.library).components
        ):
            CAS = ID
        CAS = CAS or identify(ID, names).CAS
        if CAS in seen:
            raise InputError(f"a component is repeated: {seen[CAS]!r} and {ID!r} are both {CAS}")
        seen[CAS] = ID
    if not seen:
        raise InputError("the list of components is empty")
    return tuple(seen)
