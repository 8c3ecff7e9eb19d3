"""``killian2022`` against measurements of its eleven binaries, beside Dortmund UNIFAC."""

import collections
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import load_set
from validation.scoring.check import Row
from validation.scoring.errors import DATA, measured_sets, point_errors
from validation.scoring.models import dortmund, rtpt_model

PROPERTIES = {
    "bubble_pressure_percent": "bubble pressure, %",
    "vapor_mole_fraction": "y",
    "HE_J_mol": "H^E, J/mol",
    "ln_gamma_inf": "ln γ∞",
    "LLE_mole_fraction": "LLE composition",
}


def rows(folder: Path = DATA) -> Iterator[Row]:
    """The mean absolute error over all points of each binary and property, flagged or not."""
    published, sets = load_set("killian2022"), measured_sets(folder)
    for key in published.pairs:
        mixture = Mixture(key.split(), published)
        peer = dortmund(mixture.CASs)
        assert peer is not None
        ours: dict[str, list[Floats]] = collections.defaultdict(list)
        theirs: dict[str, list[Floats]] = collections.defaultdict(list)
        for measured in sets:
            if set(measured.CASs) != set(mixture.CASs):
                continue
            for model, found in ((rtpt_model(mixture), ours), (peer, theirs)):
                errors = point_errors(model, measured.reordered(mixture.CASs), mixture)
                for name, values in errors.items():
                    found[name].append(np.abs(values))
        for name, label in PROPERTIES.items():
            if name in ours:
                own, peers = (np.concatenate(found[name]) for found in (ours, theirs))
                check = f"{' + '.join(mixture.names)}: {label} ({len(own)} points)"
                yield Row(check, float(own.mean()), beside=f"Dortmund {peers.mean():.3g}")
