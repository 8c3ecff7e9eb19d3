"""Parts a set into its isotherms or isobars."""

import dataclasses

import numpy as np

from rtpt_thermo.measurements._set import VOLUME_KINDS, MeasuredSet

_FEWEST_POINTS = 3


def split_series(measured: MeasuredSet) -> list[MeasuredSet]:
    """One set for each T, or else each P, if VLE, H^E or volumes fall into such series."""
    if measured.kind not in ("VLE", "HE", *VOLUME_KINDS):
        return [measured]
    for values, unit in ((measured.T, "K"), (measured.P / 1e3, "kPa")):
        levels, first, counts = np.unique(values, return_index=True, return_counts=True)
        if len(levels) > 1 and counts.min() >= _FEWEST_POINTS and not np.isnan(levels).any():
            members = np.split(np.argsort(values, kind="stable"), np.cumsum(counts)[:-1])
            return [
                series
                for k in np.argsort(first)
                for series in split_series(
                    dataclasses.replace(
                        measured.subset(members[k]), label=f"{measured.label}@{levels[k]:g}{unit}"
                    )
                )
            ]
    return [measured]
