"""``rtpt diagram``: phase diagrams as pictures or tables, and azeotropes as numbers."""

import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import click

from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo._files import check_writable, write_atomically
from rtpt_thermo.cli._options import (
    PRESSURE,
    TEMPERATURE,
    ListingCommand,
    components_argument,
    draws_asked,
    interval_options,
    json_option,
    parameters_option,
    strict_option,
    table_options,
    vapor_option,
)
from rtpt_thermo.cli._output import interval_document, interval_text, print_json, print_table
from rtpt_thermo.cli._targets import spare_inputs
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System

if TYPE_CHECKING:
    from rtpt_thermo.diagrams import Intervals
    from rtpt_thermo.diagrams._boiling import Azeotropes
    from rtpt_thermo.measurements import Measurements


class _Kind(NamedTuple):
    functions: dict[str | None, str]  # the name in ``diagrams``, by the condition that is given
    plot: str = ""  # the name in ``plots``
    options: tuple[str, ...] = ("points",)


_KINDS = {
    "txy": _Kind({"P": "txy"}, "plot_txy", ("points", "T_min")),
    "pxy": _Kind({"T": "pxy"}, "plot_pxy"),
    "xy": _Kind({"T": "pxy", "P": "txy"}, "plot_xy"),
    "binodal": _Kind({None: "binodal"}, "plot_binodal", ("points", "T_min", "T_max")),
    "ternary": _Kind({"T": "ternary_lle"}, "plot_ternary", ()),
    "residue": _Kind(dict.fromkeys("PT", "residue_curves"), "plot_residue_curves", ("curves",)),
    "gamma": _Kind({"T": "excess_curves"}, "plot_ln_gammas"),
    "he": _Kind({"T": "excess_curves"}, "plot_HE"),
    "volume": _Kind({"T": "volume_curves"}, "plot_volumes", ("points", "P")),
    "azeotropes": _Kind({"T": "azeotropes", "P": "azeotropes"}, options=()),
}


@click.command("diagram", cls=ListingCommand)
@click.argument("kind", type=click.Choice(list(_KINDS), case_sensitive=False), metavar="KIND")
@components_argument
@click.option("--T", "T", type=TEMPERATURE, help="Temperature, such as 318.15 or 45C.")
@click.option("--P", "P", type=PRESSURE, help="Pressure, such as 101325 or 1atm.")
@click.option("--T-min", "T_min", type=TEMPERATURE, help="Where a binodal starts, also in a txy.")
@click.option("--T-max", "T_max", type=TEMPERATURE, help="Where the search for a binodal ends.")
@click.option("--points", type=int, help="The number of points on a curve.")
@click.option("--curves", type=int, help="The number of residue curves.")
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="A .png, .svg, .pdf or .csv file, replaced if it exists. Without it, CSV is printed.",
)
@click.option("--data", multiple=True, metavar="FILE...", help="Measured points to lay over it.")
@table_options
@interval_options
@vapor_option
@parameters_option
@strict_option
@json_option
def command(
    kind: str,
    components: tuple[str, ...],
    output: str | None,
    data: tuple[str, ...],
    reading: dict[str, Any],
    intervals: bool,
    samples: int | None,
    seed: int | None,
    vapor: str,
    parameters: str,
    strict: bool,
    as_json: bool,
    **options: float | None,
) -> None:
    """Draw or tabulate a phase diagram. KIND is one of:

    \b
    txy         bubble and dew temperatures at --P
    pxy         bubble and dew pressures at --T
    xy          the vapor over the liquid, at --T or --P
    binodal     two liquids over temperature, and critical solution points
    ternary     tie lines of three components at --T
    residue     residue curves and distillation boundaries of three, at --P or --T
    gamma, he   ln γ or H^E and their three parts, at --T
    volume      density, V^E and partial molar volumes at --T, and at --P or 1 atm
    azeotropes  numbers for two to six components, at --T or --P (also --json)
    """
    from rtpt_thermo import diagrams

    given = {name: value for name, value in options.items() if value is not None}
    function = getattr(diagrams, _function_name(kind, given))
    if (draws := draws_asked(intervals, samples, seed)) and kind == "volume":
        raise InputError("volumes have no intervals, since the draws leave them alone")
    _check_files(kind, output, data, parameters, as_json)
    mixture = Mixture(components, parameters)
    if strict:
        mixture.announce_estimates(strict=True)
    measured = _read(data, mixture, T=options["T"], P=options["P"], **reading)
    result = function(System(mixture, vapor), **given, **draws)
    mixture.announce_estimates(strict=False)
    if kind == "azeotropes":
        _report_azeotropes(result, mixture, output, as_json)
    else:
        _write(result, kind, _shown(result, kind, measured) if data else [], output)
    if result.intervals and not as_json:
        for line in _remarks(result.intervals, getattr(result, "critical_points", ())):
            click.echo(line, err=output is None and kind != "azeotropes")  # beside printed CSV


def _remarks(intervals: "Intervals", critical_points: Sequence[Any]) -> Iterator[str]:
    for k, point in enumerate(critical_points):
        span = interval_text(intervals, "critical_Ts", k)
        yield f"90 % interval of the {point.kind} critical solution temperature: {span} K"
    if (share := intervals.found.get("splits", 1.0)) < 1.0:
        yield f"The liquid splits in {share:.0%} of the draws."
    if share := intervals.found.get("others", 0.0):
        yield f"{share:.0%} of the draws have an azeotrope that is not listed."
    if intervals.shares:
        yield intervals.advice()


