import json
import math

import numpy as np
import pytest
from fluids.constants import N_A

import rtpt_thermo as rt
from rtpt_thermo.export import to_tpt1
from rtpt_thermo.parameters._mixture import Mixture
from validation.published import tpt1_mapping

CITED = {"sources": ["made up"], "T_range_K": [250, 450]}
NAMES = ["water", "ethanol", "acetone"]


def sites(acceptors, donors, **strength):
    return {"association": {"acceptor_sites": acceptors, "donor_sites": donors} | strength | CITED}


def volumes(names, parameters, T):
    liquid = rt.flasher(names, parameters=parameters).liquid
    return np.array([1e6 * V.T_dependent_property(T) for V in liquid.VolumeLiquids])


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """Cooperative 4C water, an acceptor, and every kind of factor on the cross bonds."""
    water = sites(2, 2, kappa_cm3_mol=1.0, epsilon_dimer_K=1400, epsilon_chain_K=1800)
    acetone = sites(1, 0, kappa_cm3_mol=2.0, epsilon_chain_K=1900)
    scales = {"scale_a_ij": -0.2, "scale_b_ij_K": 50, "scale_a_ji": -0.8, "dimer_a_ji": 0.4}
    pairs = {
        "7732-18-5 64-17-5": {"b_ij_K": -30, "b_ji_K": -400, "e_ij": 0.02} | scales,
        "7732-18-5 67-64-1": {"b_ij_K": -80, "b_ji_K": -460, "dimer_b_ij_K": 60},
        "64-17-5 67-64-1": {"b_ij_K": 40},
    }
    document = {
        "format_version": 1,
        "base": "killian2022",
        "components": {"7732-18-5": water, "67-64-1": acetone},
        "pairs": {key: pair | CITED | {"alpha": 0.2} for key, pair in pairs.items()},
    }
    path = tmp_path_factory.mktemp("tpt1") / "source.json"
    path.write_text(json.dumps(document))
    return path


@pytest.fixture(scope="module")
def mapped(source):
    export = to_tpt1(NAMES, T_range=(300, 360), parameters=source)
    export.write(source.with_name("tpt1.json"))
    return export, source.with_name("tpt1.json")


def test_table_6_4():
    rows = list(tpt1_mapping.rows())
    assert len(rows) == 20
    assert [row for row in rows if not row.error <= row.limit] == []


def test_the_file_stands_alone_and_is_first_order(mapped):
    export, path = mapped
    assert json.loads(export.text)["base"] is None
    assert "dimer" not in export.text
    bonds = rt.RTPT.from_IDs(NAMES, parameters=path, strict=True).speciation()
    assert np.array(bonds.dimer_strengths) == pytest.approx(np.array(bonds.chain_strengths))


def test_the_file_follows_its_source_as_stated(source, mapped):
    export, path = mapped
    x1s = np.linspace(0, 1, 41)
    for loss in export.losses[:3]:
        ours, theirs = (rt.RTPT.from_IDs(loss.components, parameters=p) for p in (source, path))
        xs = np.column_stack([x1s, 1 - x1s])
        errors = np.abs([theirs.ln_gammas(T, xs) - ours.ln_gammas(T, xs) for T in (300, 330, 360)])
        assert errors.mean() == pytest.approx(loss.ln_gamma.mean, rel=0.35)  # on another grid
        assert errors.max() == pytest.approx(loss.ln_gamma.largest, rel=0.05)


def test_the_refit_of_the_residual_helps(tmp_path):
    names, x1s = ["ethanol", "cyclohexane"], np.linspace(0, 1, 41)
    document = json.loads(to_tpt1(names, parameters="killian2022").text)
    (tmp_path / "refitted.json").write_text(json.dumps(document))
    document["pairs"] = Mixture(names, "killian2022").to_json()["parameters"]["pairs"]
    (tmp_path / "unchanged.json").write_text(json.dumps(document))
    ours, refitted, unchanged = (
        rt.RTPT.from_IDs(names, parameters=p).ln_gammas(318.15, np.column_stack([x1s, 1 - x1s]))
        for p in ("killian2022", tmp_path / "refitted.json", tmp_path / "unchanged.json")
    )
    assert np.abs(refitted - ours).mean() < min(0.03, np.abs(unchanged - ours).mean())


