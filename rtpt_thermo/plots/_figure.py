"""The look that all plots share, and their way to a file."""

import io
import sys
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import PathLike, check_writable, write_atomically
from rtpt_thermo._text import printable

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_PANEL_INCHES = (5.2, 4.0)
_NOTE_LINE_INCHES, _NOTE_LETTERS_PER_INCH = 0.16, 14
_MOST_NAMED = 12  # estimates in a note


class Picture(Figure):
    """A figure that shows in a notebook or a window, but that pyplot does not keep alive."""

    def _repr_png_(self) -> bytes:
        """What a notebook shows if nothing has set it up for matplotlib."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi="figure")
        return picture.getvalue()

    def show(self, warn: bool = True) -> None:
        """Show the figure in the notebook, or else as ``pyplot.show`` does."""
        ipython = sys.modules.get("IPython")
        shell = ipython and ipython.get_ipython()
        if ipython and shell and "image/png" in shell.display_formatter.active_types:
            ipython.display.display(self)
            return
        from matplotlib import pyplot

        if self.canvas.manager is None or not pyplot.fignum_exists(self.canvas.manager.num):
            itself: Any = lambda **_: self  # noqa: E731 (older pyplots adopt no finished figure)
            pyplot.figure(FigureClass=itself)
        if self.canvas.required_interactive_framework is None:  # a backend without windows
            super().show(warn)
        elif pyplot.isinteractive():
            super().show(warn)
            return
        else:
            pyplot.show()
        pyplot.close(self)


def new_figure(rows: int = 1, columns: int = 1) -> Figure:
    """A figure of equal panels (``figure.axes``) that needs no screen."""
    width, height = _PANEL_INCHES
    figure = Picture(figsize=(width * columns, height * rows), layout="constrained")
    for axes in figure.subplots(rows, columns, squeeze=False).flat:
        axes.set_prop_cycle(color=COLOURS)
        axes.tick_params(direction="in", top=True, right=True)
    return figure


def literal(text: str) -> str:
    """``text`` as a label that matplotlib shows as typed, and keeps in a legend."""
    escaped = printable(text).replace("$", r"\$")
    return f" {escaped}" if escaped.startswith("_") else escaped


def wrapped(text: str, width: int) -> str:
    """``text`` as ``literal`` lines of at most ``width`` letters."""
    return "\n".join(map(literal, textwrap.wrap(printable(text), width, break_on_hyphens=False)))


def mark_estimates(figure: Figure, estimated: Iterable[str]) -> Figure:
    """Name the estimated records under a finished figure's title, in a strip of their own."""
    names = list(dict.fromkeys(estimated))
    if not names:
        return figure
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED} more"]
    listed = wrapped("; ".join(names), int(_NOTE_LETTERS_PER_INCH * figure.get_figwidth()))
    note = f"Rests on estimated parameters, not fitted to measurements:\n{listed}"
    strip = _NOTE_LINE_INCHES * (note.count("\n") + 1.3)
    title = sum(text.get_window_extent().height for text in figure.texts) / figure.dpi
    height = figure.get_figheight() + strip
    figure.set_figheight(height)
    figure.set_layout_engine(ConstrainedLayoutEngine(rect=(0.0, 0.0, 1.0, 1.0 - strip / height)))
    top = 1.0 - (title + 0.5 * _NOTE_LINE_INCHES) / height
    figure.text(0.5, top, note, ha="center", va="top", size=8.5, color=COLOURS[1])
    return figure


def check_picture_path(path: PathLike, *, overwrite: bool) -> Path:
    """Refuse a path that cannot take a picture; call it before long work."""
    if Path(path).suffix.lower() not in PICTURE_SUFFIXES:
        raise InputError(
            f"cannot draw to {path}: its name must end in {', '.join(PICTURE_SUFFIXES)}"
        )
    return check_writable(path, overwrite=overwrite)


def save_figure(figure: Figure, path: PathLike, *, overwrite: bool) -> None:
    """Write ``figure`` in the format that the suffix of ``path`` names."""
    target = check_picture_path(path, overwrite=overwrite)
    picture = io.BytesIO()
    figure.savefig(picture, format=target.suffix[1:].lower(), dpi=200)
    write_atomically(target, picture.getvalue(), overwrite=overwrite)
