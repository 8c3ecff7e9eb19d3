"""Parameter sets to and from JSON text."""

import json
import re
import reprlib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from rtpt_thermo._checks import near_match
from rtpt_thermo._errors import ParameterError
from rtpt_thermo._files import PathLike, write_atomically
from rtpt_thermo.parameters._records import FORMAT_VERSION, NEWEST_EDITION, ParameterSet

_File = TypeVar("_File", bound=BaseModel)
_MAX_BYTES = 50_000_000
_NUMBER_LIST = re.compile(r"\[\n[-+\d.e,\s]+\]")


def read_document(path: Path) -> ParameterSet:
    """One file, checked, without its base."""
    return from_document(read_json(path), str(path))


def read_json(path: Path) -> object:
    """The parsed text of a parameter file of any kind."""
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_BYTES + 1)
    except OSError as error:
        raise ParameterError(f"cannot read the parameter file {path}: {error.strerror}") from error
    if len(content) > _MAX_BYTES:
        raise ParameterError(f"{path} is over {_MAX_BYTES // 10**6} MB, too large for parameters")
    if not content.strip():
        raise ParameterError(f"the parameter file {path} is empty")
    try:
        return json.loads(content, object_pairs_hook=_without_repeats, parse_float=_number)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ParameterError(
            f"{path}, line {line}, is not Unicode text; save it as UTF-8"
        ) from error
    except json.JSONDecodeError as error:
        near = error.doc[max(error.pos - 20, 0) : error.pos + 20].strip()
        raise ParameterError(f"{path} is not valid JSON: {error}, near {near!r}") from error
    except (ValueError, RecursionError) as error:
        raise ParameterError(f"{path} is not valid JSON: {error}") from error


def _number(text: str) -> float:
    """JSON has one kind of number, so a count may be written 2.0."""
    number = float(text)
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def _without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(items)
    if len(entries) < len(items):
        keys = [key for key, _ in items]
        repeated = next(
            key for key, first in zip(keys, [*entries, None], strict=False) if key != first
        )
        raise ValueError(f"the key {repeated!r} is given twice")
    return entries


def from_document(document: object, where: str) -> ParameterSet:
    """Check parsed JSON; ``where`` names it in an error."""
    return checked(ParameterSet, FORMAT_VERSION, document, where).migrated()


def checked(kind: type[_File], newest: int, document: object, where: str) -> _File:
    """Parsed JSON as a file of this kind, whose format version may be up to ``newest``."""
    if not isinstance(document, dict) or "format_version" not in document:
        raise ParameterError(f"{where} is not a parameter file: it has no format_version")
    version = document["format_version"]
    if isinstance(version, int | float) and version > newest:
        raise ParameterError(
            f"{where} has format version {version}, newer than this release reads "
            f"({newest}); upgrade rtpt-thermo"
        )
    try:
        return kind.model_validate(document)
    except ValidationError as error:
        raise ParameterError(f"{where}: {_describe(error, kind)}") from None


def _describe(error: ValidationError, kind: type[BaseModel]) -> str:
    # A misspelt key is also a missing one, and the misspelling is the cause.
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    place = " > ".join(str(step) for step in fault["loc"] if step != "[key]")
    if fault["type"] == "extra_forbidden":
        definitions = schema(kind)
        known = [*definitions["properties"]]
        known += [key for part in definitions["$defs"].values() for key in part["properties"]]
        message = "unknown key" + near_match(str(fault["loc"][-1]), known)
    elif fault["type"] == "missing":
        message = "this is required"
        if fault["loc"] == ("base",):
            message += f': the set to lay the file over, such as "{NEWEST_EDITION}", or null'
    elif fault["type"] == "value_error":
        message = fault["msg"].removeprefix("Value error, ")
    else:
        message = f"{fault['msg']}, not {reprlib.repr(fault['input'])}"
    others = error.error_count() - 1
    return (f"{place}: " if place else "") + message + (f" ({others} more)" if others else "")


def to_document(parameters: ParameterSet) -> dict[str, Any]:
    """Plain JSON data, without the keys that hold their defaults."""
    return parameters.migrated().model_dump(mode="json", exclude_defaults=True)


def to_text(document: object) -> str:
    """Indented JSON, with each list of numbers on one line."""
    text = json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False)
    return _NUMBER_LIST.sub(lambda numbers: f"[{' '.join(numbers[0][1:-1].split())}]", text) + "\n"


def write_document(parameters: ParameterSet, path: PathLike, *, overwrite: bool) -> None:
    """Write a set, after checking that it will load."""
    document = to_document(parameters)
    from_document(document, f"the parameters for {path}")
    write_atomically(path, to_text(document), overwrite=overwrite)


def schema(kind: type[BaseModel] = ParameterSet) -> dict[str, Any]:
    """The JSON Schema of a parameter file."""
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | kind.model_json_schema()
