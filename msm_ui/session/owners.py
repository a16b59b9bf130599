"""The owners of stored settings: each kind of problem, and Compare for networks and for regions."""

from msm_core.data.region import Region
from msm_core.problems.registry import KINDS

_COMPARE = {"compare": "network", "compare-region": Region.noun}
DATA = {name: kind.data for name, kind in KINDS.items()} | _COMPARE
"""The noun of the data that each one's settings are about."""


def on_compare(kind: str) -> str:
    """A region has its own, since its columns and its unit are not the network's."""
    return "compare-region" if DATA[kind] == Region.noun else "compare"


def route(owner: str) -> str:
    """The name of its page's script."""
    return "compare" if owner in _COMPARE else {"siting": "sites"}.get(owner, owner)
