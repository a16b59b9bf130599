"""Refusals that a page can act on."""

from collections.abc import Iterator
from contextlib import contextmanager

from msm_core.errors import InputError
from msm_core.network.report import ReadReport


class ReadError(InputError):
    """A file was refused. `report` holds what was guessed up to then, for a preview."""

    report: ReadReport | None = None


class MissingEndpointError(ReadError):
    """Some rows have one endpoint only. `keep_incomplete=True` keeps their nodes and goes on."""


class UnrelatedTableError(ReadError):
    """No column of a node table holds the network's ids."""


@contextmanager
def refusals_of(name: str, report: ReadReport) -> Iterator[None]:
    """Makes each refusal inside a ReadError that names the file."""
    try:
        yield
    except (InputError, MemoryError) as error:
        if isinstance(error, ReadError) and error.report is not None:
            raise
        cause = error if isinstance(error, InputError) else "It is too large for the free memory."
        kind = type(error) if isinstance(error, ReadError) else ReadError
        refusal = kind(f"Cannot read {name!r}. {cause}")
        refusal.report = report
        raise refusal from None
