"""The files of Numba's own cache, in which earlier releases kept their kernels."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from numba import config
from numba.misc.appdirs import user_cache_dir

_HAD_KERNELS = (
    *("engine", "engine/swaps", "search", "solvers"),
    *("network/colorings", "network/generators", "network/layout"),
    *("problems", "problems/cascades", "problems/centrality", "problems/influence"),
)
"""The folders of those releases, whether or not the package still has them."""


def shared_folders() -> list[Path]:
    """NUMBA_CACHE_DIR if it is set, and last Numba's folder in the user's cache."""
    folders = vars(config)["CACHE_DIR"], user_cache_dir("numba", appauthor=False)
    return [Path(os.path.abspath(each)) for each in folders if each]


def remove(package: Path, shared: list[Path]) -> None:
    """Deletes those of the installation at this path, and the folders that this leaves empty."""
    for source in (package / name for name in _HAD_KERNELS):
        name = f"{source.name}_{hashlib.sha1(os.fsencode(source)).hexdigest()}"
        for folder in (source / "__pycache__", *(home / name for home in shared)):
            with suppress(OSError):
                if files := list(folder.glob("*.nb[ic]*")):
                    for file in files:
                        file.unlink(missing_ok=True)
                    (os.removedirs if folder.parent == source else os.rmdir)(folder)
