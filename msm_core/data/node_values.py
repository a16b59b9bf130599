"""Node columns: one spelling for a group, and one value for a node."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from msm_core.data.repeated_ids import telling_column
from msm_core.data.report import ReadReport, counted, shown
from msm_core.data.text_column import TextColumn, matching, strings, tidy, whole_numbers
from msm_core.data.values import TWO_WAYS, id_order, natural_order
from msm_core.runtime.errors import InputError, listing

PLACEHOLDERS = frozenset({"na", "n/a", "#n/a", "nan", "null", "none", "<na>", "\\n", "?", "-"})
_KEEP_ONE = " Keep one of them."
_MOST_SORTED_BY_PYTHON = 10_000
# East Asian keyboards type ASCII letters and digits in full-width forms.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}


def fold(name: str, column: TextColumn, report: ReadReport, whole: bool = True) -> TextColumn:
    """Merges values that differ only in case or width, and empties the ones marked as missing.

    With `whole`, a column of `1.0, 2.0` becomes `1, 2`.
    """
    column = column.normalized()
    missing = {tidy(value).casefold() for value in report.options.missing_values}
    column = _without(column, missing)
    if whole:
        column = _without(column.respelled(whole_numbers(column.values, column.used())), missing)
    spellings = column.values.to_pylist()
    keys = [(text if text.isascii() else text.translate(_NARROW)).casefold() for text in spellings]
    if len(set(keys)) == len(keys):
        return column
    counts = np.bincount(column.codes, minlength=len(keys)).tolist()
    # The commonest spelling stands, then "Male" before "MALE"; the order of rows has no say.
    ranks = [
        (-count, not text.istitle(), text) for count, text in zip(counts, spellings, strict=True)
    ]
    chosen: dict[str, str] = {}
    for _, key, spelling in sorted(zip(ranks, keys, spellings, strict=True)):
        chosen.setdefault(key, spelling)
    changed = sorted(
        f"{spelling} → {chosen[key]}"
        for key, spelling, count in zip(keys, spellings, counts, strict=True)
        if count and spelling != chosen[key]
    )
    if changed:
        report.notes.append(f"Merged spellings in column {name!r}: {listing(changed, 5)}.")
    return column.respelled(strings(chosen[key] for key in keys))


def is_plain(column: TextColumn) -> bool:
    """False for `1.000, 2.000`, whose spelling must wait until the decimal mark is known."""
    values = column.values.filter(column.used())
    return not matching(values, f"{TWO_WAYS}|[^0-9]*").all() or not matching(values, TWO_WAYS).any()


def _without(column: TextColumn, missing: set[str]) -> TextColumn:
    if not missing:
        return column
    return column.blanked(np.array([t.casefold() in missing for t in column.values.to_pylist()]))


def by_node(column: TextColumn, nodes: np.ndarray, count: int) -> tuple[TextColumn, np.ndarray]:
    """The first value given for each of `count` nodes, and the rows that contradict it."""
    rows = np.flatnonzero(column.filled())
    first = np.full(count, len(nodes))
    np.minimum.at(first, nodes[rows], rows)
    values = column.padded(1)[first]
    return values, rows[values.codes[nodes[rows]] != column.codes[rows]]


def settle_all(
    columns: Mapping[str, TextColumn], nodes: TextColumn, lines: np.ndarray, report: ReadReport
) -> dict[str, TextColumn]:
    """Settles the columns of one table. If many ids repeat, a refusal says how the rows differ."""
    try:
        return {name: settle(name, each, nodes, lines, report) for name, each in columns.items()}
    except InputError as error:
        if (name := telling_column(nodes.codes, columns)) is None:
            raise
        raise InputError(
            f"{str(error).removesuffix(_KEEP_ONE)} The ids repeat, and column {name!r} tells their "
            f"rows apart. If the ids start again in each {name!r}, join the two into one id, in "
            f"the edges too. If each row has one figure of a node, give each {name!r} a column."
        ) from None


def settle(
    name: str, column: TextColumn, nodes: TextColumn, lines: np.ndarray, report: ReadReport
) -> TextColumn:
    """One value for each id of `nodes`, from rows that may name a node several times."""
    column = fold(name, column, report, whole=is_plain(column))
    values, conflicts = by_node(column, nodes.codes, len(nodes.values))
    if len(conflicts):
        row = conflicts[np.argmin(lines[conflicts])]
        other = np.flatnonzero((nodes.codes == nodes.codes[row]) & column.filled())[0]
        raise InputError(
            f"Node {shown(nodes.at(row))} is listed more than once with conflicting values in "
            f"column {name!r}: {shown(column.at(other))} on line {lines[other]} and "
            f"{shown(column.at(row))} on line {lines[row]}.{_KEEP_ONE}"
        )
    return values


def sorted_groups(column: TextColumn) -> pd.Categorical:
    """With the groups in an order that does not depend on the order of rows."""
    if len(column.values) > _MOST_SORTED_BY_PYTHON:
        return column.categorical(id_order(column.values))
    return column.categorical(natural_order(column.values.to_pylist()))


def note_gaps(name: str, column: pd.Categorical, report: ReadReport) -> None:
    report.without_value[name] = int(np.count_nonzero(column.codes < 0))
    if len(column.categories) > _MOST_SORTED_BY_PYTHON:
        return
    for code, value in enumerate(column.categories):
        if value.casefold() in PLACEHOLDERS:
            size = counted(np.count_nonzero(column.codes == code), "node")
            report.warnings.append(
                f"{value!r} in column {name!r} ({size}) counts as a group. "
                "If it means no value, mark it as missing."
            )
