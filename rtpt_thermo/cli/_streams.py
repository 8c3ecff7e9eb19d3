"""Standard output and error that pass text, and no control code that a file put into it."""

import contextlib
import io
import os
import sys
from collections.abc import Iterator
from typing import Any, TextIO, cast

from rtpt_thermo._text import printable


class _TextOnly:
    """Stands for a stream, and spells out every control code but the line feed."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def write(self, text: str) -> int:
        if not isinstance(text, str):
            raise TypeError("a text stream takes no bytes")  # how click tells the two kinds apart
        self._stream.write("\n".join(map(printable, text.split("\n"))))
        return len(text)

    @property
    def rich_proxied_file(self) -> TextIO:
        """Where rich writes: its progress bars are drawn with control codes."""
        return self._stream

    @property
    def encoding(self) -> str:
        """Never ASCII, or click would write past us, to the stream's buffer."""
        return "utf-8"

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextlib.contextmanager
def text_only_streams() -> Iterator[None]:
    """Filter all that is printed inside, whichever subcommand or library prints it."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page has no Greek letters
    out, err = (stream and cast(TextIO, _TextOnly(stream)) for stream in (sys.stdout, sys.stderr))
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        yield


def drop_unwritable_output() -> None:
    """Python flushes once more as it exits, and would report the same failure in its own way."""
    try:
        sys.stdout.flush()
    except OSError:
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
