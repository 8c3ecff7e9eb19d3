"""Intervals are those of the public samples, and name the record that they come from."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose

import rtpt_thermo as rt
from rtpt_thermo import diagrams, plots
from rtpt_thermo.parameters._document import write_document
from tests.uncertainty.stated import TRIO, stated

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")

N = 19  # the extremes of so many draws are the ends of a 90 % interval
SPLITTING = ("methanol", "cyclohexane")


def flasher_of(names, **options):
    return rt.flasher(names, parameters=stated(names, **options))


def assert_ends(intervals, name, place, values, rtol=1e-6):
    ends = intervals.low[name][place], intervals.high[name][place]
    assert_allclose(ends, [np.min(values), np.max(values)], rtol=rtol)


@pytest.mark.parametrize(
    ("kind", "held", "free"), [("pxy", {"T": 320.0}, "P"), ("txy", {"P": 1e5}, "T")]
)
def test_the_bands_of_a_boiling_diagram(kind, held, free):
    flasher = flasher_of(TRIO[:2])
    diagram = getattr(diagrams, kind)(flasher, **held, points=12, samples=N, seed=3)
    samples, spread = flasher.samples(N, seed=3), diagram.intervals
    bubbles = [each.flash(zs=diagram.xs[3], VF=0.0, **held) for each in samples]
    dews = [each.flash(zs=diagram.ys[3], VF=1.0, **held) for each in samples]
    assert_ends(spread, f"{free}s", 3, [getattr(state, free) for state in bubbles])
    assert_ends(spread, f"dew_{free}s", 3, [getattr(state, free) for state in dews])
    assert_ends(spread, "ys", (3, 0), [state.gas.zs[0] for state in bubbles])
    assert_allclose(diagram.to_dataframe()["y1_high"], spread.high["ys"][:, 0])
    for plot in (getattr(plots, f"plot_{kind}"), plots.plot_xy):
        assert "90 % interval" in [text.get_text() for text in plot(diagram).legends[0].texts]


def test_the_band_of_a_limiting_coefficient_has_the_stated_error():
    model = rt.RTPT.from_IDs(TRIO[:2], parameters=stated(TRIO[:2], ln_P=1e-6))
    diagram = diagrams.excess_curves(model, 320.0, points=11, samples=1500)
    widths = {
        name: high - diagram.intervals.low[name] for name, high in diagram.intervals.high.items()
    }
    found = [*sorted(widths["ln_gammas"][[0, -1], [0, 1]]), widths["HE"][5]]
    assert_allclose(found, 2 * 1.645 * np.array([0.1, 0.2, 80.0]), rtol=0.08)
    assert diagram.intervals.shares == {"ethanol + cyclohexane": 1.0}
    assert "HE_J_mol_low" in diagram.to_dataframe()
    assert plots.plot_HE(diagram).axes[0].collections


def test_the_interval_of_a_critical_temperature():
    flasher, limits = flasher_of(SPLITTING, factors=(0.3,)), {"T_min": 290.0, "T_max": 400.0}
    diagram = diagrams.binodal(flasher, **limits, points=10, samples=N)
    own = [diagrams.binodal(each, **limits, points=10) for each in flasher.samples(N)]
    assert_ends(diagram.intervals, "critical_Ts", 0, [each.critical_points[0].T for each in own])
    assert_ends(diagram.intervals, "xs", (0, 0), [each.xs[0, 0] for each in own])
    assert diagram.intervals.found["xs"][-1, 0] < 1.0  # some draws close below the critical point
    assert plots.plot_binodal(diagram).axes[0].collections


def test_the_intervals_of_tie_lines():
    flasher = flasher_of(TRIO, factors=(0.2, 0.2, 0.2))
    diagram = diagrams.ternary_lle(flasher, 295.0, samples=N)
    middle = 0.5 * (diagram.xs[1] + diagram.xs_other[1])
    states = [each.flash(zs=middle, T=295.0, P=101325.0) for each in flasher.samples(N)]
    richest = [max(phase.zs[1] for phase in state.phases) for state in states]
    name = "xs" if diagram.xs[1, 1] > diagram.xs_other[1, 1] else "xs_other"
    assert_ends(diagram.intervals, name, (1, 1), richest)
    assert "90 % interval" in [t.get_text() for t in plots.plot_ternary(diagram).legends[0].texts]


def test_the_intervals_of_an_azeotrope_and_of_a_map():
    flasher = flasher_of(TRIO, factors=(0.3, 0.1, 0.1))
    diagram = diagrams.residue_curves(flasher, T=335.0, curves=0, samples=N)
    k = [bool(a.ys[2] == 0.0) for a in diagram.azeotropes].index(True)
    pair = flasher_of(TRIO[:2], factors=(0.3,))
    own = [diagrams.azeotropes(each, T=335.0)[0] for each in pair.samples(N)]
    assert_ends(diagram.intervals, "Ps", k, [azeotrope.P for azeotrope in own])
    assert diagram.azeotropes.to_dataframe()["found"][k] == 1.0
    assert "y1_low" in diagram.to_dataframe()
    assert plots.plot_residue_curves(diagram).axes[0].patches


@pytest.fixture
def flash(rtpt, tmp_path):
    def run(*options, **errors):
        write_document(stated(**errors), tmp_path / "set.json", overwrite=True)
        state = ("--z", 0.4, 0.3, 0.3, "--P", "1bar", "--VF", 0.2)
        return rtpt("flash", *TRIO, *state, "--parameters", tmp_path / "set.json", *options)

    return run


def test_the_command_gives_the_intervals_of_the_samples(flash):
    spread = json.loads(flash("--samples", N, "--seed", 5, "--json").out)["intervals"]
    samples = flasher_of(TRIO).samples(N, seed=5)
    Ts = [each.flash(zs=[0.4, 0.3, 0.3], P=1e5, VF=0.2).T for each in samples]
    assert_allclose([spread["low"]["T"], spread["high"]["T"]], [min(Ts), max(Ts)], rtol=1e-9)
    assert sum(spread["shares"].values()) == pytest.approx(1.0)


@pytest.mark.parametrize("k", range(3))
def test_the_pair_to_measure_is_the_doubtful_one(flash, k):
    factors, pairs = np.where(np.arange(3) == k, 1.0, 0.01), ((0, 1), (0, 2), (1, 2))
    last = flash("--intervals", factors=factors.tolist(), ln_P=1e-5).out.splitlines()[-1]
    assert last.startswith(" + ".join(TRIO[i] for i in pairs[k]))
    assert "it is the pair to measure" in last


def test_a_doubtful_vapor_pressure_is_named_first(flash):
    last = flash("--samples", N, factors=(0.01,) * 3, ln_P=0.1).out.splitlines()[-1]
    assert "(vapor pressure) gives" in last


def test_the_diagram_command(rtpt):
    pair = (*TRIO[:2], "--parameters", "killian2022", "--samples", N)
    table = rtpt("diagram", "pxy", *pair, "--T", 320, "--points", 10)
    assert "P_Pa_low" in table.out.splitlines()[0]
    assert "of the variance" in table.err
    assert "typical errors are assumed" in table.err
    assert "90 % interval" in rtpt("diagram", "azeotropes", *pair, "--P", "1atm").out
    assert "no intervals" in rtpt("diagram", "volume", *pair, "--T", 320).err
    assert "at least 19" in rtpt("diagram", "he", *pair[:-1], 5, "--T", 320).err
