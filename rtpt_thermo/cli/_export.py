"""``rtpt export``: the model as a file for another simulator."""

import dataclasses
from pathlib import Path
from typing import Any

import click
from fluids.constants import R

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import check_writable, write_atomically
from rtpt_thermo.cli._options import (
    TEMPERATURE,
    components_argument,
    force_option,
    json_option,
    parameters_option,
    strict_option,
)
from rtpt_thermo.cli._output import print_json, print_table
from rtpt_thermo.export import EOSAssociation, Export, TPT1Export, to_nrtl, to_tpt1
from rtpt_thermo.export._equations_of_state import CAUTION
from rtpt_thermo.export._export import T_RANGE
from rtpt_thermo.export._nrtl import TARGETS

_EQUATIONS = {
    "pc-saft": ("PC-SAFT: Delta = g sigma^3 kappa [exp(eps/kT) - 1]", "kappa"),
    "cpa": ("CPA: Delta = g b beta [exp(eps/kT) - 1]", "beta"),
}


@click.command("export")
@click.argument(
    "target", type=click.Choice(["tpt1", *TARGETS], case_sensitive=False), metavar="FORMAT"
)
@components_argument
@click.option("-o", "--output", required=True, metavar="FILE", help="The file to write.")
@click.option(
    "--T-range",
    "T_range",
    type=TEMPERATURE,
    nargs=2,
    default=T_RANGE,
    show_default=True,
    metavar="LOW HIGH",
    help="The temperatures to fit over, such as 20C 100C.",
)
@click.option("--plot", metavar="FILE", help="Draw what is lost (.png, .svg or .pdf).")
@click.option("--table", metavar="FILE", help="tpt1: write the NRTL-PA tables as CSV.")
@click.option(
    "--eos",
    "equations",
    type=click.Choice(list(_EQUATIONS), case_sensitive=False),
    multiple=True,
    help="tpt1: also give this equation's association parameters. May be repeated.",
)
@click.option(
    "--covolume",
    "covolumes",
    type=(str, float),
    multiple=True,
    metavar="COMPONENT B",
    help="With --eos cpa: a component's b in m3/mol. May be repeated.",
)
@parameters_option
@strict_option
@force_option
@json_option
def command(
    target: str,
    components: tuple[str, ...],
    output: str,
    plot: str | None,
    table: str | None,
    equations: tuple[str, ...],
    covolumes: tuple[tuple[str, float], ...],
    force: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Write the model for another simulator, and say what is lost.

    FORMAT is tpt1 (first-order association, as a parameter file), or one with plain NRTL:
    aspen (.inp), dwsim (.xml), chemsep (.ipd) or thermo (.json).
    """
    if target != "tpt1" and (table or equations):
        raise InputError(f"--table and --eos belong to the format tpt1, not {target}")
    if covolumes and "cpa" not in equations:
        raise InputError("--covolume needs --eos cpa")
    if len(dict(covolumes)) < len(covolumes):
        raise InputError("--covolume is given twice for one component")
    _check_paths(output, table, plot, force)

    eos: dict[str, list[EOSAssociation]] = {}
    export: Export
    if target == "tpt1":
        export = mapped = to_tpt1(components, **options)
        for name in equations:
            eos[name] = mapped.cpa(covolumes=dict(covolumes)) if name == "cpa" else mapped.pc_saft()
    else:
        export = to_nrtl(components, target, **options)
    if plot:
        from rtpt_thermo.plots._export import plot_export
        from rtpt_thermo.plots._figure import save_figure

        save_figure(plot_export(export), plot, overwrite=force)
    export.write(output, overwrite=force)
    if table and isinstance(export, TPT1Export):
        write_atomically(table, export.tables_as_csv(), overwrite=force)

    if as_json:
        print_json(_describe(export, eos))
    else:
        _print_report(export, eos)
        click.echo(f"Wrote {', '.join(filter(None, (output, table, plot)))}")


def _check_paths(output: str, table: str | None, plot: str | None, force: bool) -> None:
    paths = [path for path in (output, table, plot) if path is not None]
    if len({Path(path).resolve() for path in paths}) < len(paths):
        raise InputError("-o, --table and --plot must name different files")
    for path in paths:
        check_writable(path, overwrite=force)
    if plot:
        from rtpt_thermo.plots._figure import check_picture_path

        check_picture_path(plot, overwrite=force)


def _describe(export: Export, eos: dict[str, list[EOSAssociation]]) -> dict[str, Any]:
    described: dict[str, Any] = {
        "format": export.format,
        "components": export.names,
        "T_range": export.T_range,
        "losses": [
            {k: v._asdict() if hasattr(v, "_asdict") else v for k, v in vars(loss).items()}
            for loss in export.losses
        ],
    }
    if cautions := export._refit.cautions:
        described["cautions"] = cautions
    if isinstance(export, TPT1Export):
        described["bonds"] = [bond._asdict() for bond in export.bonds]
    if eos:
        described |= {name: list(map(dataclasses.asdict, rows)) for name, rows in eos.items()}
        described["caution"] = CAUTION
    return described


def _print_report(export: Export, eos: dict[str, list[EOSAssociation]]) -> None:
    tables = export.tables() if isinstance(export, TPT1Export) else {}
    for title, (headings, *rows) in tables.items():
        if rows:
            click.echo(f"NRTL-PA. {title}")
            print_table(list(map(str, headings)), rows)
            click.echo()
    for name, entries in eos.items():
        title, symbol = _EQUATIONS[name]
        if not entries:
            click.echo(f"No component bonds to itself, so --eos {name} has nothing to give.\n")
            continue
        click.echo(f"{title}, matched in the pure liquid")
        print_table(
            ["component", "O, H sites", symbol, "eps/k, K", "eps, J/mol", "error, %", "for sizes"],
            map(_eos_row, entries),
        )
        click.echo()
    if any(eos.values()):
        click.echo(f"Caution. {CAUTION}\n")
    if summary := export.summary():
        click.echo(summary)


def _eos_row(entry: EOSAssociation) -> list[object]:
    sizes = ", ".join(f"{key} {value:.6g}" for key, value in entry.sizes.items())
    return [
        entry.name,
        f"{entry.acceptor_sites}, {entry.donor_sites}",
        *(entry.bond_volume, entry.epsilon, R * entry.epsilon),
        f"{entry.largest_error_percent:.1f}",
        sizes + (" (assumed)" if entry.sizes_assumed else ""),
    ]
