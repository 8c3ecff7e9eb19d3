import json

import pytest

from rtpt_thermo import RTPT, ParameterError
from rtpt_thermo.parameters._document import read_document, write_document
from rtpt_thermo.parameters._sets import load_set
from validation.made_up.mixtures import RANGED

KEY = "64-17-5 110-54-3"
PAIR = RANGED | {"alpha": 0.3}
BONDS = RANGED | {"acceptor_sites": 1, "donor_sites": 1, "epsilon_chain_K": 2500}
TEXT = '{"format_version": 1, "base": "default", "description": "Müller"}'


def ethanol(**bonds):
    return {"components": {"64-17-5": {"association": BONDS | bonds}}}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"format_version": 3, "new_key": 1}, "version 3, newer .* upgrade"),
        ({"format_version": "1"}, "format_version: .* not '1'"),
        ({"pair": {}}, "unknown key; did you mean 'pairs'"),
        ({"base": "killian2021"}, "base of mine.json.*did you mean 'killian2022'"),
        ({"base": "~no-such-user/file.json"}, "neither a file nor"),
        ({"base": "mine.json"}, "its own base"),
        ({"base": None}, "needs contact_value"),
        ({"contact_value": "SAFT"}, "'PC-SAFT' or 'ESD', not 'SAFT'"),
        ({"components": {"ethanol": {}}}, "keyed by CAS number"),
        ({"pairs": {"64-17-5": PAIR}}, "two different CAS numbers"),
        ({"pairs": {KEY: PAIR, "110-54-3 64-17-5": PAIR}}, "given twice"),
        ({"pairs": {KEY: RANGED}}, "alpha: this is required"),
        ({"pairs": {KEY: PAIR | {"b_ij": 1}}}, "b_ij: unknown key; did you mean 'b_ij_K'"),
        ({"pairs": {KEY: PAIR | {"a_ij": "1,5"}}}, "a_ij: .* number, not '1,5'"),
        ({"pairs": {KEY: PAIR | {"a_ij": True}}}, "a_ij: .* number"),
        ({"pairs": {KEY: PAIR | {"a_ij": float("nan")}}}, "a_ij: .* finite"),
        ({"pairs": {KEY: PAIR | {"sources": []}}}, "sources"),
        ({"pairs": {KEY: PAIR | {"T_range_K": [400, 300]}}}, "lower end must come first"),
        (ethanol(), "needs a positive kappa"),
        (ethanol(kappa_cm3_mol=-1), "kappa_cm3_mol: .* greater than or equal to 0"),
        (ethanol(kappa_cm3_mol=1, donor_sites=1.5), "donor_sites: .* integer"),
        (ethanol(kappa_dimensionless=0.03), "ethanol needs kappa_cm3_mol alone"),
        (ethanol(kappa_cm3_mol=1) | {"contact_value": "PC-SAFT"}, "needs kappa_dimensionless"),
    ],
)
def test_a_wrong_value_is_named(write, keys, cause):
    with pytest.raises(ParameterError, match=cause):
        RTPT.from_IDs(["ethanol", "hexane"], parameters=write(**keys))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b" \n", "is empty"),
        (b"[]", "no format_version"),
        (b'{"format_version": 1}', 'base: this is required: .* "default-\\d"'),
        (TEXT.encode()[:30], "not valid JSON"),
        (b"// mine\n" + TEXT.encode(), "line 1 .* near '// mine"),
        (b'{"base": 1, "a": 2, "base": 3}', "'base' is given twice"),
        (b"\n" + TEXT.encode("cp1252"), "line 2, is not Unicode text; save it as UTF-8"),
        (b"[" * 100_000, "not valid JSON"),
    ],
    ids=range(8),
)
def test_a_broken_file_is_named(tmp_path, content, cause):
    path = tmp_path / "broken.json"
    path.write_bytes(content)
    with pytest.raises(ParameterError, match=f"broken.json.*{cause}"):
        load_set(path)


def test_what_is_no_file_is_refused(tmp_path):
    for parameters, cause in (
        (tmp_path, "cannot read"),
        (tmp_path / "no", "neither"),
        (3, "not 3"),
    ):
        with pytest.raises(ParameterError, match=cause):
            load_set(parameters)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_any_unicode_encoding_reads(tmp_path, encoding):
    path = tmp_path / "mine.json"
    path.write_bytes(TEXT.replace(", ", ",\r\n").encode(encoding))
    assert read_document(path).description == "Müller"


def test_a_count_may_have_a_decimal_point(write):
    records = read_document(write(**ethanol(kappa_cm3_mol=1, donor_sites=2.0), format_version=1.0))
    assert records.components["64-17-5"].association.donor_sites == 2


def test_a_written_set_reads_back_equal(tmp_path):
    published, path = load_set("killian2022"), tmp_path / "copy.json"
    write_document(published, path, overwrite=False)
    assert read_document(path) == published
    assert json.loads(path.read_text(encoding="utf-8"))["base"] is None
