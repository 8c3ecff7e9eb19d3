"""Parameter sets, storage, warnings and refusals."""

import hashlib
import json
import math
import pickle
import subprocess
import sys

import jsonschema
import pytest

import rtpt_thermo as rt
from rtpt_thermo.parameters._document import schema
from rtpt_thermo.saft import FourPatch
from rtpt_thermo.saft._records import FourPatchSet
from rtpt_thermo.saft._sets import FOLDER, set_names

GLYCOL = "ethylene glycol"


def shipped(name):
    return json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))


def pure(**options):
    return FourPatch.from_IDs([GLYCOL], **options)


def mixed():
    return FourPatch.from_IDs([GLYCOL, "ethane"])


def changed(**changes):
    document = shipped("refit-1")
    return document | {"glycol": document["glycol"] | changes}


def test_the_schema_is_current_and_every_set_obeys_it():
    """If not, write ``to_text(schema(FourPatchSet))`` to parameter_db/four_patch/schema.json."""
    assert shipped("schema") == schema(FourPatchSet)
    for name in set_names()[1:]:
        jsonschema.validate(shipped(name), shipped("schema"))


def test_named_sets_keep_their_numbers():
    """A better fit takes a new name, and ``NEWEST_REFIT`` moves to it."""
    printed = [f"abdi2025{end}" for end in ("", "-tpt1", "-steric", "-double", "-rings")]
    numbers = []
    for name in (*printed, "refit-1", "refit-1-tpt1"):
        json.loads((FOLDER / f"{name}.json").read_bytes(), parse_float=numbers.append)
    assert hashlib.sha256(" ".join(numbers).encode()).hexdigest()[:16] == "3deb57741336c103"


@pytest.mark.parametrize("name", [name for name in set_names() if name.startswith("abdi")])
def test_a_printed_set_is_marked(name):
    with pytest.warns(rt.RTPTWarning, match=r"As printed.* \d+ % too high"):
        eos = pure(parameters=name)
    assert "doi:10.1039/d4cp04621h" in eos.parameters["glycol"]["sources"][0]


@pytest.mark.parametrize("gas", ["propane", "hydrogen"])
def test_a_gas_without_data_says_so(gas):
    with pytest.warns(rt.EstimatedParameterWarning, match=f"{gas}: .*No measured solubility"):
        FourPatch.from_IDs([gas, GLYCOL])


def test_a_temperature_outside_the_fit_warns_at_the_callers_line():
    for call in (
        lambda: pure().saturation(700.0),
        lambda: mixed().pressure(450.0, 1.0, [0.5, 0.5]),
    ):
        with pytest.warns(rt.OutOfRangeWarning, match="K, the range of") as caught:
            call()
        assert [warning.filename for warning in caught] == [__file__]


def test_a_model_survives_a_pickle_and_a_file(tmp_path):
    eos, path = FourPatch.from_IDs(["C2H6", "107-21-1"], rings=False), tmp_path / "own.json"
    assert eos.names == ["ethane", GLYCOL]
    path.write_text(json.dumps(eos.parameters), encoding="utf-16")
    stored = pickle.dumps([eos, pure().saturation(400.0), pure().bonding(400.0)])
    assert b"saft._" not in stored
    for copy in (pickle.loads(stored)[0], FourPatch.from_IDs(eos.names, parameters=path)):
        assert copy.solubility(320.0, 1e6) == eos.solubility(320.0, 1e6)
    assert eos.solubility(320.0, 1e6) != mixed().solubility(320.0, 1e6)


@pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pure().saturation(800.0), "above its critical temperature in this model, 769"),
        (lambda: pure().saturation(pure().critical_point().T), "critical temperature"),
        (lambda: pure().bonding(800.0), "critical temperature"),
        (lambda: mixed().solubility(800.0, 1e7), "critical temperature"),
        (lambda: mixed().solubility(700.0, 1e8), "mixture's critical point"),
        (lambda: mixed().solubility(450.0, 1e3), "below the vapor pressure"),
        (lambda: mixed().solubility(300.0, 1e13), "no glycol-rich liquid"),
        (lambda: pure().saturation(25.0), "below the model's limit"),
        (lambda: pure().saturation(math.nan), "T must be finite"),
        (lambda: pure().pressure(300.0, 0.0), "rho must be positive"),
        (lambda: pure().pressure(300.0, 1e-310), "rho must be at least"),
        (lambda: pure().pressure(300.0, 3e4), "beyond close packing"),
        (lambda: pure().density(300.0, 1e13), "close packing"),
        (lambda: pure().solubility(300.0, 1e5), "needs a gas"),
        (lambda: mixed().saturation(300.0), "alone, without ethane"),
        (lambda: mixed().bonding(300.0), "give the density"),
        (lambda: mixed().pressure(300.0, 100.0), "give the mole fractions"),
        (lambda: mixed().pressure(300.0, 100.0, [0.5, 0.6]), "sum to 1"),
        (lambda: FourPatch.from_IDs(GLYCOL), "a list of components"),
        (lambda: FourPatch.from_IDs([]), "alone or with one gas"),
        (lambda: FourPatch.from_IDs(["ethane"]), "alone or with one gas"),
        (lambda: FourPatch.from_IDs([GLYCOL, GLYCOL]), "alone or with one gas"),
        (lambda: FourPatch.from_IDs([GLYCOL, "ethane", "methane"]), "alone or with one gas"),
        (lambda: FourPatch.from_IDs([GLYCOL, "water"]), "no water, only ethylene glycol, methane"),
        (lambda: pure(rings="no"), "rings must be True or False"),
        (lambda: pure(parameters="abdi2024"), "did you mean 'abdi2025'"),
        (lambda: pure(parameters="killian2022"), "neither a file nor a four-patch set"),
        (lambda: pure(parameters=FOLDER.parent / "killian2022.json"), "for the activity model"),
        (lambda: pure(parameters=FOLDER), "cannot read"),
        (lambda: pure(parameters=None), "a name, a path or a dict"),
        (lambda: pure(parameters={"format_version": 2}), "upgrade"),
        (lambda: pure(parameters=changed(sigma_angstom=4.4)), "did you mean 'sigma_angstrom'"),
        (lambda: pure(parameters=changed(sigma_angstrom=4.4e-10)), "glycol > sigma_angstrom"),
        (lambda: pure(parameters=changed(patches={"Psi": 1.2})), "patches > Psi"),
        (lambda: pure(parameters=changed(patches={"alpha_degrees": 40})), "needs its integrals"),
        (lambda: pure(parameters=changed(CAS="74-84-0")), "both the glycol and a gas"),
    ],
)
def test_a_refusal_names_its_cause(call, words):
    with pytest.raises(rt.InputError, match=words):
        call()


def test_the_rest_of_the_package_does_not_import_it():
    code = (
        "import sys, rtpt_thermo.cli._flash, rtpt_thermo.plots;"
        "sys.exit('rtpt_thermo.saft' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=FOLDER.parents[1]).returncode == 0
