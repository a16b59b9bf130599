"""Refuses quotas that cannot all be met, and names the clash."""

import re

import numpy as np

from msm_core.constraints.columns import QuotaColumns
from msm_core.constraints.quotas import Quotas
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.text import count


def check_quotas(
    columns: QuotaColumns, forced: list[int], allowed: np.ndarray, budget: int | None
) -> None:
    """Raises unless the forced picks and allowed others can meet the quotas with this
    budget, or with any if it is None."""
    quotas = columns.quotas
    taken, room = quotas.counts(forced), quotas.counts(allowed)
    for row in np.flatnonzero((taken > quotas.most) | (taken + room < quotas.least)):
        who = "{1!r} in column {0!r}".format(*columns.labels[row])
        raise InputError(
            f"{who} may have at most {count(quotas.most[row], 'pick')}, but {taken[row]} of its "
            f"nodes {'is' if taken[row] == 1 else 'are'} forced."
            if taken[row] > quotas.most[row]
            else f"{who} needs {count(quotas.least[row], 'pick')}, but "
            f"{f'only {taken[row] + room[row]}' if taken[row] + room[row] else 'none'} of its "
            "nodes may be picked."
        )
    if budget is not None:
        for place, name in enumerate(columns.ranges):
            column = Quotas(quotas.rows[:, [place]], quotas.least, quotas.most)
            own = np.array([*(label[0] == name for label in columns.labels), False])
            _check_column(name, column, own, forced, allowed, budget)
    if len(columns.ranges) > 1 and len(allowed):
        cells, cell = quotas.after(forced).cells(allowed)
        free = (
            (0, len(allowed)) if budget is None else (min(budget - len(forced), len(allowed)),) * 2
        )
        if cells.best(np.zeros(cell.max() + 1), *free, np.bincount(cell)) is None:
            picks = "any budget" if budget is None else f"a budget of {budget:,}"
            raise InputError(
                f"The quotas on {listing(columns.ranges)} can each be met, but not together with "
                f"{picks}. Loosen one, or allow more nodes."
            )


def _check_column(
    name: str, quotas: Quotas, own: np.ndarray, forced: list[int], allowed: np.ndarray, budget: int
) -> None:
    """`own` flags the rows of the quotas' single column."""
    taken, room, least = quotas.counts(forced), quotas.counts(allowed), quotas.least * own
    if (needed := np.maximum(least, taken).sum()) > budget:
        if needed == least.sum() and own.sum() > 1 and np.ptp(least[own]) == 0:
            each = "a pick" if least.max() == 1 else f"{least.max()} picks"
            cause = f"{own.sum():,} {_plural(name)} need {each} each"
        else:
            also = " and the forced nodes" if needed > least.sum() else ""
            cause = f"The quotas on {name!r}{also} need {count(needed, 'pick')}"
        raise InputError(f"{cause}, and the budget is {budget:,}.")
    possible = np.minimum(quotas.most, taken + room).sum()
    if possible < min(budget, len(forced) + len(allowed)):
        raise InputError(
            f"The quotas on {name!r} allow at most {count(possible, 'pick')}, and the budget is "
            f"{budget:,}."
        )


def _plural(column: str) -> str:
    """Such as "villages" and "counties", where the column's name is a plain word."""
    if not re.fullmatch(r"[A-Za-z][a-z]{2,}", column) or re.search(r"([sxz]|[cs]h)$", column):
        return f"values of {column!r}"
    return re.sub(r"(?<=[^aeiou])y$", "ie", column.lower()) + "s"
