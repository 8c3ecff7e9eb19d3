import dataclasses

import numpy as np
import pytest
from scipy.optimize import brentq

from rtpt_thermo import InputError, RTPTWarning
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.regression import fit_association
from tests.regression.made_up import BASE, PAIR, model
from validation.published import association_refit
from validation.scoring.errors import DATA

TRUE = {"kappa_cm3_mol": 0.6, "epsilon_dimer_K": 2100.0, "epsilon_chain_K": 2850.0}
TS = np.repeat([288.15, 308.15, 328.15], 12)
X1S = np.tile(np.geomspace(0.001, 0.3, 12), 3)


def concentrations(names=PAIR):
    """mol/cm³ of alcohol."""
    curves = Mixture(names, BASE).components["volume"]
    V = np.array([[liquid_volume(curve, T)[0] for curve in curves] for T in TS])
    return X1S / (X1S * V[:, 0] + (1.0 - X1S) * V[:, 1])


def free_fractions(names=PAIR):
    """X^A as chains over molecules, where an n-mer has the density m^n Δ2 ΔN^(n - 2)."""
    fractions = []
    for T, total in zip(TS, concentrations(names), strict=True):
        dimer, chain = (0.6 * np.expm1(TRUE[f"epsilon_{k}_K"] / T) for k in ("dimer", "chain"))

        def excess(m, dimer=dimer, chain=chain, total=total):
            return m + dimer * m * m * (2.0 - chain * m) / (1.0 - chain * m) ** 2 - total

        m = brentq(excess, 0.0, 0.99999 / chain, xtol=1e-18)
        fractions.append((m + dimer * m * m / (1.0 - chain * m)) / total)
    return np.array(fractions)


def made_up(kind="XA", seed=None, names=PAIR, attenuation=1200.0):
    values = free_fractions(names)
    if kind == "absorbance":
        values = values * attenuation * 1e6 * concentrations(names)
    if seed is not None:
        values = values * np.random.default_rng(seed).normal(1.0, 0.01, len(values))
    return MeasuredSet(kind=kind, CASs=names, T=TS, xs=X1S, values=values)


@pytest.fixture(scope="module")
def ethanol():
    return read_measurements(DATA / "free_hydroxyl_fractions.csv", components=PAIR)[0]


def test_table_6_3_is_refitted_and_tpt1_cannot_follow():
    rows = list(association_refit.rows())
    assert len(rows) == 24
    assert [row for row in rows if not row.error <= row.limit] == []


@pytest.mark.parametrize("kind", ["XA", "absorbance"])
def test_exact_data_give_their_parameters(kind):
    fit = fit_association(made_up(kind), parameters=BASE)
    assert fit.values == pytest.approx(TRUE, rel=1e-4)
    assert fit.reports[0].after["XA"] < 1e-6 < fit.reports[0].before["XA"]


def test_each_solvent_has_its_own_attenuation():
    hexane = made_up("absorbance", names=("ethanol", "hexane"), attenuation=900.0)
    fit = fit_association([made_up("absorbance"), hexane], parameters=BASE)
    assert fit.values == pytest.approx(TRUE, rel=1e-4)
    assert list(fit.attenuations["hexane"]) == [288.15, 308.15, 328.15]
    assert list(fit.attenuations["hexane"].values()) == pytest.approx([900.0] * 3, rel=1e-5)
    assert list(fit.attenuations["cyclohexane"].values()) == pytest.approx([1200.0] * 3, rel=1e-5)


@pytest.mark.parametrize(("kind", "repeats"), [("XA", 8), ("absorbance", 2)])
def test_intervals_cover_the_truth(kind, repeats):
    strengths = [1e-6 * 0.6 * np.expm1(TRUE[f"epsilon_{k}_K"] / 300.0) for k in ("dimer", "chain")]
    covered = []
    for seed in range(repeats):
        fit = fit_association(made_up(kind, seed), parameters=BASE, bootstrap=60, seed=seed)
        ends = [*(fit.intervals[key] for key in TRUE), *fit.strength_intervals(300.0)]
        truths = [*TRUE.values(), *strengths]
        covered += [low < true < high for true, (low, high) in zip(truths, ends, strict=True)]
        assert ends[-1][1] / ends[-1][0] < 1.1
    assert np.mean(covered) >= 0.8


