"""Components by CAS number or in a block, three phases, and a quantity that is given twice."""

import pytest
from numpy.testing import assert_allclose

from rtpt_thermo import InputError

ETHANOL, WATER, BUTANOL, DMF = "64-17-5", "7732-18-5", "71-36-3", "68-12-2"
POINTS = "T (K),P (kPa),x1\n353.0,101.3,0.5\n356.4,101.3,0.2\n"
ISOTHERM = (
    "Temperature\t323.15\tK\nP [kPa]\tx1 [mol/mol]\ty1 [mol/mol]\n"
    "20.3\t0.10\t0.44\n25.3\t0.30\t0.59\n"
)
BLOCK = (
    "Mixture\nIndex\tFormula\tM (g/mol)\tCAS number\tCompound\n"
    "1\tC2H6O\t46.069\t64-17-5\tEthanol\n2\tH2O\t18.015\t7732-18-5\tWater\n"
)


@pytest.mark.parametrize(
    ("line", "CASs"),
    [
        *(
            (line, (ETHANOL, WATER))
            for line in (
                "# components: 64-17-5, 7732-18-5",
                "# components: 64-17-5,7732-18-5",
                "# components: 64-17-5 7732-18-5",
                "# components: 64-17-5; 7732-18-5",
                "# components: CAS 64-17-5, CAS 7732-18-5",
                "# components: ethanol (64-17-5), water (7732-18-5)",
                "# components: ethanol [64-17-5], water [7732-18-5]",
                "# components: our spirit (CAS No. 64-17-5), water (CAS No. 7732-18-5)",
                "# components: 000064-17-5, 7732–18–5",
                "# CAS: 64-17-5, 7732-18-5",
                "64-17-5 + 7732-18-5",
                "7732-18-5 (2) + 64-17-5 (1)",
                "# component 1: 64-17-5\n# component 2: 7732-18-5",
                "# ethanol, CAS 64-17-5\n# water, CAS 7732-18-5",
                "# measured 2020-01-05, 2020-01-06\n# components: ethanol, 7732-18-5",
            )
        ),
        ("# components: 64-17-5, 1-butanol", (ETHANOL, BUTANOL)),
        ("# components: C6H6, 1-butanol", ("71-43-2", BUTANOL)),
        ("# components: 1,4-dioxane, 7732-18-5", ("123-91-1", WATER)),
        ("# components: water, N,N-dimethylformamide", (WATER, DMF)),
        ("N,N-dimethylformamide + water", (DMF, WATER)),
    ],
)
def test_a_line_names_the_components(read, line, CASs):
    (points,) = read(f"{line}\n{POINTS}")
    assert (points.CASs, points.xs[:, 0].tolist()) == (CASs, [0.5, 0.2])


@pytest.mark.parametrize("delimiter", ["\t", ",", ";", "   "])
@pytest.mark.parametrize(
    "block",
    [
        BLOCK,
        "No.\tFormula\tMolar Mass\tName\n1\tC2H6O\t46.069\tEthanol\n2\tH2O\t18.015\tWater\n",
        "#\tName\tCAS\tPurity\n1\tEthyl alcohol\t64-17-5\t0.999\n2\tWater\t7732-18-5\t1\n",
        "Component\tCAS-RN\nethanol\t64-17-5\nwater\t7732-18-5\n",
        "Components\n1\tethanol\n2\twater\n",
        "No\tCAS\tName\n2\t7732-18-5\tWater\n1\t64-17-5\tEthanol\n",
        "2\tH2O\t18.015\t7732-18-5\n1\tC2H6O\t46.069\t64-17-5\n",
        "(1)\tETHANOL\tC2H6O\n(2)\tWATER\tH2O\n",
        "Component 1:\tC2H6O\tEthanol\nComponent 2:\tH2O\tWater\n",
        "Water + ethanol\n" + BLOCK,
    ],
)
def test_a_block_names_the_components(read, block, delimiter):
    sets = read((block + ISOTHERM).replace("\t", delimiter))
    (points,) = sets
    assert (points.CASs, points.T.tolist()) == ((ETHANOL, WATER), [323.15] * 2)
    assert not sets.skipped


def test_a_block_numbers_its_components(read):
    (points,) = read(BLOCK + ISOTHERM, components=["water", "ethanol"])
    assert_allclose(points.xs[:, 0], [0.9, 0.7])


