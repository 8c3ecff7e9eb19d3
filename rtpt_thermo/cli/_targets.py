"""What a command checks of the file that it is to write, before its work."""

from collections.abc import Iterable
from pathlib import Path

from rtpt_thermo._errors import InputError


def require_csv(output: str) -> None:
    """Refuse a name of another kind of file."""
    if Path(output).suffix.lower() != ".csv":
        raise InputError(f"cannot write {output}: its name must end in .csv")


def spare_inputs(output: str, inputs: Iterable[str]) -> None:
    """Refuse to write over a file that the command reads."""
    target = Path(output)
    if target.exists() and any(
        path.exists() and target.samefile(path) for path in map(Path, inputs)
    ):
        raise InputError(f"{output} is an input of this command; write to another file")
