"""Messages, tables, progress and Ctrl-C. Users' text is printed as it is, never as markup."""

import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from msm_core.runtime.progress import Progress

BAD_INPUT = 2
INTERRUPTED = 130


def literal(text: str) -> str:
    """The text with control characters spelled out, so that a terminal does not obey them."""
    return "".join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in text)


def say(line: str = "") -> None:
    """Prints a line of the answer."""
    print(literal(line))


def tell(line: str) -> None:
    """Prints a line that is not part of the answer."""
    print(literal(line), file=sys.stderr, flush=True)


def say_table(header: Sequence[str], lines: Iterable[Sequence[str]]) -> None:
    """Prints columns, the first aligned left and the others right. No cell is cut or wrapped."""
    from rich.cells import cell_len

    cells = [[literal(cell) for cell in line] for line in (header, *lines)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]
    for line in cells:
        gaps = [" " * (width - cell_len(cell)) for cell, width in zip(line, widths, strict=True)]
        rest = (gap + cell for gap, cell in zip(gaps[1:], line[1:], strict=True))
        print("  ".join([line[0] + gaps[0], *rest]).rstrip())


@contextmanager
def working() -> Iterator[tuple[Progress, threading.Event]]:
    """A progress callback, and an event that Ctrl-C sets. A second Ctrl-C ends the process.

    The bar is on standard error, and only if that is a terminal.
    """
    from rich import progress as bars
    from rich.console import Console

    bar = bars.Progress(
        bars.SpinnerColumn(),
        bars.BarColumn(),
        bars.TaskProgressColumn(),
        bars.TimeElapsedColumn(),
        bars.TextColumn("{task.description}", markup=False),
        console=Console(stderr=True, markup=False, emoji=False, highlight=False),
        transient=True,
        redirect_stdout=False,
        disable=not sys.stderr.isatty(),
    )
    task, cancel = bar.add_task("Starting up", total=1), threading.Event()

    def report(fraction: float, message: str) -> None:
        bar.update(task, completed=fraction, description=literal(message))

    def interrupt(*_: Any) -> None:
        if cancel.is_set():
            if not bar.disable:
                os.write(sys.stderr.fileno(), b"\n\x1b[?25h")  # The bar hid the cursor.
            os._exit(INTERRUPTED)
        cancel.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        bar.start()
        yield report, cancel
    finally:
        if not bar.disable:
            bar.stop()
        signal.signal(signal.SIGINT, previous)
