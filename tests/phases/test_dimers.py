"""The dimers of acids, against the chemical theory written out species by species."""

import itertools
import json
import math

import numpy as np
import pytest
from fluids.constants import R
from scipy.optimize import least_squares

import rtpt_thermo as rt
from rtpt_thermo.parameters._mixture import Mixture
from tests.equilibrium.made_up import flasher_of
from validation.survey.cases import MADE_UP

IDS = ("formic acid", "acetic acid", "propionic acid", "water")
ACETIC = "64-19-7"


def dimer_constants(T):
    records = [compound.dimer for compound in Mixture(IDS, MADE_UP).compounds]
    return [math.exp(record.a + record.b_K / T) if record else 0.0 for record in records]


def ideal_species(Ks, P, ys):
    """ln φ and Z of an ideal gas of monomers, dimers and cross dimers."""
    pairs = list(itertools.combinations_with_replacement(range(len(ys)), 2))

    def species(ln_monomers):
        z = np.exp(ln_monomers)
        dimers = [(1 + (i != j)) * math.sqrt(Ks[i] * Ks[j]) * P * z[i] * z[j] for i, j in pairs]
        units = z.copy()
        for (i, j), dimer in zip(pairs, dimers, strict=True):
            units[i] += dimer
            units[j] += dimer
        return z.sum() + sum(dimers), units

    def errors(ln_monomers):
        total, units = species(ln_monomers)
        return np.log(units / units.sum() / ys) + math.log(total)

    ln_monomers = least_squares(errors, np.log(ys) - 1.0, xtol=1e-15, ftol=1e-15, gtol=1e-15).x
    return ln_monomers - np.log(ys), 1.0 / species(ln_monomers)[1].sum()


def with_dimer(folder, **record):
    path = folder / "acid.json"
    parts = {"dimer": {"sources": ["a check value"], **record}}
    overlay = {"format_version": 2, "base": str(MADE_UP), "components": {ACETIC: parts}}
    path.write_text(json.dumps(overlay))
    return path


@pytest.mark.parametrize(("T", "P"), [(280.0, 1e3), (390.0, 1e5), (600.0, 3e5)])
@pytest.mark.parametrize(
    "ys", [(0.3, 0.4, 0.2, 0.1), (1e-9, 0.01, 1e-4, 0.99), (0.5, 1e-12, 0.5, 1e-6)]
)
def test_cross_dimers_agree_with_the_species_balances(T, P, ys):
    ys = np.array(ys) / sum(ys)
    gas = flasher_of(*IDS).gas.to(T=T, P=P, zs=ys.tolist())
    reduced = gas.vapor_model.references(T).B[0] * P
    series = ys @ reduced @ ys
    ln_phis, Z = ideal_species(dimer_constants(T), P, ys)
    assert gas.lnphis() == pytest.approx(ln_phis + 2.0 * reduced @ ys - series, abs=1e-10)
    assert gas.Z() == pytest.approx(Z + series, abs=1e-10)


def test_acetic_acid_agrees_with_hayden_and_oconnells_chemical_theory(tmp_path):
    """At 390 K and 1 bar, a separate script of their equations gives these values for η = 4.5.

    Their K also has a factor exp(B P/RT) of the free pairs, which is 1.0006.
    """
    T, P, free, bound = 390.0, 1e5, 19.453e-6, -117_265e-6
    parameters = with_dimer(tmp_path, a=math.log(-bound / (R * T)) - 7000.0 / T, b_K=7000.0)
    gas = rt.flasher([ACETIC], parameters=parameters).gas.to(T=T, P=P, zs=[1.0])
    assert gas.B() - bound == pytest.approx(free, rel=1e-4)
    assert (gas.phi(), gas.Z()) == pytest.approx((0.405618, 0.62748), rel=5e-4)


@pytest.mark.parametrize(("P", "acids"), [(1e5, 1e-9), (1e-3, 0.9)])
def test_the_vapor_becomes_a_virial_gas_as_the_acid_or_the_pressure_vanishes(P, acids):
    T, ys = 390.0, np.array([0.5 * acids, 0.3 * acids, 0.2 * acids, 1.0 - acids])
    gas = flasher_of(*IDS).gas.to(T=T, P=P, zs=ys.tolist())
    root_Ks = np.sqrt(dimer_constants(T))
    B = R * T * (gas.vapor_model.references(T).B[0] - np.outer(root_Ks, root_Ks))
    assert gas.B() == pytest.approx(ys @ B @ ys, rel=1e-12)
    expected = (2.0 * B @ ys - ys @ B @ ys) * P / (R * T)
    assert gas.lnphis() == pytest.approx(expected, rel=1e-6, abs=0.0)


def test_an_absent_acid_changes_nothing():
    with_acid = flasher_of("water", "ethanol", "acetic acid").flash(P=1e5, VF=0.4, zs=[0.6, 0.4, 0])
    without = flasher_of("water", "ethanol").flash(P=1e5, VF=0.4, zs=[0.6, 0.4])
    for name in ("T", "H", "S", "V", "Cp"):
        assert with_acid.value(name) == pytest.approx(without.value(name), rel=1e-10)


@pytest.mark.parametrize("T", [300.0, 390.0, 450.0])
def test_a_pure_acid_boils_on_its_curve_and_obeys_clapeyron(T):
    flasher = flasher_of("acetic acid")
    state, Psat = flasher.flash(T=T, VF=0.5), flasher.correlations.VaporPressures[0]
    assert pytest.approx(Psat(T), rel=1e-10) == state.P
    gas, liquid = state.phases
    slope = (Psat(T + 0.01) - Psat(T - 0.01)) / 0.02
    assert gas.H() - liquid.H() == pytest.approx(T * (gas.V() - liquid.V()) * slope, rel=1e-6)


def test_an_ideal_vapor_is_refused():
    with pytest.raises(rt.InputError, match="leave out the dimers of acetic acid"):
        rt.flasher(["water", "acetic acid"], parameters=MADE_UP, vapor="ideal")
