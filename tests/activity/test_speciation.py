import itertools
import math

import numpy as np
import pytest
from fluids.constants import R
from numpy.testing import assert_allclose

from rtpt_thermo import RTPT, InputError
from tests.activity.cases import ALL_CASES, SOME_CASES, Case
from tests.activity.reference import Reference, mp
from validation.made_up.mixtures import document_of, liquid, model_of

TYPES = ("alpha", "beta", "gamma", "delta", "eta", "zeta")


def ethanol(x, T=318.15):
    return RTPT.from_IDs(["ethanol", "cyclohexane"], T, [x, 1 - x], parameters="killian2022")


@pytest.mark.parametrize("case", ALL_CASES, ids=str)
def test_fractions_sum_to_one_and_bonds_balance(case):
    model = case.model()
    for T, absent in ((model.T, []), (model.T, [0]), (30.0, []), (30.0, [1]), (2000.0, [])):
        xs = np.array(case.state(absent)[1])
        bonds = model.to_T_xs(T, xs).speciation()
        assert_allclose(sum(getattr(bonds, key) for key in TYPES), 1.0, rtol=1e-13)
        for table in (bonds.bonded_times, bonds.self_bonded_times, bonds.states):
            assert table.min() >= 0.0
            assert_allclose(table.reshape(case.N, -1).sum(axis=1), 1.0, rtol=1e-13)
        assert_allclose(xs[:, None] * bonds.donated_to, xs * bonds.accepted_from.T, atol=1e-9)
        assert bonds.mean_cluster_size >= 1.0


@pytest.mark.parametrize("case", SOME_CASES, ids=str)
def test_states_strengths_and_enthalpies_equal_the_reference(case):
    T, xs = case.state()
    bonds, reference = case.model().speciation(), Reference(case.document(), T, xs)
    for i, (na, nd) in enumerate(reference.sites):
        states = reference.states(i)
        for (a, d), chance in states.items():
            assert bonds.states[i][a][d] == pytest.approx(chance, rel=1e-9)
        accepted, donated = np.array(list(states.values())) @ list(states)
        assert bonds.XA[i] == pytest.approx(1 - accepted / max(na, 1))
        assert bonds.XD[i] == pytest.approx(1 - donated / max(nd, 1))
        assert bonds.eta[i] == pytest.approx(sum(p for (a, d), p in states.items() if a > 1 and d))
        assert bonds.zeta[i] == pytest.approx(sum(states[a, 0] for a in range(2, na + 1)))
    step = mp.mpf("1e-10")
    here, warmer = (reference.strengths(xs, reference.T + shift) for shift in (0, step))
    for kind, name in enumerate(("dimer", "chain"), 1):
        assert_allclose(getattr(bonds, f"{name}_strengths"), 1e-6 * np.array(here[kind], float))
        slopes = [
            float((after / before - 1) / step) if before else 0.0
            for before, after in zip(np.ravel(here[kind]), np.ravel(warmer[kind]), strict=True)
        ]
        assert_allclose(
            np.ravel(getattr(bonds, f"{name}_enthalpies")), R * T * T * np.array(slopes)
        )


@pytest.mark.parametrize("x", [1e-6, 0.005, 0.3, 1.0])
def test_one_alcohol_obeys_equations_5_13_to_5_16_and_5_19(x):
    alcohol = liquid(
        60, sites=(1, 1), kappa_cm3_mol=1.841, epsilon_dimer_K=1676.2, epsilon_chain_K=2500
    )
    bonds = model_of(document_of([alcohol, liquid(111)]), 318.15, [x, 1 - x]).speciation()
    dimer, chain = (1.841 * math.expm1(epsilon / 318.15) for epsilon in (1676.2, 2500))
    density = x / (60 * x + 111 * (1 - x))
    monomers = bonds.monomer[0] * density
    ends = dimer * monomers**2 / (1 - chain * monomers)
    middles = dimer * chain * monomers**3 / (1 - chain * monomers) ** 2
    assert monomers + 2 * ends + middles == pytest.approx(density, rel=1e-11, abs=0)
    expected = np.array([monomers, ends, ends, middles, 0, 0]) / density
    assert_allclose([getattr(bonds, key)[0] for key in TYPES], expected, rtol=1e-11)
    assert_allclose([bonds.XA[0], bonds.XD[0]], (monomers + ends) / density, rtol=1e-11)
    assert bonds.mean_cluster_size == pytest.approx(density / (monomers + ends), rel=1e-11)
    chains = [n * dimer * chain ** (n - 2) * monomers**n for n in range(2, 21)]
    assert_allclose(bonds.cluster_sizes()[0], np.array([monomers, *chains]) / density, rtol=1e-11)


