"""The errors that callers are expected to catch."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple


class Hint(NamedTuple):
    """How to follow a message's advice: by a flag on the command line, or a keyword in Python."""

    flag: str
    keyword: str

    def __str__(self) -> str:
        return f" ({self.flag}, {self.keyword})"


class InputError(ValueError):
    """The input cannot be used. The message names the cause and what to do about it.

    Example:
        >>> msm.algorithms("flow")
        Traceback (most recent call last):
        msm_core.runtime.errors.InputError: Unknown problem 'flow'. Choose from 'centrality', ...
    """

    def __init__(self, *parts: object) -> None:
        super().__init__("".join(map(str, parts)))
        self.parts = parts
        """The message in pieces. A page names its own control in place of each `Hint`."""


class Cancelled(Exception):
    """Work was stopped before it had an answer, by its `cancel` event or its `time_limit`.

    Example:
        >>> import threading, networkx as nx
        >>> (stop := threading.Event()).set()
        >>> problem = msm.FairCentrality(msm.Network.from_networkx(nx.path_graph(9)))
        >>> msm.solve(problem, 2, "lp-greedy", cancel=stop)
        Traceback (most recent call last):
        msm_core.runtime.errors.Cancelled: Cancelled.
    """


class TimedOut(Cancelled):
    """The time limit passed before there was an answer."""


class ClusterLost(InputError):
    """The scheduler that was given stopped answering. The same input may work once it is back."""


@contextmanager
def file_errors(name: object, verb: str) -> Iterator[None]:
    """Turns the system's refusals into an `InputError`: the file cannot be "read" or "written"."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{name} cannot be {verb}: {error.strerror}.") from error


def listing(names: Iterable[object], most: int = 8) -> str:
    """The first few names, quoted, for a message."""
    head = [repr(str(name)) for name in islice(names, most + 1)]
    return ", ".join(head[:most]) + (", …" if len(head) > most else "") or "none"
