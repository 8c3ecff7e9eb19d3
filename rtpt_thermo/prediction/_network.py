"""The predictor of a binary that nobody measured: an ensemble taught by both UNIFACs."""

import base64
import functools
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any, Self

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import ParameterError
from rtpt_thermo.prediction._descriptors import FEATURES, Descriptors
from rtpt_thermo.prediction._excess_curves import T_CENTER, Curves
from rtpt_thermo.prediction._layers import Weights, combine, embed
from rtpt_thermo.prediction._teachers import TEACHERS, lessons

_FORMAT = 1
STORED_TYPE = "<f2"  # half precision changes no prediction by a noticeable part of its error
_WELL_MEASURED = 10  # partners


@dataclass(frozen=True, eq=False)
class Network:
    """Trained weights.

    Attributes:
        members: The weights of each member of the ensemble. Row k + 1 of a member's "own" is the
            vector learned of the k-th compound of ``partners``, and row 0 is zero.
        partners: For each CAS number, with how many compounds it was measured.
        calibration: (2, m): the logarithms of both errors are linear in ``doubts``.
    """

    members: Sequence[Weights]
    partners: Mapping[str, int]
    calibration: Floats

    @classmethod
    def load(cls, path: Path | Traversable) -> Self:
        """Read what ``to_json`` wrote."""
        try:
            stored = json.loads(path.read_text(encoding="utf-8"))
            if stored["format"] != _FORMAT:
                raise ValueError(f"its format is {stored['format']}, not {_FORMAT}")
            members = [{k: _unpacked(**a) for k, a in m.items()} for m in stored["members"]]
            network = cls(members, dict(stored["partners"]), np.array(stored["calibration"], float))
            network._check()
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise ParameterError(f"cannot read the network in {path}: {cause}") from error
        return network

    def _check(self) -> None:
        if not self.members:
            raise ValueError("it has no members")
        if not all(isinstance(count, int) and count > 0 for count in self.partners.values()):
            raise ValueError("its partners are not counts")
        if any(len(member["own"]) != len(self.partners) + 1 for member in self.members):
            raise ValueError("its members and its partners are of different compounds")
        arrays = [self.calibration, *(a for member in self.members for a in member.values())]
        if not all(np.isfinite(array).all() for array in arrays):
            raise ValueError("it has a number that is not finite")
        blank = Descriptors(None, np.zeros(FEATURES), {})
        self.predict(blank, blank)  # raises if an array is missing or has a wrong shape

    @functools.cached_property
    def _rows(self) -> dict[str | None, int]:
        return {CAS: k + 1 for k, CAS in enumerate(self.partners)}

    def to_json(self) -> str:
        """The weights as text, each array as its shape and its bytes in base 64."""
        stored = {
            "format": _FORMAT,
            "calibration": self.calibration.tolist(),
            "partners": dict(self.partners),
            "members": [{k: _packed(a) for k, a in member.items()} for member in self.members],
        }
        return json.dumps(stored, indent=1) + "\n"

    def predict(self, first: Descriptors, second: Descriptors) -> Curves:
        """The curves of a binary, with ``first`` as its component 1."""
        taught, answers = lessons(first.groups, second.groups)
        coefficients, doubts = self.evaluate([(first, second)], taught[None], answers[None])
        return self.curves((first.CAS, second.CAS), coefficients[0], doubts[0], answers)

    def evaluate(
        self, pairs: Sequence[tuple[Descriptors, Descriptors]], taught: Floats, answers: Floats
    ) -> tuple[Floats, Floats]:
        """For n pairs with their ``lessons``: the coefficients, and the signs of doubt in them."""
        compounds = [pair[k] for k in (0, 1) for pair in pairs]
        features = np.array([compound.features for compound in compounds])
        rows, n = [self._rows.get(compound.CAS, 0) for compound in compounds], len(pairs)

        def of_member(weights: Weights) -> Any:
            vectors = embed(np, weights, features, weights["own"][rows])
            return combine(np, weights, vectors[:n], vectors[n:], taught, answers)

        each = np.array([of_member(weights) for weights in self.members])
        partners = np.reshape([self.partners.get(c.CAS or "", 0) for c in compounds], (2, n))
        return each.mean(axis=0), _doubts(each, taught, answers, partners)

    def curves(
        self, CASs: Sequence[str | None], coefficients: Floats, doubts: Floats, answers: Floats
    ) -> Curves:
        """One row of ``evaluate``, with its errors and its basis."""
        ln_gamma_error, HE_error = np.exp(self.calibration @ doubts).tolist()
        teachers = [name for name, answer in zip(TEACHERS, answers, strict=True) if answer]
        fewest = min(self.partners.get(CAS or "", 0) for CAS in CASs)
        if fewest >= _WELL_MEASURED:
            familiarity = f"each compound was measured with {_WELL_MEASURED} or more others"
        elif fewest:
            familiarity = f"one compound was measured with only {fewest} other{'s' * (fewest > 1)}"
        else:
            familiarity = "one compound or both are in no measured binary"
        source = f"correcting {' and '.join(teachers)}" if teachers else "without either UNIFAC"
        return Curves(coefficients, ln_gamma_error, HE_error, f"a network {source}; {familiarity}")


def _doubts(each: Floats, taught: Floats, answers: Floats, partners: Integers) -> Floats:
    """(n, m): sizes, the members' and the teachers' disagreements, and familiarity."""
    mean = each.mean(axis=0)
    floor = 50.0 / (R * T_CENTER)

    def ln_size(coefficients: Floats) -> Floats:
        return np.asarray(np.log(floor + np.linalg.norm(coefficients[:, :2], axis=2)))

    both = answers.prod(axis=1, keepdims=True)
    columns = [
        np.ones(len(mean)),
        ln_size(mean),
        ln_size(each.std(axis=0, ddof=min(len(each) - 1, 1))),
        both * ln_size(taught[:, 0] - taught[:, 1]),
        both,
        answers.max(axis=1),
        np.log1p(np.sort(partners, axis=0)).T,
        partners.min(axis=0) == 0,
    ]
    return np.column_stack(columns)


def _packed(array: Floats) -> dict[str, Any]:
    content = base64.b64encode(array.astype(STORED_TYPE).tobytes()).decode()
    return {"shape": list(array.shape), "float16": content}


def _unpacked(shape: list[int], float16: str) -> Floats:
    return np.frombuffer(base64.b64decode(float16), STORED_TYPE).astype(float).reshape(shape)
