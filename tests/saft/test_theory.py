"""The equations. Check values and peers are in the validation table (test_four_patch.py)."""

import math

import numpy as np
import pytest
from scipy.constants import Avogadro, R
from scipy.integrate import quad
from scipy.optimize import minimize_scalar

from rtpt_thermo.saft import FourPatch
from rtpt_thermo.saft._sets import set_names
from tests.saft import reference

GLYCOL, ETHANE, PROPANE = "107-21-1", "74-84-0", "74-98-6"
ALL_RINGS = [0.3, 0.2, 0.1, 0.1, 0.2, 0.3, 0.4, 0.5]
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")


def made_up(**patches):
    """The printed set, with other patches."""
    document = FourPatch([GLYCOL], "abdi2025").parameters
    document["glycol"]["patches"] |= {"case": 2} | patches
    return document


def ln_fugacities(eos, T, rho, zs=None):
    mus = np.array(eos.chemical_potentials(T, rho, zs))
    return mus / (R * T) + np.log(rho * R * T * np.array(zs or [1.0]))


@pytest.mark.parametrize(("T", "rho"), [(300.0, 17800.0), (500.0, 300.0)])
@pytest.mark.parametrize(
    "patches", [{}, {"case": 1}, {"Psi": 0.6, "Phi_sr": 0.0, "Theta": ALL_RINGS}]
)
def test_the_closed_form_is_the_papers_sums(patches, T, rho):
    document = made_up(**patches)
    eos = FourPatch([GLYCOL], document)
    bonding = eos.bonding(T, rho)
    W = 1.0 / bonding.hydroxyls["free"]
    c = bonding.free_sites * W - 1.0
    start = 1.001 * c, 1.001 * (W - (1.0 + c) ** 2)
    A, Xs = reference.solve(document["glycol"], T, rho * Avogadro * 1e-30, start)
    assert eos.helmholtz_energies(T, rho)["association"] == pytest.approx(R * T * A, rel=1e-12)
    assert bonding.bonded_k_times == pytest.approx(Xs, rel=1e-11)


def test_the_structures_are_those_of_appendix_A():
    # c and W are a separate script's. Its Δ = 2369.388 Å³ gives D = Δ f (Φ/4π)²/κ.
    c, W, Delta, Psi, Phi = 1.125624, 56.18423, 2369.388, 0.21766, 0.133247
    kappa = (1.0 - math.cos(math.radians(27.0))) ** 2 / 4.0
    db = math.expm1(2195.039 / 300.0) * (Phi / 4 / math.pi) ** 2 / kappa * c / (1.0 + Psi * c)
    chain = -(1.0 - Psi) * c * c
    ring = W - (1.0 + c) ** 2 - chain - db
    assert 2 * 17800.0 * Avogadro * 1e-30 == pytest.approx(c * W / Delta / (1 + Psi * c), rel=1e-5)
    expected = {
        "monomer": 1.0,
        "chain": 4 * c + 6 * c**2 + 2 * chain + 4 * c**3 + 4 * c * chain + (c**2 + chain) ** 2,
        "double bond": 2 * db + db**2,
        "ring": 2 * ring + ring**2,
        "chain + double bond": 4 * c * db + 2 * db * (c**2 + chain),
        "chain + ring": 4 * c * ring + 2 * ring * (c**2 + chain),
        "double bond + ring": 2 * db * ring,
    }
    found = FourPatch([GLYCOL], "abdi2025").bonding(T=300.0, rho=17800.0).structures
    assert found == pytest.approx({key: value / W**2 for key, value in expected.items()}, rel=2e-4)
    assert sum(found.values()) == pytest.approx(1.0, abs=1e-14)


@pytest.mark.parametrize(
    ("switch", "structure"), [("double_bonds", "double bond"), ("rings", "ring")]
)
def test_a_switch_removes_its_structure_alone(switch, structure):
    hydroxyls = FourPatch.from_IDs([GLYCOL], **{switch: False}).bonding(400.0).hydroxyls
    assert [name for name, share in hydroxyls.items() if share == 0.0] == [structure]


def test_without_all_three_terms_the_patches_bond_independently():
    eos = FourPatch.from_IDs([GLYCOL], steric_hindrance=False, double_bonds=False, rings=False)
    bonding = eos.bonding(450.0, 15000.0)
    X = bonding.free_sites
    binomial = [math.comb(4, k) * (1.0 - X) ** k * X ** (4 - k) for k in range(5)]
    assert bonding.bonded_k_times == pytest.approx(binomial, rel=1e-12)
    A = eos.helmholtz_energies(450.0, 15000.0)["association"] / (R * 450.0)
    assert pytest.approx(4.0 * (math.log(X) - X / 2.0 + 0.5), rel=1e-12) == A


