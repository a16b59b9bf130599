"""JSON to and from dataclasses, checked against their annotations."""

import json
import re
from dataclasses import MISSING, fields, is_dataclass
from functools import cache
from types import UnionType
from typing import Any, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np

from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec

MAX_DEPTH = 32
T = TypeVar("T")
_SURROGATE = re.compile("[\ud800-\udfff]")


class Damaged(Exception):
    """A file breaks the format. The message completes "The workspace is damaged: ..."."""


def to_json(value: Any) -> bytes:
    """The value as JSON. It may hold dataclasses and NumPy numbers."""
    return json.dumps(value, default=_plain, separators=(",", ":")).encode()


def _plain(value: Any) -> Any:
    if isinstance(value, ProblemSpec):
        return value.stored()
    if is_dataclass(value):
        return {each.name: getattr(value, each.name) for each in fields(value)}
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"A workspace holds JSON types only, not {type(value).__name__}.")


def recast(value: Any, kind: type[T], **others: Any) -> T:
    """A dataclass of this kind, with the value's fields of the same names where none is given."""
    names = (each.name for each in fields(cast(Any, kind)) if each.name not in others)
    return kind(**{name: getattr(value, name) for name in names}, **others)


def from_json(text: bytes, where: str) -> Any:
    """The JSON document in these bytes; `where` names it in a message."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        raise Damaged(f"{where} is not readable JSON") from None


def typed(value: Any, kind: Any, where: str) -> Any:
    """Parsed JSON as this type. Unknown keys are ignored, and absent ones take their defaults."""
    if kind in (Any, type(value)) or (kind is float and type(value) is int):
        _check_plain(value, MAX_DEPTH, where)
        return value
    container, inner = get_origin(kind), get_args(kind)
    if container in (UnionType, Union):
        choices = [each for each in inner if each is not type(None)]
        return typed(value, type(value) if type(value) in inner else choices[0], where)
    if container in (list, tuple) and isinstance(value, list):
        return container(typed(item, inner[0], where) for item in value)
    if container is dict and isinstance(value, dict):
        return {typed(key, str, where): typed(item, inner[1], where) for key, item in value.items()}
    if kind is ProblemSpec and isinstance(value, dict):
        return _spec(value, where)
    if is_dataclass(kind) and isinstance(value, dict):
        return _instance(value, kind, where)
    raise Damaged(f"{where} has the wrong type")


def _spec(values: dict[str, Any], where: str) -> ProblemSpec:
    kind = KINDS.get(typed(values.get("kind"), str, f"{where}.kind"))
    if kind is None:
        raise Damaged(f"{where} is an unknown problem")
    stored = (setting for setting in kind.settings if setting.name in values)
    given = {s.name: typed(values[s.name], s.type, f"{where}.{s.name}") for s in stored}
    return ProblemSpec(kind.name, **given)


def _instance(values: dict[str, Any], kind: Any, where: str) -> Any:
    given = {}
    for each in fields(kind):
        place = f"{where}.{each.name}"
        if each.name in values:
            given[each.name] = typed(values[each.name], _hints(kind)[each.name], place)
        elif each.default is MISSING and each.default_factory is MISSING:
            raise Damaged(f"{place} is missing")
    return kind(**given)


_hints = cache(get_type_hints)


def _check_plain(value: Any, levels: int, where: str) -> None:
    """Refuses what JSON allows but nothing can show: deep nests, half characters, vast integers."""
    if isinstance(value, list | dict):
        if not levels:
            raise Damaged(f"{where} is nested too deeply")
        for item in (*value, *value.values()) if isinstance(value, dict) else value:
            _check_plain(item, levels - 1, where)
    elif isinstance(value, str) and _SURROGATE.search(value):
        raise Damaged(f"{where} is not valid text")
    elif isinstance(value, int) and abs(value) >= 2**256:
        raise Damaged(f"{where} is too large")
