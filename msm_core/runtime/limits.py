"""Size limits, checked before the memory is spent."""

from msm_core.runtime.errors import InputError

MAX_FILE_BYTES = 200 * 10**6
MAX_UNPACKED_BYTES = 10**9
MAX_NODES = 5_000_000
MAX_EDGES = 20_000_000
MAX_PAIRS = 60_000_000
"""Of a place and a site that are in range of each other. They take 1.8 GB to set up."""
MAX_COLORS = 256


def check_size(nodes: float = 0, edges: float = 0) -> None:
    """Refuses a network past the limits."""
    for count, limit, what in ((nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges")):
        if count > limit:
            raise InputError(f"The network has {count:,.0f} {what}; the limit is {limit:,}.")


def check_colors(count: int, source: str) -> None:
    """Refuses too many colors; `source` says where they come from, such as "Column 'zip'"."""
    if count > MAX_COLORS:
        raise InputError(
            f"{source} gives {count:,} colors; the limit is {MAX_COLORS}. "
            "Merge small groups, bin the values or choose another column."
        )
