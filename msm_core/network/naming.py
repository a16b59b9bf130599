"""Names for new columns and groups."""

from collections.abc import Container


def free_name(name: str, taken: Container[str]) -> str:
    """The name, with a number after it if it is taken."""
    free, number = name, 1
    while free in taken:
        number += 1
        free = f"{name} {number}"
    return free
