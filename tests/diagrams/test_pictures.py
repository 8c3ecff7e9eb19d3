"""What every picture has in common: it shows, it names its estimates, and text stays text."""

import gc
import io
import sys
import weakref

import pytest

import rtpt_thermo as rt
from rtpt_thermo import diagrams, export, plots
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._document import from_document
from rtpt_thermo.regression import fit_parameters
from validation.made_up.mixtures import document_of, liquid

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")

ESTIMATED = ["water", "isopropyl formate"]
FITTED = ["ethanol", "cyclohexane"]
NOTE = "Rests on estimated parameters"
PLOTS = {
    "txy": lambda model: plots.plot_txy(diagrams.txy(model, 1e5, points=10)),
    "pxy": lambda model: plots.plot_pxy(diagrams.pxy(model, 320.0, points=10)),
    "xy": lambda model: plots.plot_xy(diagrams.pxy(model, 320.0, points=10)),
    "binodal": lambda model: plots.plot_binodal(diagrams.binodal(model, T_min=300, T_max=310)),
    "gamma": lambda model: plots.plot_ln_gammas(diagrams.excess_curves(model, 320.0, points=10)),
    "he": lambda model: plots.plot_HE(diagrams.excess_curves(model, 320.0, points=10)),
    "bonds": plots.plot_bonds,
}


def notes(figure):
    return [text for text in figure.texts if NOTE in text.get_text()]


def named(figure):
    (note,) = notes(figure)
    return note.get_text().split("\n", 1)[1]


@pytest.mark.parametrize("kind", PLOTS)
def test_an_estimated_pair_is_named_and_hides_nothing(kind):
    assert not notes(PLOTS[kind](rt.RTPT.from_IDs(FITTED)))
    figure = PLOTS[kind](rt.RTPT.from_IDs(ESTIMATED))
    assert named(figure) == "water + isopropyl formate"
    figure.draw_without_rendering()
    parts = [part.get_tightbbox() for part in (*figure.texts, *figure.legends, figure.axes[0])]
    assert all(part.count_overlaps(parts) == 1 for part in parts)


def test_a_ternary_an_export_and_a_fit_name_the_estimates_that_they_use():
    IDs = [*ESTIMATED, "ethanol"]
    assert "water + isopropyl formate" in named(
        plots.plot_ternary(diagrams.ternary_lle(IDs, 300.0))
    )
    exported = export.to_nrtl(ESTIMATED, "thermo", T_range=(300.0, 320.0))
    assert named(plots.plot_export(exported)) == "water + isopropyl formate"
    fitted = MeasuredSet(
        kind="HE", CASs=FITTED, T=300.0, xs=[0.3, 0.5, 0.7], values=[640, 620, 470]
    )
    shown = MeasuredSet(kind="HE", CASs=ESTIMATED, T=300.0, xs=[0.1], values=[400.0], label="shown")
    fit = fit_parameters([fitted, shown], weights={"shown": 0.0})
    assert named(plots.plot_fit(fit)) == "water + isopropyl formate"


def test_estimated_association_is_named():
    model = rt.RTPT.from_IDs(["2-pentanol", "hexane"], parameters="default-1")
    assert "2-pentanol (association)" in named(PLOTS["he"](model))


@pytest.mark.parametrize("command", [("diagram", "he"), ("bonds", "--z", "0.5", "0.5")])
def test_the_commands_pictures_name_estimates(rtpt, tmp_path, command):
    outcome = rtpt(*command, *ESTIMATED, "--T", "300", "-o", tmp_path / "a.svg")
    assert outcome.status == 0, outcome.err
    assert NOTE in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", [r"$\nonsense{$", "a\\$b$\\", "bell\a\x1b[2J"])
@pytest.mark.parametrize("kind", ["xy", "gamma", "bonds"])
def test_a_name_is_drawn_as_text(kind, name):
    alcohol = liquid(
        60.0, sites=(1, 1), kappa_cm3_mol=1.0, epsilon_dimer_K=2e3, epsilon_chain_K=2e3
    )
    document = document_of([alcohol, liquid(100.0)], {(0, 1): {"origin": "estimated"}})
    next(iter(document["components"].values()))["name"] = name
    model = rt.RTPT.from_IDs(document["components"], parameters=from_document(document, "test"))
    figure, picture = PLOTS[kind](model), io.BytesIO()
    figure.savefig(picture, format="svg")
    assert not {7, 27} & set(picture.getvalue())
    assert named(figure).count(r"\$") == name.count("$")


def test_show_needs_no_display_and_keeps_no_figure():
    from matplotlib import pyplot

    pyplot.switch_backend("agg")
    figure = PLOTS["he"](FITTED)
    for _ in range(2):
        figure.show(warn=False)
    assert pyplot.get_fignums() == []
    assert figure._repr_png_().startswith(b"\x89PNG")
    reference = weakref.ref(figure)
    del figure
    gc.collect()
    assert reference() is None


def test_a_new_notebook_gets_the_picture_once(monkeypatch, tmp_path):
    Shell = pytest.importorskip("IPython").InteractiveShell
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # a shell replaces it
    shell, published = Shell.instance(), []
    try:
        monkeypatch.setattr(shell.display_pub, "publish", lambda data, **_: published.append(data))
        figure = PLOTS["he"](FITTED)
        assert published == []
        as_a_cells_result, _ = shell.display_formatter.format(figure)
        assert figure.show() is None
        assert ["image/png" in data for data in (as_a_cells_result, *published)] == [True, True]
    finally:
        Shell.clear_instance()
