"""Limits on the shape of a file, which keep reading within the limits on its size."""

from msm_core.runtime import limits
from msm_core.runtime.errors import InputError

MAX_LINE_BYTES = 2_000_000
MAX_VALUE_BYTES = 16_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 200_000_000
MAX_DEPTH = 100


def megabytes(count: int) -> str:
    return f"{count / 10**9:g} GB" if count >= 10**9 else f"{count / 10**6:g} MB"


def check_unpacked(size: int) -> None:
    if size > limits.MAX_UNPACKED_BYTES:
        limit = megabytes(limits.MAX_UNPACKED_BYTES)
        raise InputError(f"The file is too large: it unpacks to more than the limit of {limit}.")


def check_size_so_far(nodes: int = 0, edges: int = 0) -> None:
    """Refuses a network of which the part that was read is past the limits already."""
    for count, limit, what in (
        (nodes, limits.MAX_NODES, "nodes"),
        (edges, limits.MAX_EDGES, "edges"),
    ):
        if count > limit:
            raise InputError(f"The network has more {what} than the limit of {limit:,}.")


def check_cells(rows: int, columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(f"There are {columns:,} columns; the limit is {MAX_COLUMNS:,}.")
    if rows * columns > MAX_CELLS:
        raise InputError(f"There are {rows * columns:,} cells; the limit is {MAX_CELLS:,}.")


def check_depth(depth: int, line: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"On line {line}, nesting goes deeper than the limit of {MAX_DEPTH}.")


def check_value(size: int, line: int) -> None:
    if size > MAX_VALUE_BYTES:
        raise InputError(
            f"On line {line}, a value does not end within the limit of "
            f"{megabytes(MAX_VALUE_BYTES)}."
        )


def check_file(size: int) -> None:
    if size > limits.MAX_FILE_BYTES:
        raise InputError(f"The file is too large: the limit is {megabytes(limits.MAX_FILE_BYTES)}.")
