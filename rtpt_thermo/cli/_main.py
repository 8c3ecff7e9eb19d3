"""Finds the subcommand, and turns errors and warnings into one line each."""

import importlib
import io
import sys
import warnings
from collections.abc import Sequence
from typing import NoReturn

import click

from rtpt_thermo._errors import ConvergenceError, RTPTError, RTPTWarning

_SUBCOMMANDS = ("flash", "diagram", "bonds", "show", "data", "fit", "rebase", "spectra", "export")
_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130


class _LazyGroup(click.Group):
    """Imports only the subcommand that runs: ``command`` in the module ``_<name>``."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUBCOMMANDS:
            return None
        command: click.Command = importlib.import_module(f"rtpt_thermo.cli._{cmd_name}").command
        return command


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="rtpt-thermo")
def _rtpt() -> None:
    """Phase equilibria of hydrogen-bonding mixtures with RTPT-NRTL-PA."""


def main(args: Sequence[str] | None = None) -> NoReturn:
    """Run ``rtpt``. The exit status is 2 for bad input and 1 for a failed calculation."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page has no Greek letters
    held: list[str] = []  # until the end, so that bad input gets its one line and no more
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", RTPTWarning)
            warnings.showwarning = lambda message, *_, **__: held.append(str(message))
            sys.exit(_rtpt.main(args, prog_name="rtpt", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        sys.exit(0)
    except click.Abort:
        sys.exit(_INTERRUPTED)
    except ConvergenceError as error:
        _say("error", str(error))
        sys.exit(_FAILED)
    except (click.ClickException, RTPTError) as error:
        held.clear()
        _say("error", str(error) if isinstance(error, RTPTError) else error.format_message())
        sys.exit(_BAD_INPUT)
    finally:
        for message in held:
            _say("warning", message)


def _say(kind: str, message: str) -> None:
    click.echo(f"rtpt: {kind}: {' '.join(message.split())}", err=True)