@pytest.mark.parametrize(
    ("T", "rho", "z"), [(300, 17000, 0.02), (390, 12400, 0.05), (500, 300, 0.5)]
)
def test_potentials_and_pressure_are_the_energys_derivatives(T, rho, z):
    eos = FourPatch([ETHANE, GLYCOL], made_up(Theta=ALL_RINGS))

    def A(rhos):
        return rhos.sum() * sum(eos.helmholtz_energies(T, rhos.sum(), rhos / rhos.sum()).values())

    rhos, h = rho * np.array([z, 1.0 - z]), 1e-5 * rho
    mus = [(A(rhos + step) - A(rhos - step)) / (2.0 * h) for step in h * np.eye(2)]
    assert eos.chemical_potentials(T, rho, [z, 1.0 - z]) == pytest.approx(mus, abs=1e-4)
    P = rho * R * T + rhos @ mus - A(rhos)
    assert eos.pressure(T, rho, [z, 1.0 - z]) == pytest.approx(P, abs=1e-4 * rho)


def test_an_absent_component_has_its_dilute_limit():
    eos = FourPatch([GLYCOL, ETHANE])
    for zs, near in (([1.0, 0.0], [1 - 1e-12, 1e-12]), ([0.0, 1.0], [1e-12, 1 - 1e-12])):
        expected = eos.chemical_potentials(350.0, 12000.0, near)
        assert eos.chemical_potentials(350.0, 12000.0, zs) == pytest.approx(expected, rel=1e-7)
    assert eos.bonding(350.0, 100.0, [0.0, 1.0]).bonded_k_times == [1.0, 0.0, 0.0, 0.0, 0.0]


def test_saturation_cuts_equal_areas():
    eos = FourPatch([GLYCOL])
    state = eos.saturation(650.0)
    volumes = 1.0 / state.rho_liquid, 1.0 / state.rho_vapor
    work = quad(lambda V: eos.pressure(650.0, 1.0 / V), *volumes, epsrel=1e-11)[0]
    assert work / (volumes[1] - volumes[0]) == pytest.approx(state.P, rel=1e-9)


@pytest.mark.parametrize("name", set_names()[1:])
def test_saturation_holds_from_the_coldest_to_the_critical_point(name):
    eos = FourPatch([GLYCOL], name)
    critical = eos.critical_point()
    Ts = critical.T * np.append(np.linspace(0.3, 0.98, 25), 1.0 - np.geomspace(1e-2, 1.1e-6, 12))
    states = [eos.saturation(T) for T in Ts]
    assert (np.diff([(s.P, -s.rho_liquid, s.rho_vapor) for s in states], axis=0) > 0.0).all()
    for s in states:
        assert eos.pressure(s.T, s.rho_vapor) == pytest.approx(s.P, rel=1e-10)
        assert eos.pressure(s.T, s.rho_liquid) == pytest.approx(s.P, abs=1e-3)
        liquid, vapor = (ln_fugacities(eos, s.T, rho) for rho in (s.rho_liquid, s.rho_vapor))
        assert liquid == pytest.approx(vapor, abs=1e-10)
    assert pytest.approx(critical.P, rel=2e-5) == states[-1].P
    assert 0.99 < states[-1].rho_vapor / critical.rho_vapor < 1.0
    assert 1.0 < states[-1].rho_liquid / critical.rho_liquid < 1.01


@pytest.mark.parametrize("T", [290.0, 500.0, 765.0])
def test_the_density_is_the_stable_phases(T):
    eos = FourPatch([GLYCOL])
    state = eos.saturation(T)
    assert eos.density(T, state.P * (1.0 + 1e-8)) == pytest.approx(state.rho_liquid, rel=1e-5)
    assert eos.density(T, state.P * (1.0 - 1e-8)) == pytest.approx(state.rho_vapor, rel=1e-5)
    assert eos.pressure(T + 100.0, eos.density(T + 100.0, 2e8)) == pytest.approx(2e8, rel=1e-12)


@pytest.mark.parametrize(
    ("gas", "T", "P"),
    [
        (PROPANE, 300.0, 9e5),
        (PROPANE, 300.0, 1.1e6),
        (ETHANE, 650.0, 2e7),
        ("1333-74-0", 350.0, 1e7),
    ],
)
def test_the_saturated_solution_touches_the_common_tangent(gas, T, P):
    """Propane is a vapor in the first case, and a liquid in the second."""
    eos = FourPatch([GLYCOL, gas])

    def ln_fs(z):
        return ln_fugacities(eos, T, eos.density(T, P, [1.0 - z, z]), [1.0 - z, z])

    tangent = ln_fs(eos.solubility(T, P))

    def height(ln_y):
        y = math.exp(ln_y)
        return [y, 1.0 - y] @ (ln_fs(1.0 - y) - tangent)

    grid = np.linspace(-16.0, -0.4, 100)
    k = np.argmin([height(ln_y) for ln_y in grid])
    assert abs(minimize_scalar(height, bracket=tuple(grid[k - 1 : k + 2])).fun) < 1e-10


def test_solubility_starts_at_the_vapor_pressure_by_henrys_law():
    eos, state = FourPatch([ETHANE, GLYCOL]), FourPatch([GLYCOL]).saturation(300.0)
    mu = eos.chemical_potentials(300.0, state.rho_liquid, [0.0, 1.0])[0]
    henry = state.rho_liquid * R * 300.0 * math.exp(mu / (R * 300.0))
    assert eos.solubility(300.0, state.P) == 0.0
    assert eos.solubility(300.0, state.P + 100.0) == pytest.approx(100.0 / henry, rel=1e-3)
