"""How many measured points the 90 % intervals hold, and the calibration that makes them do so."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.stats import norm

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._uncertainty import Calibration
from validation.uncertainty.points import Points

SCATTER = {"VLE": 0.01, "HE": 10.0, "gamma_inf": 0.03}  # of a measurement, added to the model's
_HELD = 0.9
_HALF_WIDTH = float(norm.ppf(0.5 + 0.5 * _HELD))


class Coverage(NamedTuple):
    """Of points weighted so that each pair counts once."""

    held: float
    half_width: float  # the median, with the scatter
    widest_over_narrowest: float  # the mean error in a third of the points, by width
    pairs: int


class Sample:
    """The points of some sets, side by side."""

    def __init__(self, sets: Sequence[Points]) -> None:
        sizes, counts = [len(s.errors) for s in sets], Counter(s.pair for s in sets)
        self.errors = np.abs(np.concatenate([s.errors for s in sets]))
        self.forms = np.concatenate([s.forms for s in sets])
        self.scatter = np.repeat([SCATTER[s.kind] for s in sets], sizes)
        self.pairs = len(counts)
        self.weights = np.repeat(
            [1.0 / (len(s.errors) * counts[s.pair] * self.pairs) for s in sets], sizes
        )

    def half_widths(self, calibration: Sequence[float] | Floats) -> Floats:
        variances = self.forms @ np.array(calibration) @ np.array(calibration)
        return np.asarray(_HALF_WIDTH * np.sqrt(variances + self.scatter**2))

    def loss(self, calibration: Floats) -> float:
        """The pinball loss: least where each interval holds its point nine times in ten."""
        excess = np.log(np.maximum(self.errors, 1e-12) / self.half_widths(calibration))
        return float(self.weights @ (excess * (_HELD - (excess < 0.0))))

    def coverage(self, calibration: Calibration) -> Coverage:
        widths = self.half_widths(calibration)
        order = widths.argsort()
        errors, weights, reached = (
            self.errors[order],
            self.weights[order],
            self.weights[order].cumsum(),
        )
        narrow, wide = (
            np.average(errors[third], weights=weights[third])
            for third in (reached - weights < 1.0 / 3.0, reached > 2.0 / 3.0)
        )
        held, median = self.weights @ (self.errors <= widths), widths[order][reached >= 0.5][0]
        return Coverage(float(held), float(median), float(wide / narrow), self.pairs)


def calibrated(samples: Sequence[Sample]) -> Calibration:
    """The numbers, to two digits, with the least loss over these samples."""

    def loss(logs: Floats) -> float:
        # A small class of few pairs counts less, and no number drifts where no point holds it.
        total = sum(np.sqrt(sample.pairs) * sample.loss(np.exp(logs)) for sample in samples)
        return float(total + 0.01 * ((logs - start) ** 2).sum())

    start = np.log(Calibration())
    best = minimize(loss, start, method="Powell", options={"xtol": 1e-3, "ftol": 1e-6})
    return Calibration(*(float(f"{number:.2g}") for number in np.exp(best.x)))
