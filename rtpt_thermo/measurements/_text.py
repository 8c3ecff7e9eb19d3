"""Keeps a file's text as text: in a terminal, and in a spreadsheet."""

import re
import unicodedata

from rtpt_thermo._text import ACTIVE_START


def as_text(cell: str) -> str:
    """One line without control characters, and without the guard that ``guarded`` adds."""
    composed = unicodedata.normalize("NFC", cell)
    text = " ".join("".join(c if c.isprintable() else " " for c in composed).split())
    return text[1:] if re.match("'" + ACTIVE_START, text) else text
