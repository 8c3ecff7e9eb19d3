"""``rtpt rebase``: a parameter file refitted onto a newer base."""

import click

from rtpt_thermo._files import check_writable
from rtpt_thermo.cli._fit_report import print_fit
from rtpt_thermo.cli._options import force_option, parameters_option
from rtpt_thermo.cli._progress import progress_bars
from rtpt_thermo.regression import rebase_parameters


@click.command("rebase")
@click.argument("file", type=click.Path())
@click.option("-o", "--output", required=True, type=click.Path(), help="The JSON file to write.")
@parameters_option
@force_option
def command(file: str, output: str, parameters: str, force: bool) -> None:
    """Refit a parameter file onto the base --parameters.

    The errors that it prints are against the old model, not against measurements.
    """
    check_writable(output, overwrite=force)
    with progress_bars() as progress:
        fit = rebase_parameters(file, parameters=parameters, progress=progress)
    fit.save(output, overwrite=force)
    print_fit(fit)
    click.echo(f"wrote {output}, over {fit.parameters.base}")
