"""Progress bars."""

import contextlib
from collections.abc import Iterator

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, TaskID, TextColumn, TimeRemainingColumn
from rich.progress import Progress as Bars

from rtpt_thermo._text import printable
from rtpt_thermo.regression._tasks import Progress


@contextlib.contextmanager
def progress_bars() -> Iterator[Progress]:
    """One bar for each task of more than one step, on standard error if that is a terminal."""
    console, tasks = Console(stderr=True), dict[str, TaskID]()
    title = TextColumn("{task.description}", markup=False)
    columns = (title, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Bars(*columns, console=console, transient=True, disable=not console.is_terminal) as bars:

        def show(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(printable(task), total=total)
            bars.update(tasks[task], completed=done, visible=1 < total > done)

        yield show
