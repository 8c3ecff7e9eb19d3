"""One line of the validation table."""

from typing import NamedTuple


class Row(NamedTuple):
    """An error, and the most that it may be.

    ``limit`` is None where no tolerance follows from theory. The limit is then the one stored under
    ``check`` in limits.json, so that a figure may not get worse than it was.
    """

    check: str
    error: float
    limit: float | None = None
    beside: str = ""  # a peer's error on the same points, or the figures behind ours