def test_each_table_has_its_own_block(read):
    second = BLOCK.replace("C2H6O\t46.069\t64-17-5\tEthanol", "C4H10O\t74.12\t71-36-3\t1-Butanol")
    sets = read(BLOCK + ISOTHERM + second + ISOTHERM)
    assert [points.CASs for points in sets] == [(ETHANOL, WATER), (BUTANOL, WATER)]
    assert read(ISOTHERM + BLOCK)[0].CASs == (ETHANOL, WATER)


def test_a_list_of_materials_may_hold_more_than_the_mixture(read):
    stock = BLOCK + "3\tC4H10O\t74.12\t71-36-3\t1-Butanol\n"
    assert read(stock + "1-butanol + water\n" + ISOTHERM)[0].CASs == (BUTANOL, WATER)
    assert read(stock + ISOTHERM, components=[BUTANOL, WATER])[0].CASs == (BUTANOL, WATER)


def test_a_name_must_agree_with_its_number(read):
    with pytest.raises(InputError, match="row 3: 64-17-5 is ethanol, not 'Methanol'"):
        read(BLOCK.replace("Ethanol", "Methanol") + ISOTHERM)


@pytest.mark.parametrize(
    "liquids", ["x1_I,x2_I,x1_II,x2_II", "x1,x2,x1_II,x2_II", "x1',x2',x1'',x2''"]
)
def test_three_phases_give_a_tie_line_and_the_bubble_point_of_each_liquid(read, liquids):
    vle, lle = read(
        f"# components: MTBE, ethanol, water\nT (K),P (kPa),{liquids},y1,y2\n"
        "326,101.3,0.82,0.06,0.007,0.023,0.82,0.03\n"
        "331,101.3,0.30,0.40,,,0.70,0.15\n"
    )
    assert (vle.kind, vle.T.tolist()) == ("VLE", [326, 326, 331])
    assert_allclose(vle.xs[:, :2], [[0.82, 0.06], [0.007, 0.023], [0.3, 0.4]])
    assert_allclose(vle.ys[:, 0], [0.82, 0.82, 0.7])
    assert (lle.kind, lle.xs[:, 0].tolist(), lle.xs_other[:, 0].tolist()) == (
        "LLE",
        [0.82],
        [0.007],
    )


def test_an_overall_composition_is_no_boiling_liquid(read):
    table = "T (K),P (kPa),x1,x1_I,x1_II,y1\n366,101.3,0.2,0.36,0.02,0.25\n380,101.3,0.9,,,0.6\n"
    vle, _ = read(table, components=[BUTANOL, WATER])
    assert vle.xs[:, 0].tolist() == [0.36, 0.02, 0.9]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("T/K,P/kPa,x1,w1,y1\n353,101,0.5,0.02,0.66", "w1 = 0.02 contradicts x1 = 0.5.*x1_II"),
        ("T/K,P/kPa,x1,w1,w2\n353,101,0.5,0.28,0.72", "w1 = 0.28 contradicts x1"),
        ("T/K,P/kPa,x1,x1 (%)\n353,101,0.5,2", "contradicts x1"),
        ("T/K,P/kPa,x1,y1,y1 (wt%)\n353,101,0.5,0.66,66", "contradicts y1"),
        ("T/K,t/°C,P/kPa,x1\n353,25,101,0.5", "t/°C = 25 contradicts T/K = 353"),
        ("T/K,P/kPa,P/mmHg,x1\n353,101,400,0.5", "contradicts P/mmHg"),
    ],
)
def test_a_quantity_given_twice_must_agree(read, table, message):
    with pytest.raises(InputError, match=message):
        read(table, components=[ETHANOL, WATER])


def test_rounding_and_a_feed_are_no_contradiction(read):
    # With 46.07 and 18.02 g/mol, x1 = 0.014 is w1 = 0.035.
    table = "T/K,t/°C,P/kPa,P/bar,x1,w1,w2,w1 feed\n323.15,50,14.2,0.1,0.01,0.035,0.965,0.5"
    (points,) = read(table, components=[ETHANOL, WATER])
    assert (points.T[0], points.P[0], points.xs[0, 0]) == (323.15, 14200, 0.01)
