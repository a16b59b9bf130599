"""The refusals that a page can act on, and those that several formats share."""

from collections.abc import Iterator
from contextlib import contextmanager

from msm_core.data.report import ReadReport, counted
from msm_core.runtime.errors import Hint, InputError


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
        cause = getattr(error, "parts", ["It is too large for the free memory."])
        kind = type(error) if isinstance(error, ReadError) else ReadError
        refusal = kind(f"Cannot read {name!r}. ", *cause)
        refusal.report = report
        raise refusal from None


def refuse_incomplete(report: ReadReport, line: int, lacking: str, count: int = 1) -> None:
    """Refuses `count` edges with one endpoint, the first on `line`, unless the user keeps them."""
    if not report.options.keep_incomplete:
        more = f", and {counted(count - 1, 'later row')} one endpoint only" if count > 1 else ""
        raise MissingEndpointError(
            f"The edge on line {line} has no {lacking}{more}. Fill it in, or keep the node without "
            "an edge and go on",
            Hint("--keep-incomplete", "keep_incomplete=True"),
            ".",
        )


def second_graph(line: int) -> InputError:
    return InputError(f"A second graph starts on line {line}. Save one graph a file.")


def open_quote(line: int) -> InputError:
    return InputError(f"A quote opens on line {line} and is not closed.")


def one_column() -> InputError:
    return InputError(
        "It has one column only, and an edge needs two: a source and a target. "
        "If the columns are there, set the separator."
    )


def not_square() -> InputError:
    return InputError(
        "It is not a square matrix with the same labels on its rows and its columns. Make the "
        "labels agree, or give a list with one edge a row."
    )
