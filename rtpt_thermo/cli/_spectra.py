"""``rtpt spectra``: from infrared spectra to X^A."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from rtpt_thermo import spectroscopy as ir
from rtpt_thermo._errors import InputError
from rtpt_thermo._files import check_writable
from rtpt_thermo.cli._options import TEMPERATURE, force_option, json_option
from rtpt_thermo.cli._output import print_json, print_table
from rtpt_thermo.spectroscopy._attenuation import as_record
from rtpt_thermo.spectroscopy._axes import ORDINATES
from rtpt_thermo.spectroscopy._bands import stated_XA
from rtpt_thermo.spectroscopy._spectrum import HYDROXYL_REGION

_COLUMNS = {
    "x": "x",
    "T": "T/K",
    "concentration": "c/(mol/m³)",
    "free": "α+β",
    "gamma": "γ",
    "delta": "δ",
    "unassigned": "unassigned",
    "recovery": "found/c",
    "XA": "X^A",
    "nmr_shift_ppm": "NMR/ppm",
}

_ordinate_option = click.option(
    "--ordinate", type=click.Choice(ORDINATES), help="What files hold that do not say."
)
_plot_option = click.option("--plot", metavar="FILE", help="Draw the fit (.png, .svg or .pdf).")


def _series_arguments(function: Callable[..., Any]) -> Callable[..., Any]:
    region = click.option(
        "--region",
        type=(float, float),
        default=HYDROXYL_REGION,
        metavar="LOW HIGH",
        help="The hydroxyl region in 1/cm.  [default: 3050 3800]",
    )
    arguments = map(click.argument, ("solvent", "alcohol", "sheet"))
    for decorate in (region, _ordinate_option, *arguments):
        function = decorate(function)
    return function


@click.group("spectra")
def command() -> None:
    """Measure hydrogen bonding from infrared spectra.

    A SHEET is a table with the columns file, x, T and pathlength. Rows with x = 0 are the neat
    solvent. A pathlength is a length, or the file of the empty cell's spectrum.
    """


@command.command("pathlength")
@click.argument("file")
@click.option(
    "--window", type=(float, float), metavar="LOW HIGH", help="The range to use, in 1/cm."
)
@_ordinate_option
@_plot_option
@force_option
@json_option
def _pathlength(
    file: str,
    window: tuple[float, float] | None,
    ordinate: str | None,
    plot: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """A cell's pathlength from its fringes when empty."""
    fit = ir.fit_fringes(ir.read_spectrum(file, ordinate=ordinate), window=window)
    if plot is not None:
        from rtpt_thermo.plots._figure import save_figure
        from rtpt_thermo.plots._spectra import plot_fringes

        save_figure(plot_fringes(fit), plot, overwrite=force)
    if as_json:
        print_json({key: getattr(fit, key) for key in ("pathlength", "standard_error", "count")})
    else:
        click.echo(
            f"{fit.pathlength * 1e6:.6g} um (standard error {fit.standard_error * 1e6:.2g} um), "
            f"from {fit.count:.1f} fringes"
        )


@command.command("solvent")
@click.argument("name")
@click.option("--T", "T", type=TEMPERATURE, default="298.15", show_default=True, help="As 25C.")
@click.option("--fraction", type=float, help="The fraction of its sites that hold deuterium.")
@json_option
def _solvent(name: str, T: float, fraction: float | None, as_json: bool) -> None:
    """Density and expansivity of a deuterated solvent, such as toluene-d8 or CDCl3."""
    liquid = ir.DeuteratedLiquid.from_ID(name, fraction=fraction)
    units = {"density": "kg/m³", "molar_volume": "m³/mol", "expansivity": "1/K"}
    values = {key: getattr(liquid, key)(T) for key in units}
    if as_json:
        known = ("name", "fraction", "source", "doubt")
        print_json({**{key: getattr(liquid, key) for key in known}, "T": T, **values})
        return
    click.echo(f"{liquid.name}, {100.0 * liquid.fraction:g} % deuterated, at {T:g} K")
    rows = [(key.replace("_", " "), value, units[key]) for key, value in values.items()]
    print_table(("property", "value", "unit"), rows)
    click.echo(f"source: {liquid.source}" + f"\ndoubt: {liquid.doubt}" * bool(liquid.doubt))