def test_intervals_are_those_of_table_6_3(ethanol):
    fit = fit_association(ethanol, parameters=BASE, epsilon_chain=2500.0, bootstrap=300)
    assert set(fit.intervals) == {"kappa_cm3_mol", "epsilon_dimer_K"}
    assert fit.intervals["kappa_cm3_mol"] == pytest.approx((1.8011, 1.8762), abs=0.025)
    assert fit.intervals["epsilon_dimer_K"] == pytest.approx((1598.1, 1761.8), abs=25.0)


@pytest.mark.parametrize("contact_value", ["PC-SAFT", "ESD"])
def test_other_contact_values_give_a_file_that_has_the_errors_stated(
    ethanol, contact_value, tmp_path
):
    fit = fit_association(ethanol, parameters=BASE, contact_value=contact_value)
    fit.save(tmp_path / "own.json")
    liquid = model(PAIR, tmp_path / "own.json")
    found = [
        liquid.to_T_xs(*state).speciation().XA[0]
        for state in zip(ethanol.T, ethanol.xs, strict=True)
    ]
    assert np.abs(found - ethanol.values).mean() == pytest.approx(fit.reports[0].after["XA"])
    assert fit.reports[0].after["XA"] < 0.012
    assert liquid._mixture.contact_value == contact_value
    if contact_value == "PC-SAFT":  # Table 5-3, from an earlier scaling of the same spectra
        assert fit.strengths(303.15)[1] == pytest.approx(8629.8e-6, rel=0.04)


def test_one_isotherm_holds_the_chain_energy_and_says_so():
    fit = fit_association(made_up().subset(slice(12)), parameters=BASE)
    assert fit.values["epsilon_chain_K"] == 2500.0
    assert "held at 2500 K" in fit.remarks[0]
    assert fit.strengths(288.15)[1] == pytest.approx(0.6e-6 * np.expm1(2850.0 / 288.15), rel=1e-4)


def test_the_order_of_the_components_does_not_matter():
    turned = made_up().reordered(PAIR[::-1])
    assert fit_association(turned, parameters=BASE).values == pytest.approx(TRUE, rel=1e-4)


def test_an_alcohol_that_the_base_lacks_is_added():
    new = MeasuredSet(
        kind="XA", CASs=["1-octanol", "hexane"], T=TS, xs=X1S, values=free_fractions()
    )
    fit = fit_association(new, parameters=BASE)
    assert fit.reports[0].before == {}
    assert fit.reports[0].after["XA"] < 0.02
    assert model(["1-octanol", "hexane"], fit.parameters).speciation().XA[0] < 0.2


def test_flagged_and_senseless_points_are_listed():
    clean = made_up()
    values, flags = clean.values.copy(), ["misprint"] + [""] * 35
    values[:2] = 5.0, 0.0
    fit = fit_association(dataclasses.replace(clean, values=values, flags=flags), parameters=BASE)
    assert fit.values == pytest.approx(TRUE, rel=1e-4)
    assert ["misprint" in fit.skipped[0].reason, "zero" in fit.skipped[1].reason] == [True, True]


def test_a_poor_fit_is_warned_of_and_marked(ethanol):
    with pytest.warns(RTPTWarning, match="misses X.A"):
        fit = fit_association(ethanol, parameters=BASE, cooperative=False)
    assert fit.values["epsilon_dimer_K"] == fit.values["epsilon_chain_K"]
    assert "misses" in model(PAIR, fit.parameters).provenance()[0].doubt


@pytest.mark.parametrize(
    ("sets", "options", "message"),
    [
        (lambda: made_up().subset([0, 13, 26]), {}, "more than 3 different points"),
        (lambda: made_up("absorbance").subset(slice(14)), {}, "4 or more concentrations"),
        (lambda: [made_up(), made_up(names=("methanol", "hexane"))], {}, "ethanol, methanol"),
        (lambda: made_up(names=("hexane", "cyclohexane")), {}, "hydroxyl"),
        (lambda: dataclasses.replace(made_up(), kind="HE"), {}, "no X.A values"),
        (lambda: "table.csv", {}, "read_measurements"),
        (made_up, {"epsilon_chain": 0.0}, "epsilon_chain"),
        (made_up, {"contact_value": "pcsaft"}, "contact_value must be one of"),
        (made_up, {"bootstrap": 5}, "at least 20"),
        (made_up, {"seed": -1}, "seed"),
    ],
)
def test_bad_input(sets, options, message):
    with pytest.raises(InputError, match=message):
        fit_association(sets(), parameters=BASE, **options)


def test_intervals_need_a_bootstrap():
    with pytest.raises(InputError, match="bootstrap"):
        fit_association(made_up(), parameters=BASE).strength_intervals(300.0)
