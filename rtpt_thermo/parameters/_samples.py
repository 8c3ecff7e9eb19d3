"""Copies of a mixture, with its pairs and vapor pressures drawn from their uncertainty."""

import dataclasses
import hashlib
import numbers
import warnings
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo.parameters._error_modes import padded
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._gas_records import GAS
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._packing import ODD_IN_SHIFT
from rtpt_thermo.parameters._uncertainty import (
    CALIBRATION,
    Calibration,
    is_exact,
    pair_modes,
    pressure_modes,
)

Source: TypeAlias = tuple[int, ...]  # a pair's two indexes, or the one of a vapor pressure
_MOST_NAMED = 6


def modes_of(mixture: Mixture, calibration: Calibration = CALIBRATION) -> dict[Source, Floats]:
    """The independent errors of each record. They do not depend on the components' order.

    A gas's curve has none, since the Henry constants of its pairs were fitted over it.
    """
    modes: dict[Source, Floats] = {
        (i,): pressure_modes(compound.vapor_pressure, calibration)
        for i, compound in enumerate(mixture.compounds)
        if compound.family != GAS
    }
    for (i, j), pair in mixture.pair_records.items():
        if is_exact(mixture.compounds[i], mixture.compounds[j]):
            continue
        if mixture.CASs[i] < mixture.CASs[j]:
            modes[i, j] = pair_modes(pair, calibration)
        else:
            modes[i, j] = pair_modes(pair.reversed(), calibration) * ODD_IN_SHIFT
    return modes


def moved(mixture: Mixture, changes: Mapping[Source, Floats]) -> Mixture:
    """A mixture with these sums of modes added to its records."""
    compounds, pairs = {}, {}
    for source, change in changes.items():
        if len(source) == 2:
            pair = mixture.pair_records[source[0], source[1]]
            shift = change + padded([pair.shift])[0] if pair.shift else change
            pairs[source[0], source[1]] = pair.model_copy(update={"shift": tuple(shift.tolist())})
            continue
        compound = mixture.compounds[source[0]]
        packed = curve_array(compound.vapor_pressure)
        curve = {
            "T_fit_K": tuple(packed[:2].tolist()),
            "coefficients_ln_Pa": tuple((packed[2:] + change).tolist()),
            "antoine": None,
            "dippr101": None,
        }
        record = compound.vapor_pressure.model_copy(update=curve)
        compounds[source[0]] = dataclasses.replace(compound, vapor_pressure=record)
    return mixture.with_drawn(compounds, pairs)


def draws_of(mixture: Mixture, n: int, seed: int) -> dict[Source, Floats]:
    """n sums of each record's modes.

    Each record has a stream of its own, so it is drawn alike in every mixture that holds it.
    """
    for name, value, least in (("n", n, 1), ("seed", seed, 0)):
        if isinstance(value, bool) or not isinstance(value, numbers.Integral) or value < least:
            raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}")
    draws = {}
    for source, modes in modes_of(mixture).items():
        key = hashlib.sha256(" ".join(sorted(mixture.CASs[i] for i in source)).encode()).digest()
        random = np.random.default_rng([int(seed), int.from_bytes(key[:8])])
        draws[source] = np.einsum("nm,mk->nk", random.standard_normal((n, len(modes))), modes)
    return draws


def samples_of(mixture: Mixture, n: int, seed: int) -> list[Mixture]:
    """n draws of a mixture. It never warns; ``announce_typical_errors`` does."""
    draws = draws_of(mixture, n, seed)
    return [moved(mixture, {source: rows[k] for source, rows in draws.items()}) for k in range(n)]


def name_of(mixture: Mixture, source: Source) -> str:
    """A record, as messages call it."""
    names = " + ".join(mixture.names[i] for i in source)
    return names if len(source) == 2 else f"{names} (vapor pressure)"


def announce_typical_errors(mixture: Mixture, stacklevel: int = 3) -> None:
    """Name in one warning the records that state no uncertainty."""
    compounds = mixture.compounds
    silent: list[Source] = [
        source
        for source, pair in mixture.pair_records.items()
        if not (pair.error_modes or pair.standard_errors)
        and not is_exact(compounds[source[0]], compounds[source[1]])
    ]
    silent += [
        (i,)
        for i, compound in enumerate(compounds)
        if compound.family != GAS and not compound.vapor_pressure.standard_errors_ln_Pa
    ]
    if names := [name_of(mixture, source) for source in silent]:
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED} more"]
        message = f"typical errors are assumed, since none are stated, for {'; '.join(names)}"
        warnings.warn(message, RTPTWarning, stacklevel=stacklevel)
