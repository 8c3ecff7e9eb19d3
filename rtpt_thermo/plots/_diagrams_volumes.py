"""The plot of a binary's density, V^E and partial molar volumes."""

from matplotlib.figure import Figure

from rtpt_thermo.diagrams._volumes import VolumeCurves
from rtpt_thermo.plots._diagrams_frame import (
    SHADE,
    Measured,
    finish,
    measured_on,
    over_composition,
)
from rtpt_thermo.plots._figure import COLOURS, literal, new_figure

_CM3_PER_M3 = 1e6
_PER_MOLE = r" / (cm$^3$ mol$^{-1}$)"


def plot_volumes(diagram: VolumeCurves, *, measured: Measured = ()) -> Figure:
    """Density, V^E, and each partial molar volume less the pure liquid's; with measured points."""
    sets = measured_on(diagram, VolumeCurves, "volume", measured)
    figure, x1s = new_figure(columns=3), diagram.xs[:, 0]
    density, excess, partial = figure.axes
    density.plot(x1s, diagram.densities, color="black", label="model")
    density.plot(x1s, diagram.ideal_densities, ":", color="0.5", label="if volumes added")
    excess.plot(x1s, _CM3_PER_M3 * diagram.VEs, color="black")
    for i, (volumes, pure) in enumerate(zip(diagram.partial_volumes.T, (-1, 0), strict=True)):
        label = f"{literal(diagram.names[i])}: {_CM3_PER_M3 * volumes[pure]:.2f} cm³/mol when pure"
        changes = _CM3_PER_M3 * (volumes - volumes[pure])
        partial.plot(x1s, changes, ("-", "--")[i], color=COLOURS[i], label=label)
    for points, style in sets:
        axes, scale = (excess, _CM3_PER_M3) if points.kind == "VE" else (density, 1.0)
        axes.plot(points.xs[:, 0], scale * points.values, **style)
    labels = r"$\rho$ / (kg m$^{-3}$)", r"$V^\mathrm{E}$", r"$\bar{V}_i - V_i$"
    for axes, label in zip(figure.axes, labels, strict=True):
        over_composition(axes, diagram, "$x$", label + _PER_MOLE * (axes is not density))
        for liquids in diagram.gaps:
            axes.axvspan(*liquids[:, 0], label="splits into two liquids", **SHADE)
    for axes in (excess, partial):
        axes.axhline(0.0, color="0.8", linewidth=0.6, zorder=0)
    return finish(figure, diagram, f" at {diagram.T:g} K and {diagram.P:g} Pa")
