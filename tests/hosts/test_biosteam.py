"""These need the extra ``biosteam``; .ci/biosteam runs them where they cannot be skipped."""

import itertools
import pickle

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.hosts import biosteam_thermo
from validation.survey.cases import MADE_UP

bst = pytest.importorskip("biosteam")
equilibrium = pytest.importorskip("thermosteam").equilibrium
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")

IDS = ["Water", "Ethanol", "Cyclohexane", "1-Butanol"]
ATM = 101325.0
AZEOTROPE = 0.894  # the mole fraction of ethanol with water, as measured at 1 atm


@pytest.fixture(scope="module")
def thermo():
    package = biosteam_thermo(IDS)
    bst.settings.set_thermo(package)
    return package


@pytest.fixture(scope="module")
def flasher():
    return rt.flasher(IDS)


def stream(thermo, flows, **state):
    return bst.Stream(None, flow=flows, thermo=thermo, **state)


def excess(flasher, name, outlet):
    """An excess property of a stream, from the flasher's own model."""
    model = flasher.liquid.GibbsExcessModel.to_T_xs(outlet.T, list(outlet.z_mol))
    return outlet.F_mol * getattr(model, name)()


def assert_mass_balance(unit):
    assert sum(s.mol.to_array() for s in unit.outs) == pytest.approx(
        sum(s.mol.to_array() for s in unit.ins), rel=1e-6
    )


@pytest.mark.parametrize(
    ("zs", "state"),
    [
        ([0.6, 0.4, 0, 0], {"P": ATM, "V": 0.4}),
        ([0.6, 0.4, 0, 0], {"P": ATM, "T": 355.0}),
        ([0, 0.7, 0.3, 0], {"T": 330.0, "V": 0.5}),
        ([0.3, 0.5, 0.05, 0.15], {"P": 5e5, "V": 0.5}),
        ([1, 0, 0, 0], {"P": ATM, "V": 0.5}),
        ([0, 0, 0, 1], {"P": 3e4, "V": 0.5}),
    ],
)
def test_its_flash_agrees_with_ours(thermo, flasher, zs, state):
    theirs = stream(thermo, zs)
    theirs.vle(**state)
    ours = flasher.flash(zs=zs, **{key.replace("V", "VF"): v for key, v in state.items()})
    assert abs(theirs.T - ours.T) < 0.05
    assert abs(theirs.P / ours.P - 1) < 1e-3
    assert theirs["g"].z_mol == pytest.approx(ours.gas.zs, abs=1e-3)
    assert theirs["l"].z_mol == pytest.approx(ours.liquid0.zs, abs=1e-3)


def test_random_flashes_agree_wherever_its_solver_settles(thermo, flasher):
    rng, compared = np.random.default_rng(0), 0
    for present in [[1, 1, 0, 0], [0, 1, 1, 0], [0, 1, 1, 1]] * 20:
        theirs = stream(thermo, rng.dirichlet(np.ones(4)) * present)
        zs, P, VF = theirs.z_mol, 10 ** rng.uniform(4.5, 5.8), rng.uniform(0.05, 0.95)
        theirs.vle(P=P, V=VF)
        if abs(theirs.vapor_fraction - VF) > 1e-6:
            continue
        bubble = theirs["l"].bubble_point_at_P()
        if abs(bubble.y - theirs["g"].z_mol[zs > 0]).max() > 1e-6:
            continue
        ours, compared = flasher.flash(zs=zs, P=P, VF=VF), compared + 1
        assert abs(theirs.T - ours.T) < 0.05
        assert theirs["g"].z_mol == pytest.approx(ours.gas.zs, abs=1e-3)
        assert theirs["l"].z_mol == pytest.approx(ours.liquid0.zs, abs=1e-3)
    assert compared >= 50


def test_an_adiabatic_flash_drum(thermo, flasher):
    feed = stream(thermo, [70, 30, 0, 0], T=400.0, P=1e6)
    drum = bst.Flash(None, ins=feed, P=ATM, Q=0)
    drum.simulate()
    vapor, liquid = drum.outs
    assert_mass_balance(drum)
    assert abs(vapor.H + liquid.H - feed.H) < 1e-6 * feed.H
    ours = flasher.flash(zs=feed.z_mol, P=ATM, VF=vapor.F_mol / feed.F_mol)
    assert abs(vapor.T - ours.T) < 0.05
    assert vapor.z_mol == pytest.approx(ours.gas.zs, abs=1e-3)


