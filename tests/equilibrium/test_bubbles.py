import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures, bubble_temperatures
from tests.equilibrium.made_up import flasher_of

XS = np.array([[0.0, 1.0], [1e-12, 1.0 - 1e-12], [0.3, 0.7], [1.0, 0.0]])


@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
@pytest.mark.parametrize(
    ("batch", "value"), [(bubble_pressures, 340.0), (bubble_temperatures, 2e5)]
)
def test_fugacities_are_equal(vapor, batch, value):
    flasher = flasher_of("ethanol", "cyclohexane", vapor=vapor)
    points = batch(flasher.liquid.vapor_model, value, XS)
    assert (value == (points.Ts if batch is bubble_pressures else points.Ps)).all()
    for xs, T, P, ys in zip(XS, *points, strict=True):
        expected = flasher.liquid.to(list(xs), T, P).fugacities()
        assert flasher.gas.to(list(ys), T, P).fugacities() == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(
    ("batch", "value"), [(bubble_pressures, 600.0), (bubble_temperatures, 3e7)]
)
def test_points_past_the_virial_range_are_refused(batch, value):
    with pytest.raises(rt.OutOfRangeError, match="virial range"):
        batch(flasher_of("ethanol", "cyclohexane").liquid.vapor_model, value, XS)
