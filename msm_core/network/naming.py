"""Names of columns and groups."""

from collections.abc import Collection, Container


def free_name(name: str, taken: Container[str]) -> str:
    """The name, with a number after it if it is taken."""
    free, number = name, 1
    while free in taken:
        number += 1
        free = f"{name} {number}"
    return free


def spelling(name: str, names: Collection[str]) -> str:
    """The one of `names` that differs from the name only in case. With none or two, the name."""
    matches = [other for other in names if other.casefold() == str(name).casefold()]
    return matches[0] if len(matches) == 1 else name
