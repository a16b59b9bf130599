"""The folder of compiled kernels: where it is, and what is cleared from it.

A kernel is one file with its key in its name, and appears whole or not at all. There is no index.
Its first line lists the source files that it was built from, with their hashes. That list only
says when to delete the file: whether it is loaded depends on the key alone.
"""

import hashlib
import json
import logging
import os
import shutil
import sys
import tempfile
import time
import uuid
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import llvmlite
import numba
import numpy as np
from llvmlite import binding

from msm_core.runtime import numba_files

PACKAGE = Path(os.path.abspath(__file__)).parents[1]
UNUSED_SECONDS = 30 * 86_400
"""Another installation's folder goes after so long without use, which outlasts a holiday."""
DRAFT_SECONDS = 3600
"""A half-written file goes after so long. Writing takes milliseconds, so its process is dead."""
_PREFIX, _FULL = "msm-kernels-", "full.json"
_NUMBA_SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "BOUNDSCHECK")
"""Those that change the machine code."""
log = logging.getLogger(__name__)


class Entry(NamedTuple):
    """A kernel, compiled for the argument types that `overload` describes."""

    kernel: str
    overload: str
    key: str
    sources: list[Path]

    def file_name(self, key: str | None = None) -> str:
        return f"{self.kernel}-{_digest(self.overload)}-{key or self.key[:16]}.kernel"


class Folder:
    """The kernels of one installation, on one kind of processor and with one set of libraries."""

    def __init__(self, path: Path, package: Path) -> None:
        self.path, self._package = path, package
        self._failed = False

    def holds(self, kernel: str) -> bool:
        return any(self.path.glob(f"{kernel}-*.kernel"))

    def read(self, entry: Entry) -> bytes | None:
        try:
            return (self.path / entry.file_name()).read_bytes().partition(b"\n")[2]
        except OSError:
            return None

    def write(self, entry: Entry, content: bytes) -> None:
        """Stores the kernel, in place of those that earlier source gave for the same types."""
        with suppress(OSError):
            for old in self.path.glob(entry.file_name(key="*")):
                if any(_changed_after(each, old) for each in self._package.rglob("*.py")):
                    old.unlink()
        self._write(entry.file_name(), entry.sources, content)

    def mark_full(self) -> None:
        """Notes that a warm-up has ended. That holds until a kernel goes or its modules change."""
        if not self._failed:
            files = (getattr(module, "__file__", None) for module in list(sys.modules.values()))
            sources = map(Path, filter(None, files))
            names = [file.name for file in self.path.glob("*.kernel")]
            self._write(_FULL, sources, json.dumps(names).encode())

    def is_full(self) -> bool:
        try:
            sources, names = map(json.loads, (self.path / _FULL).read_bytes().splitlines())
        except (OSError, ValueError):
            return False
        return not self._changed(sources) and all((self.path / name).exists() for name in names)

    def clear_old(self) -> None:
        """Deletes kernels whose source has changed, abandoned drafts, and unused folders."""
        with suppress(OSError):
            os.utime(self.path)
        for file in self.path.glob("*.kernel"):
            with suppress(OSError, ValueError):
                with file.open("rb") as stream:
                    changed = self._changed(json.loads(stream.readline()))
                if any(_changed_after(source, file) for source in changed):
                    file.unlink()
        for draft in self.path.glob("*.part"):
            with suppress(OSError):
                if _age(draft) > DRAFT_SECONDS:
                    draft.unlink()
        for other in self.path.parent.glob(f"{_PREFIX}*"):
            with suppress(OSError):
                if other != self.path and _age(other) > UNUSED_SECONDS:
                    shutil.rmtree(other)

    def _changed(self, hashes: dict[str, str]) -> list[Path]:
        files = {self._package / name: then for name, then in hashes.items()}
        return [file for file, then in files.items() if _file_digest(file) != then]

    def _write(self, name: str, sources: Iterable[Path], content: bytes) -> None:
        own = (file for file in sources if file.is_relative_to(self._package))
        hashes = {str(file.relative_to(self._package)): _file_digest(file) for file in own}
        draft = self.path / f"{uuid.uuid4().hex}.part"
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(json.dumps(hashes).encode() + b"\n" + content)
            draft.replace(self.path / name)
        except OSError as error:
            with suppress(OSError):
                draft.unlink()
            if not self._failed:
                self._failed = True
                _warn(f"{self.path} cannot be written ({error.strerror})")


@cache
def current() -> Folder | None:
    """This process's folder, cleared of old kernels. None if no folder can be written.

    As with Numba, it is in NUMBA_CACHE_DIR, or else beside the source, or else in the user's cache.
    """
    shared = numba_files.shared_folders()
    places = [(home, str(PACKAGE)) for home in shared]
    places.insert(len(shared) - 1, (PACKAGE / "__pycache__", ""))
    numba_files.remove(PACKAGE, shared)
    for home, installation in places:
        path = home / (_PREFIX + _digest(installation + _environment()))
        try:
            path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path).close()
        except OSError:
            continue
        folder = Folder(path, PACKAGE)
        folder.clear_old()
        return folder
    _warn("No folder for compiled code can be written")
    return None


def _warn(cause: str) -> None:
    log.warning(
        "%s, so Fair Reach compiles its solvers anew at every start. "
        "Set NUMBA_CACHE_DIR to a writable folder to keep them.",
        cause,
    )


def _environment() -> str:
    """All that machine code depends on, apart from this package."""
    processor = [binding.get_process_triple(), binding.get_host_cpu_name()]
    with suppress(RuntimeError):  # LLVM cannot list them on every platform.
        processor.append(binding.get_host_cpu_features().flatten())
    versions = [sys.version, *(each.__version__ for each in (numba, llvmlite, np))]
    return repr([processor, versions, [getattr(numba.config, name) for name in _NUMBA_SETTINGS]])


def _changed_after(source: Path, kernel: Path) -> bool:
    """Whether the source was installed, edited or removed after the kernel was written.

    If not, the kernel is another version's, which has the same path in another container. Keeping
    it stops two such versions from deleting each other's kernels at every start.
    """
    status = next(each for each in (source, *source.parents) if each.exists()).stat()
    return max(status.st_mtime, status.st_ctime) >= kernel.stat().st_mtime


def _age(path: Path) -> float:
    return time.time() - path.stat().st_mtime


def _digest(text: str) -> str:
    return hashlib.sha256(os.fsencode(text)).hexdigest()[:16]


def _file_digest(file: Path) -> str:
    try:
        return hashlib.sha256(file.read_bytes()).hexdigest()[:16]
    except OSError:
        return ""