def test_each_stage_of_a_column_is_at_our_equilibrium(thermo, flasher):
    feed = stream(thermo, [90, 10, 0, 0], T=355.0)
    stages = {"N_stages": 8, "feed_stages": [5], "reflux": 3.0, "boilup": 0.4}
    column = bst.MESHDistillation(None, ins=[feed], LHK=("Ethanol", "Water"), **stages)
    column.tolerance = column.relative_tolerance = 1e-9
    column.simulate()
    top, bottom = column.outs
    assert_mass_balance(column)
    duty = sum(utility.unit_duty for utility in column.heat_utilities)
    assert abs(top.H + bottom.H - feed.H - duty) < 1e-6 * top.H
    assert bottom.z_mol[1] < feed.z_mol[1] < top.z_mol[1] < AZEOTROPE
    assert len(column.stages) == 8
    for stage in column.stages:
        vapor, liquid = stage.partition.outs
        ours = flasher.flash(zs=liquid.z_mol, P=ATM, VF=0)
        assert abs(vapor.T - ours.T) < 0.05
        assert vapor.z_mol == pytest.approx(ours.gas.zs, abs=1e-3)


def design(thermo, y_top):
    feed = stream(thermo, [90, 10, 0, 0], T=355.0)
    column = bst.BinaryDistillation(
        None, ins=feed, LHK=("Ethanol", "Water"), y_top=y_top, x_bot=0.001, k=1.5, Rmin=5
    )
    column.simulate()
    return column


def test_no_column_passes_the_azeotrope(thermo, flasher):
    with pytest.raises(RuntimeError, match="stages"):
        design(thermo, 0.92)
    column = design(thermo, 0.85)
    top = column.outs[0]
    assert_mass_balance(column)
    dew = flasher.flash(zs=top.z_mol, P=ATM, VF=1)
    assert dew.liquid0.zs[1] < top.z_mol[1]  # ethanol is still the lighter
    assert abs(top.T - dew.T) < 0.05


@pytest.mark.parametrize("flows", [[70, 0, 0, 30], [60, 0, 0, 40], [70, 3, 0, 27], [40, 20, 40, 0]])
def test_a_decanter(thermo, flasher, flows):
    feed = stream(thermo, flows)
    decanter = bst.LLESettler(None, ins=feed)
    decanter.simulate()
    assert_mass_balance(decanter)
    ours = flasher.flash(zs=feed.z_mol, T=feed.T, P=feed.P)
    theirs = sorted(list(outlet.z_mol) for outlet in decanter.outs)
    assert np.array(theirs) == pytest.approx(np.array(sorted(p.zs for p in ours.liquids)), abs=1e-3)


def test_a_decanter_leaves_one_liquid_whole(thermo):
    decanter = bst.LLESettler(None, ins=stream(thermo, [40, 0, 0, 60]))
    decanter.simulate()
    assert sorted(outlet.F_mol for outlet in decanter.outs) == pytest.approx([0.0, 100.0])


def test_a_liquid_without_unifac_groups_takes_part():
    names = ["Water", "Nitromethane"]
    feed = stream(biosteam_thermo(names), [1, 1])
    feed.lle(T=300.0)
    ours = sorted(
        liquid.zs[0] for liquid in rt.flasher(names).flash(T=300, P=ATM, zs=[0.5, 0.5]).liquids
    )
    assert sorted(feed[phase].z_mol[0] for phase in "lL") == pytest.approx(ours)


def test_a_third_liquid_is_warned_of():
    names = ["Water", "Nitromethane", "Hexane"]
    feed = stream(biosteam_thermo(names, parameters=MADE_UP), [1, 1, 1])
    with pytest.warns(rt.OutOfRangeWarning, match="more than two liquids"):
        feed.lle(T=300.0)


def test_a_mixer_warms_by_the_heat_of_mixing(thermo, flasher):
    mixer = bst.Mixer(None, ins=[stream(thermo, [80, 0, 0, 0]), stream(thermo, [0, 20, 0, 0])])
    mixer.simulate()
    (outlet,) = mixer.outs
    assert_mass_balance(mixer)
    assert outlet.T > 298.15 + 5
    unmixed = stream(bst.Thermo(IDS), [80, 20, 0, 0], T=outlet.T)
    assert unmixed.H + excess(flasher, "HE", outlet) == pytest.approx(mixer.H_in, abs=1.0)


def test_excess_properties_are_in_liquids_only(thermo, flasher):
    plain = bst.Thermo(IDS)
    for phase, share in (("l", 1), ("g", 0)):
        ours, theirs = (stream(t, [3, 2, 0, 1], T=330.0, phase=phase) for t in (thermo, plain))
        assert pytest.approx(share * excess(flasher, "CpE", ours), abs=1e-6) == ours.C - theirs.C
    same_chemicals = bst.Thermo(thermo.chemicals)
    ours, theirs = (stream(t, [3, 2, 0, 1], T=330.0) for t in (thermo, same_chemicals))
    assert pytest.approx(excess(flasher, "SE", ours)) == ours.S - theirs.S


