import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements import read_measurements

pytest.importorskip("thermoml_io")

T, P = ("Temperature, K", "Liquid", 0), ("Pressure, kPa", "Liquid", 0)
BUBBLE_P = ("Vapor or sublimation pressure, kPa", "Liquid", 0)
X1, Y1 = ("Mole fraction", "Liquid", 1), ("Mole fraction", "Gas", 1)
VLE = ("Liquid", "Gas")


def tag(name, *content):
    return f"<{name}>{''.join(map(str, content))}</{name}>"


def compound(number):
    return tag("RegNum", tag("nOrgNum", number)) if number else ""


def block(phases, variables, measured, rows, components=(1, 2)):
    """A made-up block; a quantity is (name, phase, component), and a row ends with ``measured``."""
    parts = [tag("Component", compound(number)) for number in components]
    group = tag("PropertyGroup", tag("Group", tag("ePropName", measured[0])))
    method = tag("Property-MethodID", group, compound(measured[2]))
    phase = tag("PropPhaseID", tag("ePropPhase", measured[1]))
    parts += [tag("Property", tag("nPropNumber", 1), method, phase)]
    parts += [tag("PhaseID", tag("ePhase", phase)) for phase in phases]
    for k, (name, phase, number) in enumerate(variables, 1):
        ID = tag("VariableID", tag("VariableType", tag("eType", name)), compound(number))
        phase = tag("VarPhaseID", tag("eVarPhase", phase))
        parts += [tag("Variable", tag("nVarNumber", k), ID, phase)]
    for *fixed, value in rows:
        numbered = enumerate(fixed, 1)
        cells = [
            tag("VariableValue", tag("nVarNumber", k), tag("nVarValue", v)) for k, v in numbered
        ]
        cells += [tag("PropertyValue", tag("nPropNumber", 1), tag("nPropValue", value))]
        parts += [tag("NumValues", *cells)]
    return tag("PureOrMixtureData", *parts)


def document(*blocks):
    names = enumerate(["ethanol", "water", "hexane", "unobtainium salt"], 1)
    return tag(
        "DataReport",
        tag("Version", tag("nVersionMajor", 2), tag("nVersionMinor", 0)),
        tag("Citation", tag("sTitle", "Made up")),
        *(tag("Compound", compound(k), tag("sCommonName", name)) for k, name in names),
        *blocks,
    )


def as_json(xml):
    def convert(element):
        children = {}
        for child in element:
            children.setdefault(child.tag, []).append(convert(child))
        return {"tml_elements": list(children), **children} if children else element.text

    return json.dumps(convert(ElementTree.fromstring(xml)), indent=1)


@pytest.mark.parametrize("form", [str, as_json, lambda xml: xml.encode("utf-16")])
def test_blocks_of_p_and_y_are_joined_by_their_variables(read, form):
    vapor = block(VLE, [X1, T], Y1, [(0.5, 300, 0.7), (0.1, 300, 0.4), (0.8, 300, 0.85)])
    pressure = block(VLE, [T, X1], BUBBLE_P, [(300, 0.1, 6), (300, 0.3, 7), (300, 0.5, 8)])
    sets = read(form(document(vapor, pressure)))
    (points,) = sets
    assert (points.label, points.source) == ("table#1+2", "Made up")
    assert_allclose([points.P, points.ys[:, 0]], [[6e3, 7e3, 8e3], [0.4, np.nan, 0.7]])
    assert [reason for _, reason in sets.skipped] == ["points without a pressure: 1"]


def test_tie_line_in_mass_fractions(read):
    liquids = ("Liquid mixture 1", "Liquid mixture 2")
    blocks = [
        block(liquids, [T, P], ("Mass fraction", phase, 2), [(300, 100, w)], (2, 3))
        for phase, w in zip(liquids, (0.5, 0.0), strict=True)
    ]
    (points,) = read(document(*blocks))
    assert points.xs[0, 0] == pytest.approx(86.175 / (86.175 + 18.015), rel=1e-4)
    assert points.xs_other.tolist() == [[0, 1]]


