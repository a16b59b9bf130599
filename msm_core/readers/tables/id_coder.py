"""Numbers the ids of a stream of cells."""

import numpy as np
import pyarrow as pa

from msm_core.data.text_column import strings
from msm_core.readers.file_limits import check_size_so_far
from msm_core.runtime import limits

_BATCH = 2_000_000


def _count_distinct(cells: pa.ChunkedArray) -> int:
    """In eight parts, by the sum of the bytes: one table for all would take over 500 MB."""
    parts = []
    for chunk in cells.chunks:
        _, offsets, data = chunk.buffers()
        bounds = np.frombuffer(offsets, np.int32, len(chunk) + 1, 4 * chunk.offset)
        sums = np.append(np.uint8(0), np.frombuffer(data, np.uint8).cumsum(dtype=np.uint8))
        parts.append(np.diff(sums[bounds]) % 8)
    part = np.concatenate(parts)
    return sum(len(cells.filter(pa.array(part == i)).unique()) for i in range(8))


class IdCoder:
    """Numbers the ids of a stream of cells, and stops as soon as there are too many."""

    def __init__(self, spare: int = 0) -> None:
        self._spare = spare
        self._ids = strings([])
        self._codes: list[np.ndarray] = []
        self._waiting: list[pa.Array] = []
        self._cells = self._bytes = 0

    def add(self, cells: pa.Array) -> None:
        self._waiting.append(cells)
        self._cells += len(cells)
        self._bytes += cells.nbytes
        # Batches as large as the ids so far keep the time linear.
        if self._cells > max(_BATCH, len(self._ids)) or self._bytes > 64 * _BATCH:
            self._encode()

    def _encode(self) -> None:
        sizes = [len(self._ids), *map(len, self._waiting)]
        cells = pa.chunked_array([self._ids, *self._waiting])
        if len(self._ids) > limits.MAX_NODES // 2:
            check_size_so_far(nodes=_count_distinct(cells) - self._spare)
        encoded = cells.dictionary_encode()
        if encoded.num_chunks:
            self._ids = encoded.chunk(0).dictionary
        check_size_so_far(nodes=len(self._ids) - self._spare)
        codes = [np.empty(0, np.int32), *(chunk.indices.to_numpy() for chunk in encoded.chunks)]
        self._codes += np.split(np.concatenate(codes), np.cumsum(sizes)[:-1])[1:]
        self._waiting, self._cells, self._bytes = [], 0, 0

    def finish(self) -> tuple[pa.Array, list[np.ndarray]]:
        """The distinct ids, and the codes of each array that was added."""
        self._encode()
        return self._ids, self._codes
