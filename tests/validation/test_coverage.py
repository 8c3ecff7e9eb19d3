import numpy as np
import pytest

from rtpt_thermo.parameters._uncertainty import Calibration
from validation.uncertainty.coverage import SCATTER, Sample, calibrated
from validation.uncertainty.points import Points


def test_the_calibration_finds_how_far_made_up_errors_were_understated():
    random, k = np.random.default_rng(0), len(Calibration._fields)
    sets = []
    for n, stated in enumerate(np.exp(random.uniform(-4.0, -1.0, 1500))):
        forms = np.zeros((4, k, k))
        forms[:, 0, 0] = stated**2
        errors = random.normal(0.0, np.hypot(2.5 * stated, SCATTER["VLE"]), 4)
        sets.append(Points((str(n), "b"), "paper", "VLE", "paper", errors, forms))
    sample = Sample(sets)
    found = calibrated([sample])
    assert found.fitted == pytest.approx(2.5, abs=0.15)
    assert sample.coverage(found).held == pytest.approx(0.9, abs=0.015)
    assert sample.coverage(found).widest_over_narrowest == pytest.approx(np.exp(2.0), rel=0.15)
