"""Names of columns and groups."""

import re
from collections.abc import Collection, Container
from functools import lru_cache

WEIGHTS = frozenset(
    {"weight", "weights", "w", "value", "strength", "distance", "length", "cost", "count", "freq"}
    | {"frequency", "score", "rating", "capacity", "amount", "gewicht", "poids", "peso"}
)
# Of those, the ones for which a greater value means a looser tie.
LENGTHS = frozenset({"distance", "length", "cost"})
_TRIPS = frozenset(
    {"travel", "traveltime", "trip", "journey", "drive", "driving", "walk", "walking"}
)
_MEASURES = frozenset(
    {"dist", "len", "km", "meters", "metres", "miles", "time", "duration", "minutes", "min", "mins"}
    | {"seconds", "hours", "traveltime", "traveltimes"}
)
WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W\d_A-Z]+|[0-9]+")
_JOINED = re.compile(r"(source|target|from|to|src|dst)(node|id|nodeid|user)|(node|user)(a|b|id)")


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


def is_length(name: str) -> bool:
    """Whether the name is that of a distance, a time or a cost."""
    return not (LENGTHS | _MEASURES).isdisjoint(words(name))


def is_trip(name: str) -> bool:
    """Whether it is the length of a whole trip, as `travel_time` and `total_cost` are."""
    return is_length(name) and not (_TRIPS | {"total"}).isdisjoint(words(name))


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """`FromNodeId`, `from_node_id` and `FROM NODE ID` all give from, node, id."""
    found: list[str] = []
    for word in map(str.casefold, WORD.findall(name[:100])):
        joined = _JOINED.fullmatch(word)
        found += filter(None, joined.groups()) if joined else [word]
    return tuple(found)
