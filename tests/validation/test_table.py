import csv
import json
import math
import shutil

import pytest
from click.testing import CliRunner

from validation import __main__ as table
from validation.data.select import MOST_POINTS, selected_rows
from validation.scoring.check import Row
from validation.scoring.errors import DATA, FILE_NAMES, measured_sets


def run(*args):
    return CliRunner().invoke(table.main, list(map(str, args)), catch_exceptions=False)


@pytest.fixture
def one_section(monkeypatch, tmp_path):
    """Leaves one section, of the rows in the returned list, and a stored limit of 1 for "a"."""
    rows = []
    monkeypatch.setattr(table, "SECTIONS", {"only": lambda: rows})
    monkeypatch.setattr(table, "LIMITS", tmp_path / "limits.json")
    table.LIMITS.write_text(json.dumps({"only": {"a": 1.0}}))
    return rows


@pytest.mark.parametrize("section", table.SECTIONS)
def test_nothing_has_regressed(section):
    result = run("--only", section)
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ([Row("a", 1.0)], 0),
        ([Row("a", 1.1)], 1),
        ([Row("a", math.nan)], 1),
        ([Row("a", 1.0), Row("fixed", 2.0, 1.5)], 1),
        ([Row("a", 1.0), Row("without a limit", 0.0)], 1),
        ([], 1),
    ],
)
def test_the_exit_status(one_section, rows, status):
    one_section += rows
    result = run()
    assert (result.exit_code, "FAILED" in result.output) == (status, bool(status))


def test_accepting_moves_stored_limits_only(one_section):
    one_section += [Row("a", 5.0), Row("fixed", 2.0, 1.5)]
    assert run("--accept").exit_code == 1
    assert json.loads(table.LIMITS.read_text()) == {"only": {"a": 5.1}}


def test_another_folder_adds_rows_and_an_empty_one_is_refused(one_section, tmp_path):
    one_section.append(Row("a", 1.0))
    refused = run("--data", tmp_path)
    assert (refused.exit_code, "holds none of" in refused.output) == (2, True)
    shutil.copy(DATA / "he.csv", tmp_path)
    assert "ethanol + cyclohexane: H^E" in run("--data", tmp_path).output


def test_the_selection_is_small_and_cited():
    sets = measured_sets()
    assert sum(map(len, sets)) <= MOST_POINTS
    assert all(measured.source.startswith("doi:") for measured in sets)


@pytest.mark.parametrize("name", FILE_NAMES)
def test_the_selection_is_what_its_command_gives(measured_folder, name):
    with (DATA / name).open(encoding="utf-8", newline="") as file:
        assert list(csv.DictReader(file)) == selected_rows(measured_folder / "archive" / name)
