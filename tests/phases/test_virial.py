"""Expected values come from a separate script of Hayden and O'Connell's equations."""

import numpy as np
import pytest
from fluids.constants import R

from rtpt_thermo import InputError
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Virial
from rtpt_thermo.phases._fugacity import residual
from rtpt_thermo.phases._system import System, ln_volatilities
from rtpt_thermo.phases._virial import VIRIAL, _molecule, _packed, _unlike, second_virial
from tests.equilibrium.made_up import flasher_of

# Tc/K, Pc/bar, radius of gyration/Å, dipole/D, eta
INPUTS = {
    "water": (647.14, 220.64, 0.615, 1.85, 1.7),
    "methanol": (512.64, 80.97, 1.552, 1.7, 1.63),
    "ethanol": (513.92, 61.48, 2.259, 1.69, 1.4),
    "acetone": (508.1, 47.0, 2.746, 2.88, 0.9),
    "1-butanol": (563.05, 44.23, 3.225, 1.75, 2.2),
    "benzene": (562.05, 48.95, 3.004, 0.0, 0.0),
    "cyclohexane": (553.5, 40.73, 3.242, 0.0, 0.0),
}


def molecule(name):
    Tc, Pc, radius, dipole, eta = INPUTS[name]
    return _molecule(
        Virial(
            sources=("test",),
            Tc_K=Tc,
            Pc_Pa=Pc * 1e5,
            gyration_radius_angstrom=radius,
            dipole_debye=dipole,
            eta=eta,
        )
    )


def B(constants, eta, T):
    return second_virial(np.array([_packed(constants, eta)], VIRIAL)[0], T)


@pytest.mark.parametrize(
    ("name", "expected"),
    list(zip(INPUTS, (-697.0, -964.0, -982.0, -1100.5, -2147.2, -974.9, -1146.1), strict=True)),
)
def test_pure_coefficients_at_350_K(name, expected):
    assert B(molecule(name), INPUTS[name][-1], 350.0)[0] == pytest.approx(expected, abs=0.051)


@pytest.mark.parametrize(
    ("first", "second", "eta", "expected"),
    [
        ("methanol", "cyclohexane", 0.0, (-496.58, -409.84, -308.03)),
        ("ethanol", "water", 1.55, (-1261.87, -750.26, -389.49)),
        ("acetone", "cyclohexane", 0.0, (-854.75, -692.12, -510.27)),
        ("benzene", "acetone", 0.5, (-1082.05, -874.72, -646.18)),
        ("acetone", "methanol", 1.0, (-1110.22, -798.75, -511.26)),
    ],
)
def test_cross_coefficients(first, second, eta, expected):
    pair = _unlike(molecule(first), molecule(second))
    assert [B(pair, eta, T)[0] for T in (320.0, 350.0, 400.0)] == pytest.approx(expected, abs=0.006)


def test_fugacity_coefficients():
    gas = flasher_of("ethanol", "cyclohexane").gas.to(T=318.15, P=0.41e5, zs=[0.4, 0.6])
    assert gas.phis() == pytest.approx([0.984768, 0.981140], abs=6e-7)


def test_volatilities_hold_phi_sat_and_poynting():
    mixture, T, P = Mixture(["ethanol", "cyclohexane"], "killian2022"), 318.15, 0.41e5
    liquid = flasher_of("ethanol", "cyclohexane").liquid.to(T=T, P=P, zs=[0.5, 0.5])
    Psats, Vs = np.array(liquid.Psats()), np.array(liquid.Vms())
    Bs = np.array([-1559.731e-6, -1481.543e-6])
    expected = Psats * np.exp((Bs * Psats + Vs * (P - Psats)) / (R * T)) / [0.984768, 0.981140]
    assert np.exp(ln_volatilities(mixture, T, P, [[0.4, 0.6]]))[0] == pytest.approx(expected)
    ideal = ln_volatilities(mixture, [T], [P], [[0.4, 0.6]], vapor="ideal")
    assert np.exp(ideal)[0] == pytest.approx(Psats, rel=1e-13)


@pytest.mark.parametrize("u", [-0.3, -0.6, -1.0, -4.0, -12.0])
def test_the_continued_series_has_exact_derivatives(u):
    differences = (np.array(residual(u + 1e-6)) - residual(u - 1e-6)) / 2e-6
    assert residual(u)[1:] == pytest.approx(differences[:3], rel=1e-6, abs=1e-8)


def test_an_unknown_vapor_model_is_refused():
    with pytest.raises(InputError, match="did you mean 'ideal'"):
        System(Mixture(["ethanol"], "killian2022"), "idael")
