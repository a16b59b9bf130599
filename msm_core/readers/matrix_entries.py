"""From the entries of a matrix that are not zero to a network, in whatever format they came."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, shown
from msm_core.data.simple_graph import pair_keys
from msm_core.data.text_column import TextColumn
from msm_core.data.values import parse_numbers
from msm_core.runtime.errors import InputError


def from_entries(
    ids: pa.Array, rows: np.ndarray, columns: np.ndarray, values: np.ndarray, report: ReadReport
) -> RawNetwork:
    """The network of a square matrix, which is directed unless the matrix is symmetric."""
    symmetric = is_symmetric(rows, columns, values)
    if symmetric:
        upper = rows <= columns
        rows, columns, values = rows[upper], columns[upper], values[upper]
    elif report.options.directed is None and ((rows <= columns).all() or (rows >= columns).all()):
        report.warnings.append(
            "Only one triangle of the matrix is filled, so it was read as directed. "
            "If the other is left out for short, set the network to undirected."
        )
    reason = f"the matrix is {'' if symmetric else 'not '}symmetric"
    return RawNetwork(
        ids, rows, columns, not symmetric, reason, weight_column(values), mirrored=symmetric
    )


def is_symmetric(rows: np.ndarray, columns: np.ndarray, values: np.ndarray | None) -> bool:
    if np.count_nonzero(rows < columns) != np.count_nonzero(rows > columns):
        return False
    keys, mirrors = pair_keys(rows, columns, True), pair_keys(columns, rows, True)
    here, there = np.argsort(keys), np.argsort(mirrors)
    return np.array_equal(keys[here], mirrors[there]) and (
        values is None or np.allclose(values[here], values[there], rtol=1e-9, atol=0)
    )


def weight_column(values: np.ndarray) -> dict[str, TextColumn]:
    if (values == 1).all():
        return {}
    encoded = pa.array(values).dictionary_encode()
    return {"weight": TextColumn(encoded.dictionary.cast(pa.string()), encoded.indices.to_numpy())}


def cell_numbers(cells: pa.Array, lines: np.ndarray, most: int | None = None) -> np.ndarray:
    """The cells as numbers; with `most`, as whole numbers from 1 to that."""
    plain = pc.all(pc.ascii_is_decimal(cells)).as_py()
    numbers = cells.cast(pa.float64()).to_numpy() if plain else parse_numbers(cells)
    good = ~np.isnan(numbers)
    if most is not None:
        good &= (numbers >= 1) & (numbers <= most) & (numbers == np.floor(numbers))
    if not good.all():
        row = np.argmin(good)
        wanted = "a number" if most is None else f"a node from 1 to {most:,}"
        text = cells[row].as_py()
        found = shown(text) if text else "nothing"
        raise InputError(f"There is {found} on line {lines[row]}, where {wanted} belongs.")
    return numbers