def test_blocks_of_no_use_are_listed(read):
    gamma = ("Activity coefficient", "Liquid", 1)
    sets = read(
        document(
            block(VLE, [T], BUBBLE_P, [(300, 8)], (1,)),
            block(["Liquid"], [T, X1], ("Viscosity, Pa*s", "Liquid", 0), [(300, 0.5, 1e-3)]),
            block(VLE, [T, X1], BUBBLE_P, [(300, 0.5, 8)], (1, 4)),
            block(["Liquid", "Crystal"], [T], X1, [(200, 0.5)]),
            block(VLE, [T, X1], BUBBLE_P, [(300, 1.5, 8)]),
            block(["Liquid"], [T, X1], gamma, [(300, 0, 4), (300, 0.5, 1.2)]),
        )
    )
    words = ["pure", "Viscosity", "unobtainium", "Crystal", "between 0 and 1", "dilution: 1"]
    for k, (word, (where, reason)) in enumerate(zip(words, sets.skipped, strict=True), 1):
        assert where.endswith(f"block {k}")
        assert word in reason
    assert [(s.kind, s.values.tolist()) for s in sets] == [("gamma_inf", [4])]


@pytest.mark.parametrize(
    "text",
    [
        '<!DOCTYPE a [<!ENTITY b "c"><!ENTITY d "&b;&b;">]>' + document().replace("Made", "&d;"),
        "<html></html>",
        document()[:-5],
        "{}",
        '{"a":' * 100_000,
    ],
    ids=["entities", "html", "cut short", "other JSON", "deep JSON"],
)
def test_broken_documents_are_refused(read, text):
    with pytest.raises(InputError, match=r"table\.csv is not valid ThermoML"):
        read(text)


def test_every_block_of_the_samples_is_read_or_listed(measured_folder):
    paths = list((measured_folder / "thermoml").glob("*.xml"))
    assert len(paths) == 18
    for path in paths:
        sets = read_measurements(path)
        used = {n for s in sets for n in s.label.partition("#")[2].partition("@")[0].split("+")}
        listed = {where.rpartition(" ")[2] for where, _ in sets.skipped}
        assert len(used | listed) == path.read_bytes().count(b"<PureOrMixtureData>"), path


def test_a_sample_agrees_with_its_own_solvent_fractions(measured_folder):
    path = measured_folder / "thermoml" / "acs.jced.6b00264.xml"
    (points,) = read_measurements(path, components=["ethanol", "water", "ethylene glycol"])
    first = next(ElementTree.parse(path).iterfind(".//{*}NumValues"))
    share, glycol = (float(value.text) for value in first.iterfind(".//{*}nVarValue"))
    masses = points.xs[0] * [46.068, 18.015, 62.068]
    assert points.xs[0, 0] / points.xs[0, :2].sum() == pytest.approx(share)
    assert masses[2] / masses.sum() == pytest.approx(glycol, rel=1e-4)
    assert not np.isnan(points.ys).any()


BUBBLES = block(VLE, [T, X1], BUBBLE_P, [(300, 0.1, 6), (300, 0.3, 7)])
LIMIT = tag("PropLimit", tag("nPropUpperLimitValue", 0.1), tag("nPropLimitDigits", 1))
CAS_DIGITS = {1: 64175, 2: 7732185, 3: 110543, 4: 9999999}


def assert_bubbles(sets):
    (points,) = sets
    assert points.CASs == ("64-17-5", "7732-18-5")
    assert (points.P.tolist(), points.xs[:, 0].tolist()) == ([6e3, 7e3], [0.1, 0.3])


@pytest.mark.parametrize("form", [str, as_json])
@pytest.mark.parametrize(
    "reference",
    [
        lambda k: tag("nCompIndex", k),
        lambda k: tag("RegNum", tag("nCASRNum", CAS_DIGITS[k])),
        lambda k: tag("RegNum", tag("nCASRNum", CAS_DIGITS[k]), tag("nOrgNum", k)),
    ],
)
def test_each_way_of_referring_to_a_compound(read, reference, form):
    xml = document(BUBBLES)
    for k in CAS_DIGITS:
        xml = xml.replace(compound(k), reference(k))
    if "nCASRNum" in xml:
        xml = re.sub("<sCommonName>.*?</sCommonName>", "", xml)
    assert_bubbles(read(form(xml)))


