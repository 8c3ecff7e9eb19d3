import json

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo import diagrams, plots
from tests.equilibrium.made_up import WITH_VOLUMES, flasher_of

PAIR = ("methanol", "cyclohexane")
MADE_UP = ("--parameters", WITH_VOLUMES)


def test_the_curves_are_those_of_the_flashers_liquid():
    flasher = flasher_of("water", "ethanol", volumes=True)
    curves = diagrams.volume_curves(flasher, 320.0, 1e7, points=11)
    for k, xs in enumerate(curves.xs):
        liquid = flasher.flash(T=320.0, P=1e7, zs=xs).liquid0
        ours = curves.densities[k], curves.Vs[k], curves.VEs[k], *curves.partial_volumes[k]
        theirs = liquid.rho_mass(), liquid.V(), liquid.VE(), *liquid.dnV_dns()
        assert ours == pytest.approx(theirs, rel=1e-10, abs=1e-20)


def test_a_set_without_volumes_mixes_ideally():
    curves = diagrams.volume_curves(flasher_of(*PAIR), 300.0)
    assert not curves.VEs.any()
    assert (curves.densities == curves.ideal_densities).all()


def test_the_table_and_the_picture(rtpt, tmp_path):
    curves = diagrams.volume_curves(flasher_of(*PAIR, volumes=True), 300.0, points=11)
    table = curves.to_dataframe()
    assert set(table["point"]) == {"stable", "would split"}
    assert table["VE_m3_mol"][5] == pytest.approx(0.25e-6 * (1.6 + 0.015 * 1.85))
    out = rtpt("diagram", "volume", *PAIR, "--T", 300, "--points", 11, *MADE_UP).out.splitlines()
    assert out[0].split(",") == list(table.columns)
    assert float(out[6].split(",")[4]) == pytest.approx(table["rho_kg_m3"][5])
    assert np.array_equal(plots.plot_volumes(curves).axes[0].lines[0].get_ydata(), curves.densities)
    path = tmp_path / "volumes.png"
    assert rtpt("diagram", "volume", *PAIR, "--T", 300, "--P", "5bar", "-o", path, *MADE_UP)[0] == 0
    assert path.stat().st_size > 10_000


def test_bad_arguments():
    with pytest.raises(rt.InputError, match="takes 2 components"):
        diagrams.volume_curves(flasher_of("water"), 300.0)
    with pytest.raises(rt.InputError, match="P must be positive"):
        diagrams.volume_curves(flasher_of(*PAIR), 300.0, -1.0)


def test_the_flash_command_says_which_liquid_floats(rtpt):
    arguments = "flash", "water", "cyclohexane", "--z", 0.5, 0.5, "--T", 300, "--P", 1e5, *MADE_UP
    phases = json.loads(rtpt(*arguments, "--json").out)["phases"]
    oil = int(phases[1]["zs"][1] > 0.5)
    assert [phases[k]["rho_mass"] for k in (oil, 1 - oil)] == pytest.approx([772, 997], abs=5)
    out = rtpt(*arguments).out
    assert "density / (kg/m3)" in out
    assert f"Liquid {oil + 1} floats on liquid {2 - oil}." in out


def test_the_records_are_shown(rtpt):
    out = rtpt("show", "ethanol", "water", *MADE_UP).out
    assert out.count("compressibility: fitted") == 2
    assert "-4.25, 1.108, -1.509" in out.split("excess_volume: fitted")[1]
