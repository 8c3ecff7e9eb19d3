"""Finds the subcommand, and turns errors and warnings into one line each."""

import contextlib
import importlib
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any, NoReturn

import click

from rtpt_thermo._errors import ConvergenceError, RTPTError, RTPTWarning
from rtpt_thermo.cli._streams import drop_unwritable_output, text_only_streams

_SUBCOMMANDS = (
    "flash",
    "diagram",
    "screen",
    "bonds",
    "show",
    "data",
    "fit",
    "rebase",
    "spectra",
    "export",
    "saft",
)
_BAD_INPUT, _FAILED, _INTERRUPTED = 2, 1, 130


class _SystemFailure(Exception):
    """A file or a stream failed."""


@contextlib.contextmanager
def _system_failures() -> Iterator[None]:
    """Keep them from click, which takes an EOFError for Ctrl-D and hides a closed pipe."""
    try:
        yield
    except RTPTError:
        raise
    except EOFError as error:
        raise _SystemFailure(f"a file or a stream ended too soon: {error}") from error
    except OSError as error:
        where = f"{error.filename}: " if error.filename else "input or output failed: "
        raise _SystemFailure(f"{where}{error.strerror or error}") from error


class _LazyGroup(click.Group):
    """Imports only the subcommand that runs: ``command`` in the module ``_<name>``."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_SUBCOMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _SUBCOMMANDS:
            return None
        command: click.Command = importlib.import_module(f"rtpt_thermo.cli._{cmd_name}").command
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _system_failures():
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _system_failures():
            return super().invoke(ctx)


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="rtpt-thermo")
def _rtpt() -> None:
    """Phase equilibria of hydrogen-bonding mixtures with RTPT-NRTL-PA."""


def main(args: Sequence[str] | None = None) -> NoReturn:
    """Run ``rtpt``. The exit status is 2 for bad input, 1 if a calculation or the system fails."""
    with text_only_streams():
        _run(args)


def _run(args: Sequence[str] | None) -> NoReturn:
    held: list[str] = []  # until the end, so that bad input gets its one line and no more
    try:
        with warnings.catch_warnings(), _system_failures():
            warnings.simplefilter("default", RTPTWarning)
            warnings.showwarning = lambda message, *_, **__: held.append(str(message))
            try:
                status = _rtpt.main(args, prog_name="rtpt", standalone_mode=False)
            except click.exceptions.NoArgsIsHelpError as error:
                click.echo(error.format_message())
                status = 0
            sys.exit(status or 0)
    except _SystemFailure as error:
        drop_unwritable_output()
        _say("error", str(error))
        sys.exit(_FAILED)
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
