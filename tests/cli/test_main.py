import csv
import errno
import json
import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest

from rtpt_thermo.cli import _bonds

NAME = '=1+1\x1b[2J\x1b]0;title\x07\x9b\r\n[IPD]\nBPVAL --> "/<a>'


def is_plain(text):
    return text.replace("\n", "").isprintable()


@pytest.fixture
def overlay(tmp_path):
    """Ethanol, and two ketones whose pairs are estimated and so are named in warnings."""
    components = {"64-17-5": {"name": NAME}, "589-38-8": {"name": NAME + "b"}}
    components["123-19-3"] = {"name": NAME + "c"}
    path = tmp_path / "names.json"
    path.write_text(json.dumps({"format_version": 1, "base": "default", "components": components}))
    return path


@pytest.mark.parametrize(
    "args",
    [
        "show 64-17-5 589-38-8",
        "bonds 64-17-5 589-38-8 --z .5 .5",
        "bonds 64-17-5 589-38-8 --z .5 .5 --strict",
    ],
)
def test_no_control_code_reaches_the_terminal(rtpt, overlay, args):
    outcome = rtpt(*args.split(), "--parameters", overlay)
    assert "=1+1" in outcome.out + outcome.err
    assert is_plain(outcome.out + outcome.err)


def test_a_name_is_no_formula_in_the_exported_table(rtpt, overlay, tmp_path):
    table = tmp_path / "t.csv"
    files = "-o", tmp_path / "t.json", "--table", table, "--parameters", overlay
    assert is_plain(rtpt("export", "tpt1", "64-17-5", *files).out)
    cells = [cell for row in csv.reader(table.read_text().splitlines()) for cell in row]
    assert {cell[:5] for cell in cells if "1+1" in cell} == {"'=1+1"}
    assert is_plain(table.read_text())


@pytest.mark.parametrize("target", ["aspen", "chemsep", "dwsim"])
def test_a_name_adds_no_line_or_field_to_an_export(rtpt, overlay, tmp_path, target):
    path = tmp_path / "out"
    outcome = rtpt("export", target, "123-19-3", "hexane", "-o", path, "--parameters", overlay)
    text = path.read_text()
    assert is_plain(text + outcome.out + outcome.err)
    if target == "aspen":
        assert sum(line.split()[:1] == ["BPVAL"] for line in text.splitlines()) == 6
    elif target == "chemsep":
        preamble, _, table = text.partition("[IPD]\nComment")
        assert "[" not in preamble
        assert [line.count("/") for line in table.splitlines() if line[:1].isdigit()] == [1]
    else:
        assert len(list(ElementTree.fromstring(text).iter())) == 3


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (EOFError("Ran out of input"), "ended too soon"),
        (OSError(errno.ENOSPC, "No space left on device", "a.nbc"), "a.nbc: No space left"),
        (BrokenPipeError(errno.EPIPE, "Broken pipe"), "Broken pipe"),
    ],
)
def test_a_failure_of_the_system_gets_one_line(rtpt, monkeypatch, error, words):
    def fail(*_):
        raise error

    monkeypatch.setattr(_bonds, "Mixture", fail)
    status, _, err = rtpt("bonds", "ethanol")
    assert (status, err.count("\n")) == (1, 1)
    assert words in err


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe in other words")
@pytest.mark.parametrize("args", [["--help"], ["show", "ethanol", "water"]])
def test_a_closed_pipe_gets_one_line(args):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "rtpt_thermo", *args]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert done.returncode == 1
    assert done.stderr == "rtpt: error: input or output failed: Broken pipe\n"
