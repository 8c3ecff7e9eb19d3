import pytest

import rtpt_thermo as rt
from rtpt_thermo._chemsep import _read, chemsep_compounds

LIBRARY = '<compounds><compound><CompoundID value="{}"/><CAS value="1-1-1"/></compound></compounds>'


def test_the_installed_library_is_found():
    assert chemsep_compounds()["7732-18-5"]["CompoundID"] == "Water"


def test_the_newest_version_is_read(tmp_path):
    for version in ("9.1", "10.0"):
        (tmp_path / f"ChemSep{version}.xml").write_text(LIBRARY.format(version))
    assert _read(tmp_path)["1-1-1"]["CompoundID"] == "10.0"


@pytest.mark.parametrize("content", [None, "<compounds", "<compounds/>"])
def test_a_missing_or_changed_library_is_named(tmp_path, content):
    if content:
        (tmp_path / "ChemSep8.32.xml").write_text(content)
    with pytest.raises(rt.ParameterError, match="ChemSep's library in chemicals"):
        _read(tmp_path)
