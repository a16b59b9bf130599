"""The caps that Linux puts on a container, a service or a batch job. Elsewhere there are none.

A cap may stand on the process's own control group or on any above it, in version 1 or 2 files.
"""

import math
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

ROOT = Path("/")
_MEMORY_FILES = (
    ("memory.max", "memory.current", ""),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_"),
)
_CPU_FILES = (("cpu.max",), ("cpu.cfs_quota_us", "cpu.cfs_period_us"))


def free_bytes() -> Iterator[int]:
    """Under each cap, what the group's processes leave free. Cached files count as free."""
    for folder in _folders("memory"):
        for cap, usage, prefix in _MEMORY_FILES:
            with suppress(ValueError):  # The file is absent, or says "max".
                room = int(_text(folder / cap)) - int(_text(folder / usage) or 0)
                stat = dict(map(str.split, _text(folder / "memory.stat").splitlines()))
                cached = (f"{prefix}active_file", f"{prefix}inactive_file")
                yield room + sum(int(stat.get(name, 0)) for name in cached)


def cores() -> Iterator[int]:
    """Each CPU quota, rounded up to whole cores."""
    for folder in _folders("cpu"):
        for names in _CPU_FILES:
            with suppress(ValueError):
                quota, period = (int(n) for name in names for n in _text(folder / name).split())
                if quota > 0:
                    yield math.ceil(quota / period)


def _folders(controller: str) -> Iterator[Path]:
    groups: dict[str, PurePosixPath] = {}  # By controller; the one of version 2 is named "".
    for line in _text(ROOT / "proc/self/cgroup").splitlines():
        _, names, path = line.split(":", 2)
        groups |= dict.fromkeys(names.split(","), PurePosixPath(path))
    for line in _text(ROOT / "proc/self/mountinfo").splitlines():
        _, _, _, top, mount, *_, kind, _, options = line.split(" ")
        if kind == "cgroup2" or (kind == "cgroup" and controller in options.split(",")):
            own = groups.get(controller if kind == "cgroup" else "", PurePosixPath(top))
            # A container's mount shows only the groups from `top` down.
            for group in (own, *own.parents):
                if group.is_relative_to(top):
                    yield ROOT / mount.lstrip("/") / group.relative_to(top)


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""
