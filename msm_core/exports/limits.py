"""`eligible` and `quotas` as flags, and in words."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from msm_core.runtime.errors import InputError
from msm_core.runtime.text import count, quoted

ELIGIBLE_HELP = "Only nodes with this value may be picked, as in leader=yes. Repeatable."
QUOTAS_HELP = (
    "The least and the most picks for each value, as in village=1:3, or for one value, as in "
    "gender=woman=10: with no most. Repeatable."
)
MOST_NAMED = 12
_QUOTA = re.compile(r"([^=]+)=(?:(.+)=)?([0-9]{0,9}):([0-9]{0,9})", re.DOTALL)


def from_flags(eligible: Iterable[str] | None, quotas: Iterable[str] | None) -> dict[str, Any]:
    """The keywords of `solve`, each None if its flag was not given."""
    lists: dict[str, list[str]] = {}
    for word in eligible or ():
        column, equals, value = word.partition("=")
        if not equals:
            raise InputError(f"--eligible takes COLUMN=VALUE, as in leader=yes, not {word!r}.")
        lists.setdefault(column, []).append(value)
    ranges: dict[str, Any] = {}
    for word in quotas or ():
        if not (found := _QUOTA.fullmatch(word)):
            raise InputError(
                f"--quotas takes COLUMN=LEAST:MOST or COLUMN=VALUE=LEAST:MOST, not {word!r}."
            )
        column, value, *ends = found.groups()
        pair, known = [int(end) if end else None for end in ends], ranges.get(column, {})
        if isinstance(known, list) or value in known or (known and value is None):
            raise InputError(
                f"--quotas limits {column!r} twice. Give one range for all of its values, or one "
                "for each value that you name."
            )
        ranges[column] = pair if value is None else known | {value: pair}
    return {"eligible": lists or None, "quotas": ranges or None}


def as_flags(eligible: Mapping[str, list[str]], quotas: Mapping[str, Any]) -> dict[str, list[str]]:
    """The words for each of the two flags."""

    def ends(pair: list[int | None]) -> str:
        return ":".join("" if end is None else str(end) for end in pair)

    return {
        "eligible": [f"{name}={value}" for name, values in eligible.items() for value in values],
        "quotas": [
            f"{name}={'' if value is None else value + '='}{ends(pair)}"
            for name, value, pair in _rows(quotas)
        ],
    }


def phrases(eligible: Mapping[str, list[str]], quotas: Mapping[str, Any]) -> list[str]:
    """Each limit in a few words."""
    found = [
        f"only picks whose {quoted(name)} is {' or '.join(map(quoted, values[:MOST_NAMED]))}"
        + f" or one of {len(values) - MOST_NAMED:,} more" * (len(values) > MOST_NAMED)
        for name, values in eligible.items()
    ]
    for name, value, (least, most) in _rows(quotas):
        if most is None:
            amount = f"at least {count(least or 0, 'pick')}"
        else:
            start = "exactly " if least == most else f"{least:,} to " if least else "at most "
            amount = start + count(most, "pick")
        whom = f"each {quoted(name)}" if value is None else f"{quoted(name)} {quoted(value)}"
        found.append(f"{amount} for {whom}")
    return found


def _rows(quotas: Mapping[str, Any]) -> list[tuple[str, str | None, list[Any]]]:
    return [
        (name, value, pair)
        for name, ranges in quotas.items()
        for value, pair in (ranges if isinstance(ranges, dict) else {None: ranges}).items()
    ]