def _function_name(kind: str, given: dict[str, float]) -> str:
    functions, _, options = _KINDS[kind]
    for name in given:
        if name not in (*functions, *options):
            takes = ", ".join(_flag(other) for other in (*functions, *options) if other)
            raise InputError(f"{_flag(name)} does not apply to {kind}, which takes {takes}")
    chosen = [function for name, function in functions.items() if name is None or name in given]
    if len(chosen) != 1:
        flags = " or ".join(_flag(str(name)) for name in functions)
        raise InputError(f"{kind} needs {flags}{', but not both' * bool(chosen)}")
    return chosen[0]


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _is_table(output: str | None) -> bool:
    return output is None or Path(output).suffix.lower() == ".csv"


def _check_files(
    kind: str, output: str | None, data: Sequence[str], parameters: str, as_json: bool
) -> None:
    if as_json and (kind != "azeotropes" or output is not None):
        raise InputError("--json prints azeotropes; it takes no other kind, and no -o")
    if kind == "azeotropes" and (data or not _is_table(output)):
        raise InputError("azeotropes are numbers: they take no --data, and -o only for a .csv")
    if kind == "residue" and data:
        raise InputError("a map of residue curves takes no --data")
    if output is None:
        return
    if not _is_table(output):
        from rtpt_thermo.plots._figure import PICTURE_SUFFIXES

        if Path(output).suffix.lower() not in PICTURE_SUFFIXES:
            endings = ", ".join(PICTURE_SUFFIXES)
            raise InputError(f"cannot write {output}: its name must end in {endings} or .csv")
    check_writable(output, overwrite=True)
    spare_inputs(output, (*data, parameters))


def _read(files: Sequence[str], mixture: Mixture, **reading: Any) -> "Measurements":
    from rtpt_thermo.measurements import Measurements, read_measurements

    measured = Measurements()
    for file in files:
        try:
            sets = read_measurements(file, components=mixture.CASs, **reading)
        except InputError as error:  # its remedy may name an option that this command lacks
            raise InputError(
                str(error).removesuffix("; change or leave out --components")
            ) from None
        measured += sets
        # A file's own T or P always wins here, so that is nothing to report.
        measured.skipped += [part for part in sets.skipped if "overrules" not in part.reason]
    return measured


def _shown(diagram: Any, kind: str, measured: "Measurements") -> "Measurements":
    from rtpt_thermo.diagrams._measured import left_out, matching

    shown = matching(diagram, kind, measured)
    for line in left_out(measured.skipped + shown.skipped):
        click.echo(f"rtpt: {line}", err=True)
    if not shown:
        warnings.warn("no measured point belongs on this diagram", RTPTWarning, stacklevel=1)
    return shown


def _write(diagram: Any, kind: str, shown: Sequence[Any], output: str | None) -> None:
    from rtpt_thermo.diagrams._tables import diagram_table

    if output is None:
        click.echo(diagram_table(diagram, kind, shown).csv(), nl=False)
        return
    if _is_table(output):
        write_atomically(output, diagram_table(diagram, kind, shown).csv(), overwrite=True)
    else:
        from rtpt_thermo import plots
        from rtpt_thermo.plots._figure import save_figure

        plot = getattr(plots, _KINDS[kind].plot)
        save_figure(
            plot(diagram, measured=shown) if shown else plot(diagram), output, overwrite=True
        )
    for point in getattr(diagram, "critical_points", ()):
        click.echo(
            f"{point.kind} critical solution temperature: {point.T:.6g} K at x1 = {point.xs[0]:.4g}"
        )
    if kind == "residue":
        rows = ([point.kind, point.T, point.P, *point.xs] for point in diagram.singular_points)
        print_table(["", "T / K", "P / Pa", *diagram.names], rows)
    elif not len(diagram.xs):
        click.echo("The liquid does not split.")


def _report_azeotropes(
    found: "Azeotropes", mixture: Mixture, output: str | None, as_json: bool
) -> None:
    from rtpt_thermo.diagrams._tables import azeotrope_table, title_of

    if output is not None:
        write_atomically(output, azeotrope_table(found).csv(), overwrite=True)
    elif as_json:
        entries = [
            {"kind": a.kind, "heterogeneous": a.heterogeneous, "T": a.T, "P": a.P}
            | {"ys": a.ys.tolist(), "liquids": a.liquids.tolist()}
            for a in found
        ]
        spread = {"intervals": interval_document(found.intervals)} if found.intervals else {}
        print_json(
            {"components": mixture.names, "CASs": mixture.CASs, "azeotropes": entries, **spread}
        )
    elif found:
        rows: list[list[object]] = []
        for n, a in enumerate(found):
            rows.append([title_of(a), a.T, a.P, *a.ys])
            if ends := found.intervals:
                spans = [interval_text(ends, name, n) for name in ("Ts", "Ps")]
                spans += [interval_text(ends, "ys", n, i) for i in range(mixture.N)]
                rows.append([f"  90 % interval; in {ends.found['Ts'][n]:.0%} of draws", *spans])
            if a.heterogeneous:
                rows += [[f"  liquid {k}", "", "", *xs] for k, xs in enumerate(a.liquids, 1)]
        print_table(["", "T / K", "P / Pa", *mixture.names], rows)
    else:
        click.echo("No azeotrope.")
