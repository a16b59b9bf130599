"""Reading a million-edge CSV, beside `pandas.read_csv(dtype=str)` plus `factorize`.

Run it alone with `python benchmarks/reading.py`.
"""

import json
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from msm_core import read_network


def _write(path: Path, prefix: str, nodes: int, edges: int) -> None:
    """Random edges in random order, which is the slowest for a reader that sorts them."""
    ends = np.random.default_rng(0).integers(nodes, size=(edges, 2)).tolist()
    path.write_text("source,target\n" + "".join(f"{prefix}{a},{prefix}{b}\n" for a, b in ends))


def _with_pandas(path: Path) -> object:
    table = pd.read_csv(path, dtype=str)
    return pd.factorize(pd.concat([table["source"], table["target"]]))


def _seconds(read: Callable[[Path], object], path: Path) -> float:
    start = time.perf_counter()
    read(path)
    return time.perf_counter() - start


def measure(
    nodes: int = 200_000, edges: int = 1_000_000, repeats: int = 5
) -> dict[str, dict[str, float]]:
    """For integer ids and for text ids, the warm median seconds of both readers and their ratio."""
    figures = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "edges.csv"
        for kind, prefix in (("integer ids", ""), ("text ids", "user_")):
            _write(path, prefix, nodes, edges)
            # The readers take turns, so that a busy spell slows both. The first round warms up.
            rounds = [
                (_seconds(read_network, path), _seconds(_with_pandas, path))
                for _ in range(repeats + 1)
            ]
            ours, peer = map(statistics.median, zip(*rounds[1:], strict=True))
            figures[kind] = {"read_network": ours, "pandas": peer, "ratio": ours / peer}
    return figures


if __name__ == "__main__":
    print(json.dumps(measure(), indent=2))
