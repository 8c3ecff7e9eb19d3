"""What each version wrote must open for good. Add samples for a new version; never edit these."""

import gzip
import json
import math
import pickle
import re
from pathlib import Path

import pytest
from numpy.testing import assert_allclose

from rtpt_thermo import RTPT, ParameterError, flasher
from rtpt_thermo.parameters._document import schema
from tests.activity.reference import Reference

STORED = Path(__file__).parent / "stored"
T, XS = 320.0, [0.2, 0.5, 0.3]


def read(name):
    return json.loads((STORED / name).read_text(encoding="utf-8"))


def from_file(name, xs):
    return RTPT.from_IDs(read(name)["components"], T, xs, parameters=STORED / name)


@pytest.mark.parametrize(
    ("name", "load"),
    [
        ("version1.json", lambda: from_file("version1.json", XS)),
        ("version1_overlay.json", lambda: from_file("version1_overlay.json", [0.25, 0.75])),
        ("version1.json", lambda: RTPT.from_json(read("version1_model.json"))),
        ("version1.json", lambda: pickle.loads((STORED / "version1_model.pickle").read_bytes())),
    ],
    ids=["file", "overlay", "model as JSON", "model as pickle"],
)
def test_a_sample_keeps_its_meaning(name, load):
    model = load()
    reference = Reference(read(name), T, XS if model.N == 3 else [0.25, 0.75])
    assert_allclose(model.lngammas(), reference.gradient(reference.excess)[:-1], rtol=1e-10)


@pytest.mark.parametrize("form", ["json", "pickle"])
def test_a_stored_flasher_flashes_as_a_new_one(form):
    new = flasher(["methanol", "cyclohexane"], parameters="killian2022")
    stored = gzip.decompress((STORED / f"version1_flasher.{form}.gz").read_bytes())
    old = pickle.loads(stored) if form == "pickle" else type(new).from_json(json.loads(stored))
    before, now = (each.flash(P=1e5, VF=0.5, zs=[0.5, 0.5]) for each in (old, new))
    assert_allclose([before.T, before.H(), *before.betas], [now.T, now.H(), *now.betas], rtol=1e-8)


def test_the_sample_of_version_2():
    ethanol, methanol = (
        flasher([name], parameters=STORED / "version2.json").flash(T=T, VF=0.0)
        for name in ("ethanol", "methanol")
    )
    antoine = 101325 / 760 * 10 ** (8.2 - 1643.0 / (T - 273.15 + 230.3))
    dippr = math.exp(82.7 - 6900.0 / T - 8.86 * math.log(T) + 7.5e-6 * T**2)
    density = 1630.0 / 0.275 ** (1.0 + (1.0 - T / 514.0) ** 0.232)
    assert_allclose([ethanol.P, methanol.P, ethanol.rho()], [antoine, dippr, density], rtol=1e-7)


def test_a_new_file_must_name_the_edition_of_the_default_set(write):
    with pytest.raises(ParameterError, match="name its edition"):
        flasher(["water"], parameters=write(format_version=2, base="default"))


def test_the_samples_use_every_key():
    definitions = schema()
    keys = {
        key for part in (definitions, *definitions["$defs"].values()) for key in part["properties"]
    }
    used = re.findall(
        r'"(\w+)":',
        json.dumps([read("version1.json"), read("version1_overlay.json"), read("version2.json")]),
    )
    assert keys - set(used) == set()
