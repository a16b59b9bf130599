"""The key of a compiled kernel: a hash of everything that Numba builds it from.

That is the kernel's code and options, the functions that it calls, the constants that any of them
reads, and the named tuples that they make or are given, with their methods. It is taken from the
objects in memory, since the files can be replaced while a process runs.
"""

import dis
import hashlib
import sys
from collections.abc import Iterable
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba.extending import is_jitted


class Key:
    """The hash of these values and all that they refer to within `package`, and its `files`.

    What belongs to another package counts only by its name.
    """

    def __init__(self, package: str, values: Iterable[Any]) -> None:
        self.files: set[str] = set()
        self._package, self._hash = package, hashlib.sha256()
        self._seen: dict[Any, int] = {}
        self._owners: list[type | ModuleType] = []
        self._attributes: set[str] = set()
        for value in values:
            self._add(value)
        self._add_members()
        self.digest = self._hash.hexdigest()

    def _write(self, *parts: object) -> None:
        self._hash.update(repr(parts).encode())

    def _add(self, value: Any) -> None:
        if isinstance(value, np.ndarray | np.generic):
            self._write(value.dtype.descr, value.shape, value.tobytes())
        elif isinstance(value, tuple | list):
            self._write(len(value))
            for part in (type(value), *value):
                self._add(part)
        elif isinstance(value, dict):
            self._add(list(value.items()))
        elif isinstance(value, set | frozenset):
            self._add(sorted(value, key=repr))  # The order of a set differs between processes.
        elif isinstance(value, CodeType):
            self._write(value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames)
            self._add(value.co_consts)
        elif is_jitted(value):
            self._add([value.targetoptions, value.locals, value.py_func])
        elif isinstance(value, FunctionType | type | ModuleType):
            self._add_definition(value)
        elif isinstance(value, property):
            self._add(value.fget)
        elif hasattr(value, "__wrapped__"):  # An intrinsic, or a function of NumPy.
            self._add(value.__wrapped__)
        else:
            self._write(value)

    def _add_definition(self, value: FunctionType | type | ModuleType) -> None:
        if value in self._seen:
            self._write(self._seen[value])
            return
        self._seen[value] = len(self._seen)
        module = value.__name__ if isinstance(value, ModuleType) else value.__module__
        self._write(module, value.__name__)
        if str(module).partition(".")[0] != self._package:
            return
        self.files.add(sys.modules[module].__file__ or "")
        if isinstance(value, FunctionType):
            names, attributes = _names(value.__code__)
            self._attributes.update(attributes)
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            self._add([value.__code__, value.__defaults__, value.__kwdefaults__, cells])
            self._add([value.__globals__.get(name) for name in names])
        else:
            self._add([getattr(value, name, None) for name in ("_fields", "_field_defaults")])
            self._owners.append(value)

    def _add_members(self) -> None:
        """Those members of the classes and modules that any of the code names as an attribute."""
        added: set[tuple[Any, str]] = set()
        while pending := [
            (owner, name)
            for owner in self._owners
            for name in sorted(self._attributes)
            if (owner, name) not in added and hasattr(owner, name)
        ]:
            added.update(pending)
            self._add([(name, getattr(owner, name)) for owner, name in pending])


@cache
def _names(code: CodeType) -> tuple[list[str], list[str]]:
    """The globals and the attributes that this code reads, inner functions included."""
    names: list[str] = []
    attributes: list[str] = []
    for step in dis.get_instructions(code):
        if step.opcode in dis.hasname:
            (names if step.opname == "LOAD_GLOBAL" else attributes).append(step.argval)
        elif isinstance(step.argval, CodeType):
            inner = _names(step.argval)
            names, attributes = names + inner[0], attributes + inner[1]
    return list(dict.fromkeys(names)), attributes


def tuple_classes(types: Iterable[Any]) -> list[type]:
    """The classes of the named tuples among these Numba types, at any depth."""
    found = []
    for each in types:
        found += [each.instance_class] if hasattr(each, "instance_class") else []
        found += tuple_classes(getattr(each, "types", ()))
    return found
