"""What the four-patch theory has stored is what its commands give."""

import json
import math

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.spatial.transform import Rotation

from rtpt_thermo.saft import FourPatch
from rtpt_thermo.saft._sets import set_names
from validation.four_patch import checks, integrals, measured, peers, refit


def shipped(name):
    return FourPatch([measured.GLYCOL], name).parameters


def test_every_check_is_met():
    assert [row for row in checks.rows() if not row.error <= row.limit] == []


def test_the_stored_peers_are_the_peers():
    pytest.importorskip("feos")
    pytest.importorskip("teqp")
    stored, computed = json.loads(peers.STORED.read_text()), peers.computed()
    for kind, rows in stored.items():
        for old, new in zip(rows, computed[kind], strict=True):
            assert new.pop("gas", None) == old.pop("gas", None)
            for key, value in old.items():
                assert new[key] == pytest.approx(value, rel=1e-9, abs=1e-9)


def test_the_quadratures_meet_a_separate_script():
    record = json.loads(CliRunner().invoke(integrals.main, ["45", "--chains", "200000"]).stdout)
    found = record["Psi"], record["Phi_sr"], record["Theta"][0]
    assert found == pytest.approx((0.32992, 0.056894, 0.54959), abs=1e-5)
    assert record["Theta"][1] == pytest.approx(0.0122, rel=0.05)


def test_the_weight_of_an_angle_is_the_share_of_orientations():
    alpha, theta = math.radians(40.0), math.radians(60.0)
    turned = Rotation.random(200_000, random_state=0)
    first = turned.apply([1.0, 0.0, 0.0])[:, 0]
    second = turned.apply([math.cos(alpha), math.sin(alpha), 0.0]) @ [
        math.cos(theta),
        math.sin(theta),
        0.0,
    ]
    count = (np.minimum(first, second) > math.cos(integrals.BETA)).sum()
    expected = 200_000 * integrals.KAPPA * integrals.angle_weight(alpha)(theta)
    assert abs(count - expected) < 4.0 * math.sqrt(expected)


def test_sampled_triangles_meet_the_quadrature_and_follow_the_seed():
    w = integrals.angle_weight(math.radians(60.0))
    sampled = integrals.rings(w, 0, seed=1)[0]
    assert sampled[0] == pytest.approx(integrals.triangles(w), rel=0.04)
    assert sampled.tolist() == integrals.rings(w, 0, seed=1)[0].tolist()


@pytest.mark.parametrize("name", [name for name in set_names()[1:] if "tpt1" not in name])
def test_a_sets_integrals_are_those_of_its_angle(name):
    stored = shipped(name)["glycol"]["patches"]
    fresh, _ = integrals.patches(stored["alpha_degrees"], chains=0, seed=1)
    for key in stored.keys() - {"Theta"}:
        assert stored[key] == pytest.approx(fresh[key], abs=1e-6)
    if "Theta" in stored:
        assert stored["Theta"][0] == pytest.approx(fresh["Theta"][0], abs=1e-6)
        assert stored["Theta"][1] == pytest.approx(fresh["Theta"][1], rel=0.1)


@pytest.mark.parametrize("suffix", ["", "-tpt1"])
def test_the_refit_is_what_its_command_gives(suffix):
    stored = shipped(f"refit-1{suffix}")
    _, glycol = refit.fit_glycol(stored["glycol"].get("patches", {}))
    for key in ("sigma_angstrom", "epsilon_K", "bond_energy_K"):
        assert glycol[key] == pytest.approx(stored["glycol"][key], rel=1e-3)
    for gas, record in refit.with_gases(stored["glycol"], shipped(f"abdi2025{suffix}"))[
        "gases"
    ].items():
        assert record["kij"] == pytest.approx(stored["gases"][gas]["kij"], abs=2e-4)
        assert record["kij_per_K"] == pytest.approx(stored["gases"][gas]["kij_per_K"], abs=1e-6)


def test_the_solubilities_are_the_archives(measured_folder):
    archive = measured_folder.parent / "wide" / "archive"
    assert measured.selection(archive) == measured.SOLUBILITIES.read_text(encoding="utf-8")
