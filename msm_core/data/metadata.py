"""What is known about a network's columns beside their texts."""

from collections.abc import Collection
from dataclasses import dataclass

from msm_core.data.naming import spelling
from msm_core.runtime.errors import InputError


@dataclass(frozen=True)
class Metadata:
    """`blank` names the columns that were left out because they have no value.

    Workspaces store these fields, so none may be renamed.
    """

    blank: tuple[str, ...] = ()


def refuse_blank(name: str, blank: Collection[str]) -> None:
    """Refuses a column that the input had, but without a value."""
    if (name := spelling(name, blank)) in blank:
        raise InputError(
            f"Column {name!r} is blank in every row. Fill it in, or choose another column."
        )