@command.command("attenuation")
@_series_arguments
@click.option("-o", "--output", metavar="FILE", help="Write the function as JSON.")
@_plot_option
@force_option
@json_option
def _attenuation(
    output: str | None, plot: str | None, force: bool, as_json: bool, **series: Any
) -> None:
    """Regress the attenuation function of a new alcohol."""
    if output is not None:
        check_writable(output, overwrite=force)
    if plot is not None:
        from rtpt_thermo.plots._figure import check_picture_path, save_figure
        from rtpt_thermo.plots._spectra import plot_attenuation

        check_picture_path(plot, overwrite=force)
    fit = ir.fit_attenuation(ir.read_series(**series))
    if output is not None:
        fit.save(output, overwrite=force)
    if plot is not None:
        save_figure(plot_attenuation(fit), plot, overwrite=force)
    record = as_record(fit.attenuation, fit.series.alcohol).model_dump(exclude_none=True)
    if as_json:
        print_json({**record, "deviation": fit.deviation, "recoveries": fit.recoveries.tolist()})
    else:
        print_table(("parameter", "value"), record.items())
        click.echo(
            f"It gives the {len(fit.recoveries)} concentrations within {fit.deviation:.2%} (rms)."
        )


@command.command("fit")
@_series_arguments
@click.option(
    "--attenuation",
    metavar="R-1|J-1|FILE",
    default="R-1",
    help="A published table, or a file from `rtpt spectra attenuation`.  [default: R-1]",
)
@click.option(
    "--nmr-offset", type=float, metavar="PPM", help="Add the NMR shift, with this offset."
)
@click.option("-o", "--output", metavar="FILE", help="Write X^A as CSV, for `rtpt fit`.")
@click.option("--plots", metavar="FOLDER", help="Draw each fit in this folder.")
@force_option
@json_option
def _fit(
    attenuation: str,
    nmr_offset: float | None,
    output: str | None,
    plots: str | None,
    force: bool,
    as_json: bool,
    **series: Any,
) -> None:
    """The hydroxyl populations and X^A of each solution."""
    if output is not None:
        check_writable(output, overwrite=force)
    is_table = attenuation.upper() in ("R-1", "J-1")
    source = {"table": attenuation.upper()} if is_table else {"file": attenuation}
    function = ir.Attenuation.from_ID(series["alcohol"], **source)
    read = ir.read_series(**series)
    pictures = [] if plots is None else _picture_paths(read, Path(plots), force)
    result = ir.fit_series(read, attenuation=function)
    rows = _rows(result, nmr_offset)
    if output is not None:
        result.save(output, overwrite=force)
    if pictures:
        _draw_fits(result, pictures, force)
    if as_json:
        print_json(rows)
    else:
        keys = [key for key in _COLUMNS if key in rows[0]]
        print_table(
            ("file", *(_COLUMNS[key] for key in keys)),
            [
                (Path(row["file"]).name, *(_cell(key, row[key], fit) for key in keys))
                for row, fit in zip(rows, result.fits, strict=True)
            ],
        )
        if any(fit.XA_upper_bound for fit in result.fits):
            click.echo("<: no free band is resolved; `rtpt fit` leaves such upper bounds out.")


def _cell(key: str, value: float, fit: ir.BandFit) -> str:
    if key == "XA":
        return stated_XA(fit)
    if key == "free" and fit.XA_upper_bound:
        return "unresolved"
    if key in ("x", "T"):
        return f"{value:g}"
    return f"{value:.3f}" if key == "recovery" else f"{value:.2f}"


def _rows(result: ir.SeriesFit, nmr_offset: float | None) -> list[dict[str, Any]]:
    rows = []
    for sample, fit, recovery in zip(
        result.series.samples, result.fits, result.recoveries.tolist(), strict=True
    ):
        row: dict[str, Any] = {"file": sample.band.name}
        row |= {key: getattr(sample, key) for key in ("x", "T", "pathlength", "concentration")}
        row |= {key: getattr(fit, key) for key in ("free", "gamma", "delta", "unassigned", "XA")}
        row |= {"recovery": recovery, "misfit": fit.misfit}
        if fit.XA_upper_bound is not None:
            row |= {"XA": None, "XA_upper_bound": fit.XA_upper_bound}
        if nmr_offset is not None:
            row["nmr_shift_ppm"] = ir.nmr_shift(fit, offset=nmr_offset)
        rows.append(row)
    return rows


def _picture_paths(series: ir.Series, folder: Path, force: bool) -> list[Path]:
    """One for each sample, numbered because files in different folders may share a name."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    return [
        check_writable(folder / f"{number:02d}_{Path(sample.band.name).stem}.png", overwrite=force)
        for number, sample in enumerate(series.samples, 1)
    ]


def _draw_fits(result: ir.SeriesFit, paths: list[Path], force: bool) -> None:
    from rich.console import Console
    from rich.progress import track

    from rtpt_thermo.plots._figure import save_figure
    from rtpt_thermo.plots._spectra import plot_bands

    console = Console(stderr=True)
    jobs = list(zip(result.fits, paths, strict=True))
    for fit, path in track(jobs, "Drawing", console=console, disable=not console.is_terminal):
        save_figure(plot_bands(fit), path, overwrite=force)
