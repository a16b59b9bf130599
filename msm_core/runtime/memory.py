"""Refuses work that would not fit in memory, before it starts."""

import sys

import psutil

from msm_core.runtime import cgroups
from msm_core.runtime.errors import InputError


def available() -> int:
    """Bytes that this process can still use, under a container's or a shell's cap too."""
    room = [psutil.virtual_memory().available, *cgroups.free_bytes()]
    if sys.platform == "linux":
        import resource

        if (address_space := resource.getrlimit(resource.RLIMIT_AS)[0]) >= 0:
            room.append(address_space - psutil.Process().memory_info().vms)
    return max(0, min(room))


def room_for(needed: float) -> float:
    """The share of `needed` bytes that fits, at most 1. Small needs are not looked into."""
    return 1.0 if needed < 2**26 else min(1.0, 0.8 * available() / needed)


def require(needed: float, what: str, advice: str) -> None:
    """Raises unless `needed` bytes fit; `advice` names the setting to change."""
    if room_for(needed) < 1:
        raise InputError(
            f"{what} would take about {needed / 1e9:,.1f} GB of memory, and "
            f"{available() / 1e9:,.1f} GB are free. {advice}"
        )