@pytest.mark.parametrize(
    "names", [c for n in (1, 2, 3, 4) for c in itertools.combinations(IDS[::-1], n)], ids="+".join
)
def test_every_subset_in_another_order(thermo, names):
    zs = np.arange(1.0, len(names) + 1)
    zs /= zs.sum()
    own, subset = rt.flasher(names), thermo.subset(names)
    model = own.liquid.GibbsExcessModel.to_T_xs(320.0, list(zs))
    assert subset.Gamma(subset.chemicals)(zs, 320.0) == pytest.approx(model.gammas())
    gas = own.gas.to(T=400.0, P=ATM, zs=list(zs))
    assert subset.Phi(subset.chemicals)(zs, 400.0, ATM) == pytest.approx(gas.phis())
    flows = dict(zip(names, zs, strict=True))
    unmixed = bst.Stream(None, T=320.0, thermo=bst.Thermo(subset.chemicals), **flows)
    for package in (subset, thermo):
        mixed = bst.Stream(None, T=320.0, thermo=package, **flows)
        assert pytest.approx(model.HE(), abs=1e-6) == mixed.H - unmixed.H


def test_chemicals_outside_the_model_and_chemicals_given_as_objects():
    members = ["Water", bst.Chemical("Glucose", phase="s"), bst.Chemical("Ethanol"), "AceticAcid"]
    method = members[2].Psat.method
    with pytest.raises(rt.ParameterError, match=r"acetic acid.*ideal=\["):
        biosteam_thermo(members, parameters="default-1")
    thermo = biosteam_thermo(members, ideal=["aceticacid"])
    assert members[2].Psat.method == method
    water, ethanol = rt.RTPT.from_IDs(IDS[:2], 330.0, [0.75, 0.25]).gammas()
    gammas = thermo.Gamma(thermo.chemicals)([0.6, 0.1, 0.2, 0.1], 330.0)
    assert gammas == pytest.approx([water, 1, ethanol, 1])
    broth = stream(thermo, [0.6, 0, 0.4, 0])
    broth.vle(P=ATM, V=0.5)
    assert abs(broth.T - rt.flasher(IDS[:2]).flash(zs=[0.6, 0.4], P=ATM, VF=0.5).T) < 1e-6


def test_bubble_points_are_those_of_its_own_solver(thermo):
    solve_y = equilibrium.bubble_point.solve_y
    y_phis = np.array([0.3, 0.5, 0.1, 0.0])
    point = equilibrium.BubblePoint(thermo=thermo)
    state = (y_phis, getattr(point, "phi_g", None) or point.phi, 400.0, 5e5, y_phis)
    assert solve_y(*state) == pytest.approx(solve_y.__wrapped__(*state), rel=1e-9)


def test_the_ideal_vapor():
    feed = stream(biosteam_thermo(IDS[:2], vapor="ideal"), [0.6, 0.4])
    feed.vle(P=5e5, V=0.5)
    ours = rt.flasher(IDS[:2], vapor="ideal").flash(zs=[0.6, 0.4], P=5e5, VF=0.5)
    assert abs(feed.T - ours.T) < 1e-6


def test_estimates_are_announced_once():
    names = ["Ethanol", "Hexane", "Cyclohexane"]
    with pytest.warns(rt.EstimatedParameterWarning) as caught:
        thermo = biosteam_thermo(names, parameters="killian2022")
    assert [w.filename for w in caught if w.category is rt.EstimatedParameterWarning] == [__file__]
    stream(thermo, [1, 1, 0]).vle(P=ATM, V=0.5)  # a second warning would be an error
    with pytest.raises(rt.ParameterError, match="strict"):
        biosteam_thermo(names, parameters="killian2022", strict=True)


def test_it_pickles(thermo):
    feeds = [stream(t, [1, 1, 0, 0]) for t in (thermo, pickle.loads(pickle.dumps(thermo)))]
    for feed in feeds:
        feed.vle(P=ATM, V=0.5)
    assert pytest.approx((feeds[0].T, feeds[0].H)) == (feeds[1].T, feeds[1].H)


@pytest.mark.parametrize(
    ("chemicals", "options", "message"),
    [
        (["Water", "Ethanl"], {}, "ethanol"),
        (["Water", "H2O"], {}, "repeated"),
        (["Water"], {"ideal": ["Watr"]}, "did you mean"),
        ([], {}, "no chemical"),
    ],
)
def test_bad_input(chemicals, options, message):
    with pytest.raises(rt.InputError, match=message):
        biosteam_thermo(chemicals, **options)


def test_our_calls_work_while_numpy_raises(flasher):
    assert np.geterr()["divide"] == "raise"
    for state in ({"T": 300.0}, {"VF": 0}, {"VF": 1}, {"H": -2e4}):
        for zs in ([1, 0, 0, 0], [0.4, 0.2, 0.4, 0]):
            assert np.isfinite(flasher.flash(zs=zs, P=ATM, **state).S())
    assert flasher.liquid.GibbsExcessModel.to_T_xs(300.0, [0, 0, 1, 0]).speciation().monomer[2] == 1
