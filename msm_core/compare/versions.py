"""Whether a Dask worker has the same Fair Reach as this machine.

Releases can share a version number, so a hash of the library's source decides. A worker cannot be
relied on to have this module. What it runs is therefore made of inner functions, which Dask sends
as code, and uses nothing of this package.
"""

import hashlib
from collections.abc import Callable
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from typing import Any


def version_check() -> Callable[[Any], str | None]:
    """A function to run on a worker, which gives a sentence that refuses it, or None."""

    def installed() -> tuple[str, str]:
        """The hash, and the version in words."""
        if (spec := find_spec("msm_core")) is None or spec.origin is None:
            return "", "no Fair Reach"
        root, digest = Path(spec.origin).parent, hashlib.sha256()
        # A wheel has a script among its samples, which is no module, and which a checkout lacks.
        modules = (each for each in root.rglob("*.py") if each.with_name("__init__.py").exists())
        for name in sorted(each.relative_to(root).as_posix() for each in modules):
            digest.update(name.encode() + (root / name).read_bytes().replace(b"\r\n", b"\n"))
        number = next((each.version for each in metadata.distributions(name="fair-reach")), "?")
        return digest.hexdigest(), f"Fair Reach {number} (source {digest.hexdigest()[:10]})"

    wanted, ours = installed()

    def refusal(dask_worker: Any) -> str | None:
        found, theirs = installed()
        if found == wanted:
            return None
        name = "" if dask_worker.name == dask_worker.address else f"{dask_worker.name!r} "
        return (
            f"The Dask worker {name}at {dask_worker.address} has {theirs}, but this machine has "
            f"{ours}. Install the same version on both, and restart the worker."
        )

    return refusal