@pytest.mark.parametrize("alcohol", ["2B", "3B"])
@pytest.mark.parametrize("cross", ["rule", "overridden"])
def test_water_and_alcohol_equal_first_order_theory_site_by_site(alcohol, cross):
    """Each site is free, or bonded to water, or to alcohol, with weights 1 and Σ ρ X Δ."""
    case = Case(f"4C {alcohol}", cross=cross, cooperative=False)
    T, xs = case.state()
    reference, bonds = Reference(case.document(), T, xs), case.model().speciation()
    V, _, strengths = reference.strengths(xs, reference.T)
    strengths, rho = np.array(strengths, float), np.array(xs) / float(V)
    na, nd = np.array(reference.sites).T
    XA = XD = np.ones(2)
    for _ in range(5000):
        on_acceptor, on_donor = strengths.T * (rho * nd * XD), strengths * (rho * na * XA)
        XA, XD = (
            np.sqrt(XA / (1 + on_acceptor.sum(axis=1))),
            np.sqrt(XD / (1 + on_donor.sum(axis=1))),
        )
    assert_allclose([bonds.XA, bonds.XD], [XA, XD], rtol=1e-9)

    for i in range(2):
        sites = [[*on_acceptor[i], 1.0]] * na[i] + [[*on_donor[i], 1.0]] * nd[i]
        monomer, to_any, to_own = XA[i] ** na[i] * XD[i] ** nd[i], np.zeros(5), np.zeros(5)
        for partners in itertools.product(range(3), repeat=len(sites)):
            chance = monomer * math.prod(c[p] for c, p in zip(sites, partners, strict=True))
            to_any[len(sites) - partners.count(2)] += chance
            to_own[partners.count(i)] += chance
        assert_allclose(bonds.bonded_times[i], to_any, rtol=1e-9)
        assert_allclose(bonds.self_bonded_times[i], to_own, rtol=1e-9)
        assert bonds.self_bonded[i] == pytest.approx(1 - to_own[0], rel=1e-9)

    (Aw, Aa), (Dw, Da) = on_acceptor[1], on_donor[1]
    if alcohol == "2B":
        at_least_once = Aa + Da + Aw * Da + Aa * Dw + Aa * Da
        assert bonds.self_bonded[1] == pytest.approx(monomer * at_least_once, rel=1e-9)
    else:
        twice = Aa * Aa + 2 * Aa * Da + Aa * Aa * Dw + 2 * Aa * Da * Aw
        assert_allclose(bonds.self_bonded_times[1][2:4], monomer * np.array([twice, Aa * Aa * Da]))


@pytest.mark.parametrize(
    "schemes", ["2B acceptor", "3B 2B diether", "3C 2B inert", "4C 3B acceptor"]
)
def test_finite_clusters_hold_every_molecule_and_give_the_mean_size(schemes):
    case = Case(schemes, cross="overridden")
    xs = np.array(case.state()[1])
    bonds = case.model().to_T_xs(1100.0, xs).speciation()
    sizes = bonds.cluster_sizes(600)
    assert not bonds.infinite_network
    assert_allclose(sizes.sum(axis=1), 1.0, rtol=1e-9)
    sizes[np.array(bonds.donor_sites) == 0, 0] = 0.0
    molecules = xs @ sizes
    assert bonds.mean_cluster_size == pytest.approx(
        molecules.sum() / (molecules / np.arange(1, 601)).sum()
    )


def test_water_gels_where_flory_and_stockmayer_say():
    """With two sites of each kind the offspring matrix is p [[2, 1], [1, 2]]: so at p = 1/3."""
    water = liquid(18, sites=(2, 2), kappa_cm3_mol=1.0, epsilon_chain_K=1800.0)
    model = model_of(document_of([water, liquid(18)]), 300.0, None)
    critical = (1 / 3) / (2 * (2 / 3) ** 2) * 18 / math.expm1(6.0)
    below, above = (
        model.to_T_xs(300.0, [x, 1 - x]).speciation() for x in critical * np.array([0.999, 1.001])
    )
    assert (below.infinite_network, above.infinite_network) == (False, True)
    assert below.mean_cluster_size == pytest.approx(3.0, rel=2e-3)
    assert above.mean_cluster_size == math.inf

    pure = model.to_T_xs(300.0, [1.0, 0.0]).speciation()
    p = 1 - pure.XA[0]
    finite = 0.0  # the chance that a site leads to no infinite cluster
    for _ in range(200):
        finite = 1 - p + p * finite**3
    assert sum(pure.cluster_sizes(100)[0]) == pytest.approx(finite**4, rel=1e-9)


def test_chains_stay_finite_however_cold():
    bonds = ethanol(0.5, T=30.0).speciation()
    assert not bonds.infinite_network
    assert bonds.mean_cluster_size == pytest.approx(1 / bonds.XA[0], rel=1e-12)


def test_an_absent_alcohol_and_an_inert_solvent_are_exactly_monomers():
    bonds = ethanol(0.0).speciation()
    assert bonds.XA == bonds.XD == bonds.monomer == bonds.alpha == [1.0, 1.0]
    assert bonds.delta == bonds.self_bonded == [0.0, 0.0]
    assert bonds.mean_cluster_size == 1.0
    assert bonds.cluster_sizes(2) == [[1.0, 0.0], [1.0, 0.0]]


@pytest.mark.parametrize("schemes", ["2B acceptor", "4C diether", "2B 3B", "acceptor 2B", "3B 4C"])
def test_a_zero_fraction_is_the_limit_of_small_ones(schemes):
    model = Case(schemes, cross="scaled").model()
    zero, trace = (model.to_T_xs(320.0, [x, 1 - x]).speciation() for x in (0.0, 1e-13))
    for key in ("XA", "XD", "states", "self_bonded_times", "donated_to", "mean_cluster_size"):
        assert_allclose(getattr(zero, key), getattr(trace, key), atol=1e-8)
    assert_allclose(zero.cluster_sizes(), trace.cluster_sizes(), atol=1e-8)


def test_results_are_lists_or_arrays_like_the_composition():
    model = ethanol(0.3)
    for xs, kind in (([0.3, 0.7], list), (np.array([0.3, 0.7]), np.ndarray)):
        bonds = model.to_T_xs(318.15, xs).speciation()
        assert {type(bonds.XA), type(bonds.states), type(bonds.cluster_sizes())} == {kind}
        assert repr(bonds).startswith("<Speciation of ethanol + cyclohexane: XA=[0.124")


@pytest.mark.parametrize("largest", [0, -1, 2.5, "3", 10**9])
def test_a_bad_largest_size_is_refused(largest):
    with pytest.raises(InputError, match="largest must be a whole number"):
        ethanol(0.3).speciation().cluster_sizes(largest)
