"""Has Numba load and save a kernel in the `kernel_folder`, under its key from `kernel_keys`.

Numba's own cache looks only at the kernel's own file. It also keeps an index, which it unpickles
before any check and writes before the kernel. All use of Numba's private interface for caching is
in this file: a dispatcher's `_cache`, and the two methods that serialize a `CompileResult`.
"""

import pickle
from pathlib import Path
from typing import Any

from numba.core.compiler import CompileResult
from numba.core.serialize import dumps

from msm_core.runtime import kernel_folder
from msm_core.runtime.kernel_keys import Key, tuple_classes


def cached(dispatcher: Any, *also: Any) -> Any:
    """What `njit` returned, with a cache. `also` is what it is built from but does not name."""
    dispatcher._cache = _Cache(dispatcher, also)
    return dispatcher


def needs_compiling(kernel: Any) -> bool:
    """Whether there is a cache, and it lacks this kernel."""
    folder = kernel_folder.current()
    return folder is not None and not folder.holds(_name(kernel))


def _name(kernel: Any) -> str:
    return f"{kernel.__module__.rpartition('.')[2]}.{kernel.__name__}"


class _Cache:
    """What a dispatcher expects of its cache. Nothing is read until the kernel is first called."""

    def __init__(self, dispatcher: Any, also: tuple[Any, ...]) -> None:
        self._dispatcher, self._also = dispatcher, also

    @property
    def cache_path(self) -> str | None:
        folder = kernel_folder.current()
        return str(folder.path) if folder else None

    def load_overload(self, signature: Any, context: Any) -> Any:
        context.refresh()
        folder = kernel_folder.current()
        if folder is None or not (content := folder.read(self._entry(signature))):
            return None
        try:
            return CompileResult._rebuild(context, *pickle.loads(content))
        except Exception:  # A damaged file. The kernel is compiled, and the file replaced.
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        folder = kernel_folder.current()
        # Dynamic globals are addresses, which mean nothing to another process.
        if folder is not None and not compiled.library.has_dynamic_globals:
            folder.write(self._entry(signature), dumps(compiled._reduce()))

    def flush(self) -> None:
        """Numba calls this before it recompiles. Changed code has another key anyway."""

    def _entry(self, signature: Any) -> kernel_folder.Entry:
        kernel, types = self._dispatcher, getattr(signature, "args", signature)
        classes = tuple_classes(types)
        key = Key(kernel.__module__.partition(".")[0], [kernel, *classes, *self._also])
        overload = repr([kernel.__module__, *map(str, types), *classes])
        return kernel_folder.Entry(_name(kernel), overload, key.digest, [*map(Path, key.files)])