def test_an_index_is_not_taken_for_a_registry_number(read):
    xml = document(BUBBLES.replace("<RegNum><nOrgNum>", "<nCompIndex>"))
    xml = re.sub(r"(<nCompIndex>\d)</nOrgNum></RegNum>", r"\1</nCompIndex>", xml)
    for k in (1, 2):
        xml = xml.replace(compound(k), tag("nCompIndex", k) + compound(30 - 10 * k))
    assert_bubbles(read(xml.replace(">20<", ">2<").replace(">10<", ">1<")))


@pytest.mark.parametrize("form", [str, as_json])
@pytest.mark.parametrize(
    ("other", "reason"),
    [
        (block(["Liquid"], [T], ("Viscosity, Pa*s", "Liquid", 0), [(300, 9)], (3,)), "pure"),
        (block(VLE, [T, X1], BUBBLE_P, [(300, 0.5, 9)]), "only as limits: 1"),
        (block(VLE, [T, X1], BUBBLE_P, [(300, 0.5, "high")]), "not valid"),
        (block(VLE, [T, X1], BUBBLE_P, [(300, 0.5, 8)], (1, 7)), "0 compounds have nOrgNum 7"),
    ],
)
def test_only_the_unusable_block_is_skipped(read, other, reason, form):
    sets = read(form(document(BUBBLES, other.replace(tag("nPropValue", 9), LIMIT))))
    assert_bubbles(sets)
    ((where, why),) = sets.skipped
    assert where.endswith("block 2")
    assert reason in why


@pytest.mark.parametrize("space", ["\u00a0", "\n    "])
def test_names_may_wrap_or_hold_no_break_spaces(read, space):
    assert_bubbles(read(document(BUBBLES).replace(" ", space)))


def test_a_limit_is_no_point(read):
    points = block(VLE, [T, X1], BUBBLE_P, [(300, 0.1, 6), (300, 0.2, 9), (300, 0.3, 7)])
    sets = read(document(points.replace(tag("nPropValue", 9), LIMIT)))
    assert_bubbles(sets)
    assert [why for _, why in sets.skipped] == ["values given only as limits: 1"]


def test_three_phases_give_a_tie_line_and_bubble_points(read):
    phases = ("Liquid mixture 1", "Liquid mixture 2", "Gas")
    blocks = [
        block(phases, [T, P], ("Mole fraction", phase, 2), [(335, 101, x)], (2, 3))
        for phase, x in zip(phases, (0.999, 0.002, 0.21), strict=True)
    ]
    lle, vle = read(document(*blocks))
    assert (lle.xs[0, 0], lle.xs_other[0, 0]) == (0.999, 0.002)
    assert (vle.xs[:, 0].tolist(), vle.ys[:, 0].tolist()) == ([0.999, 0.002], [0.21, 0.21])


def test_partial_pressures_and_henry_constants(read):
    def with_gas(*blocks):
        return read(document(*blocks).replace("ethanol", "methane"))

    partial = block(VLE, [T, ("Partial pressure, kPa", "Gas", 1)], X1, [(300, 100, 2e-5)])
    henry = block(
        VLE, [T], ("Henry's Law constant (mole fraction scale), kPa", *X1[1:]), [(300, 4e6)]
    )
    found = [(s.kind, s.xs[0, 0], s.values[0]) for s in with_gas(partial, henry)]
    assert found == [("partial_P", 2e-5, 1e5), ("henry", 0.0, 4e9)]
    of_water = block(VLE, [T, ("Partial pressure, kPa", "Gas", 2)], X1, [(300, 3, 2e-5)])
    assert "most volatile" in with_gas(of_water, henry).skipped[0].reason
