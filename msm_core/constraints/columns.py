"""Reads `eligible` and `quotas`, which limit the picks by the values in node columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from msm_core.constraints.quotas import Quotas
from msm_core.data.naming import spelling
from msm_core.data.objects import as_text
from msm_core.problems.base import Problem
from msm_core.runtime.checks import whole_number
from msm_core.runtime.errors import InputError, listing

Eligible: TypeAlias = Mapping[str, Any]
Range: TypeAlias = Sequence[int | None]
QuotaRanges: TypeAlias = Mapping[str, Range | Mapping[Any, Range]]
UNLIMITED = 2**30
"""The most picks of a row that has no upper end. It is above any budget, and fits 32 bits."""


def eligible_nodes(
    problem: Problem, eligible: Eligible | None, forced: list[int], notes: list[str]
) -> tuple[np.ndarray, dict[str, list[str]]]:
    """A flag for each node that has a listed value in every column, and the lists as text."""
    flags, lists = np.ones(len(problem.ids), bool), {}
    for name, column, given in _columns(problem, eligible, "eligible", '{"leader": ["yes"]}'):
        single = isinstance(given, str) or not isinstance(given, Iterable)
        codes = _codes(problem.noun, name, column, [given] if single else given)
        if not codes:
            raise InputError(f"No value of {name!r} is eligible. List at least one.")
        lists[name] = [str(column.categories[code]) for code in dict.fromkeys(codes)]
        flags &= np.isin(column.codes, codes)
        if outside := [problem.ids[node] for node in forced if not flags[node]]:
            raise InputError(f"{listing(outside)} is forced, but not eligible by {name!r}.")
        if blank := np.count_nonzero(column.codes < 0):
            notes.append(f"{_blanks(problem, name, blank)} are not eligible.")
    return flags, lists


class QuotaColumns:
    """`quotas` has a row for each limited value, whose column and value are in `labels`.

    `ranges` has them as they were given, in plain JSON types.
    """

    def __init__(self, problem: Problem, given: QuotaRanges | None, notes: list[str]) -> None:
        self.ranges: dict[str, Any] = {}
        self.labels: list[tuple[str, str]] = []
        rows, sides = list[np.ndarray](), list[tuple[int, int]]()
        for name, column, ranges in _columns(problem, given, "quotas", '{"village": (1, 3)}'):
            if isinstance(ranges, Mapping):
                codes = _codes(problem.noun, name, column, ranges)
                if len(set(codes)) < len(codes):
                    raise InputError(f"The quotas on {name!r} name a value twice.")
                values = [str(column.categories[code]) for code in codes]
                pairs = [
                    _range(f"{name} {v!r}", r) for v, r in zip(values, ranges.values(), strict=True)
                ]
                plain: Any = dict(zip(values, pairs, strict=True))
            else:
                codes, plain = (
                    np.unique(column.codes[column.codes >= 0]).tolist(),
                    _range(repr(name), ranges),
                )
                values, pairs = [str(v) for v in column.categories[codes]], [plain] * len(codes)
            if blank := np.count_nonzero(column.codes < 0):
                notes.append(f"{_blanks(problem, name, blank)} count toward no quota.")
            if not codes:
                continue
            row_of = np.full(len(column.categories) + 1, -1)
            row_of[codes] = len(sides) + np.arange(len(codes))
            rows.append(row_of[column.codes])
            sides += [(least or 0, UNLIMITED if most is None else most) for least, most in pairs]
            self.labels += [(name, value) for value in values]
            self.ranges[name] = plain
        self.quotas = Quotas.none(len(problem.ids))
        if rows:
            least, most = np.array([*sides, (0, UNLIMITED)]).T.copy()
            self.quotas = Quotas(np.column_stack(rows) % len(least), least, most)


def _blanks(problem: Problem, column: str, number: int | np.integer) -> str:
    return f"{problem.noun.capitalize()}s with no value in {column!r} ({number:,})"


def _columns(
    problem: Problem, given: Any, keyword: str, example: str
) -> list[tuple[str, pd.Categorical, Any]]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(f"{keyword} goes by node column, as in {example}, not {given!r}.")
    if not given:
        return []
    if (network := problem.network) is None:
        raise InputError(f"{keyword} needs node columns, and a {problem.kind} problem has none.")
    names = [spelling(name, network.node_columns) for name in given]
    if len(set(names)) < len(names):
        raise InputError(f"{keyword} names a column twice: {listing(given)}.")
    return [(n, network.column(n), each) for n, each in zip(names, given.values(), strict=True)]


def _codes(noun: str, name: str, column: pd.Categorical, values: Iterable[Any]) -> list[int]:
    """The values' codes. 7 is the value "7", and case matters only where it tells two apart."""
    present = {str(column.categories[code]): code for code in np.unique(column.codes) if code >= 0}
    given = list(values)
    texts = as_text(given)
    spelled = [
        str(value) if str(value) in present else spelling(texts.at(place), present)
        for place, value in enumerate(given)
    ]
    if unknown := [str(v) for v, text in zip(given, spelled, strict=True) if text not in present]:
        raise InputError(
            f"No {noun} has {listing(unknown)} in column {name!r}. Its values: {listing(present)}."
        )
    return [int(present[text]) for text in spelled]


def _range(whose: str, given: Any) -> list[int | None]:
    if (
        isinstance(given, str | Mapping)
        or not isinstance(given, Iterable)
        or len(ends := list(given)) != 2
    ):
        raise InputError(f"The quota for {whose} must be a pair (least, most), not {given!r}.")
    least, most = (
        None if end is None else min(whole_number(end, f"quota for {whose}", 0), UNLIMITED)
        for end in ends
    )
    if least is not None and most is not None and least > most:
        raise InputError(f"The quota for {whose} asks for at least {least} and at most {most}.")
    return [least, most]
