"""The errors that callers are expected to catch."""

from collections.abc import Iterable
from itertools import islice


class InputError(ValueError):
    """The input cannot be used. The message names the cause and what to do about it."""


class Cancelled(Exception):
    """Work was stopped before it had an answer."""


class TimedOut(Cancelled):
    """The time limit passed before there was an answer."""


def listing(names: Iterable[object], most: int = 8) -> str:
    """The first few names, quoted, for a message."""
    head = [repr(str(name)) for name in islice(names, most + 1)]
    return ", ".join(head[:most]) + (", …" if len(head) > most else "") or "none"
