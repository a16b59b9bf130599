"""What is known about a network's columns beside their texts."""

from collections.abc import Collection
from dataclasses import dataclass, field

from msm_core.data.naming import spelling
from msm_core.runtime.errors import InputError


@dataclass(frozen=True)
class Metadata:
    """`blank` names the columns that were left out because they have no value.

    `node_thousands` and `edge_thousands` have, by column, the signs that part thousands in a number
    such as `1,250`, as `decimals.py` settles them. `pairs` is set if the edges came from a table of
    nearly all pairs, as `pairs.py` finds.

    Workspaces store these fields, so none may be renamed.
    """

    blank: tuple[str, ...] = ()
    node_thousands: dict[str, str] = field(default_factory=dict)
    edge_thousands: dict[str, str] = field(default_factory=dict)
    pairs: str | None = None
    item: str = "node"
    """What messages call a node. The tables of a region have places and sites."""


def refuse_blank(name: str, blank: Collection[str]) -> None:
    """Refuses a column that the input had, but without a value."""
    if (name := spelling(name, blank)) in blank:
        raise InputError(
            f"Column {name!r} is blank in every row. Fill it in, or choose another column."
        )
