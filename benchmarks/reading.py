"""Reading a million-edge CSV, beside `pandas.read_csv(dtype=str)` plus `factorize`."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.tables import duration, show
from benchmarks.timing import medians
from msm_core import read_network

NODES, EDGES, REPEATS = 200_000, 1_000_000, 5


def report(_: Path) -> None:
    show("Reading", ("A million edges", "Fair Reach", "pandas", "Ratio"), _rows())


def _rows() -> Iterator[list[str]]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        for kind, prefix in (("integer ids", ""), ("text ids", "user_")):
            _write(path, prefix)
            readers = partial(read_network, path), partial(_with_pandas, path)
            ours, peer = medians(*readers, repeats=REPEATS)
            yield [kind, duration(ours), duration(peer), f"{ours / peer:.2f}×"]


def _write(path: Path, prefix: str) -> None:
    """Random edges in random order, which is the slowest for a reader that sorts them."""
    ends = np.random.default_rng(0).integers(NODES, size=(EDGES, 2)).tolist()
    path.write_text("source,target\n" + "".join(f"{prefix}{a},{prefix}{b}\n" for a, b in ends))


def _with_pandas(path: Path) -> object:
    table = pd.read_csv(path, dtype=str)
    return pd.factorize(pd.concat([table["source"], table["target"]]))