def test_the_table_alone_gives_the_association_term(mapped):
    """Wertheim's equations by substitution, with NRTL-PA's oxygen as the donor."""
    export, path = mapped
    T, xs = 330.0, np.array([0.3, 0.5, 0.2])
    _, *site_rows = next(iter(export.tables().values()))
    oxygens, hydrogens = np.array([row[2:] for row in site_rows]).T
    deltas = np.zeros((3, 3))
    for oxygen, hydrogen, K, epsilon in export.bonds:
        deltas[NAMES.index(oxygen), NAMES.index(hydrogen)] = K * math.expm1(epsilon / T)
    assert np.count_nonzero(deltas) == len(export.bonds) == 6
    Vs = volumes(NAMES, path, T)

    def potentials(xs):
        rhos, XO, XH = xs / (xs @ Vs), np.full(3, 0.1), np.full(3, 0.1)
        for _ in range(3000):
            XO = 1 / (1 + deltas @ (rhos * hydrogens * XH))
            XH = 1 / (1 + (rhos * oxygens * XO) @ deltas)
        return oxygens * np.log(XO) + hydrogens * np.log(XH) + Vs * (rhos @ (oxygens * (1 - XO)))

    expected = potentials(xs) - np.diag([potentials(pure) for pure in np.eye(3)])
    model = rt.RTPT.from_IDs(NAMES, T, xs, parameters=path)
    assert model.contributions().association.ln_gammas == pytest.approx(expected, abs=1e-6)


def test_a_first_order_model_maps_onto_itself(mapped):
    export, path = mapped
    again = to_tpt1(NAMES[:2], T_range=(300, 360), parameters=path)
    assert again.bonds[0][2:] == pytest.approx(export.bonds[0][2:], rel=1e-4)
    assert again.losses[0].ln_gamma.largest < 1e-3


def test_another_contact_value_maps_to_a_constant_one(tmp_path):
    names, source = ["ethanol", "cyclohexane"], "killian2022-ch5"
    with pytest.warns(rt.EstimatedParameterWarning):
        to_tpt1(names, T_range=(304, 332), parameters=source).write(tmp_path / "tpt1.json")
    with pytest.warns(rt.EstimatedParameterWarning):
        ours, theirs = (
            rt.RTPT.from_IDs(names, 318.0, [0, 1], parameters=p).contributions().association
            for p in (source, tmp_path / "tpt1.json")
        )
    assert theirs.ln_gammas[0] == pytest.approx(ours.ln_gammas[0], rel=0.1)


@pytest.fixture(scope="module")
def ethanol():
    """The export, and its Δ and the liquid's volume in cm³/mol at 318 K."""
    export = to_tpt1(["ethanol"], T_range=(300, 340), parameters="killian2022")
    (V,) = volumes(["ethanol"], "killian2022", 318.0)
    return export, export.bonds[0].K_cm3_mol * math.expm1(export.bonds[0].epsilon_K / 318), V


def test_pc_saft_gives_the_same_strength(ethanol):
    export, delta, V = ethanol
    (found,) = export.pc_saft()
    m, sigma, dispersion = found.sizes.values()
    d = sigma * (1 - 0.12 * math.exp(-3 * dispersion / 318))
    eta = math.pi / 6 * N_A * 1e-24 * m * d**3 / V
    g = (1 - eta / 2) / (1 - eta) ** 3
    theirs = g * N_A * 1e-24 * sigma**3 * found.bond_volume * math.expm1(found.epsilon / 318)
    assert theirs == pytest.approx(delta, rel=0.005)
    assert not found.sizes_assumed


@pytest.mark.parametrize("covolumes", [None, {"Ethanol": 4.9e-5}])
def test_cpa_gives_the_same_strength(ethanol, covolumes):
    export, delta, V = ethanol
    (found,) = export.cpa(covolumes=covolumes)
    b = 1e6 * found.sizes["b_m3_mol"]
    theirs = b * found.bond_volume * math.expm1(found.epsilon / 318) / (1 - 1.9 * b / (4 * V))
    assert theirs == pytest.approx(delta, rel=0.005)
    assert found.sizes_assumed == (covolumes is None)


def test_missing_sizes_are_marked(mapped):
    assert [(p.name, p.sizes_assumed) for p in mapped[0].pc_saft()] == [
        ("water", True),
        ("ethanol", False),
    ]


@pytest.mark.parametrize(
    ("covolumes", "message"),
    [
        ({"ethanol": 49.0}, "m³/mol"),
        ({"water": 1e-5}, "no own bond"),
        ({"ethanol": 4.9e-5, "64-17-5": 4.5e-5}, "twice"),
    ],
)
def test_bad_covolumes(ethanol, covolumes, message):
    with pytest.raises(rt.InputError, match=message):
        ethanol[0].cpa(covolumes=covolumes)
