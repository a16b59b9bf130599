"""Kernels of the force layout: edges pull, and all nodes push each other apart.

A node's charge is its degree plus one, which parts communities better than equal charges do.
The push is summed over a quadtree (Barnes–Hut), in which a distant cell acts as one body.
"""

import numpy as np

from msm_core.runtime.threads import fastmath, kernel

BITS = 15
"""The quadtree's depth."""
OPENING = 1.0
"""A cell acts as one body from this many of its widths away."""
MOMENTUM = 0.8
X, Y, CHARGE, REACH, AFTER = range(5)


@kernel
def z_codes(points: np.ndarray, low: float, width: float) -> np.ndarray:
    """Each point's path down the quadtree, two bits a level."""
    codes = np.zeros(len(points), np.int64)
    for i in range(len(points)):
        x = int((points[i, 0] - low) / width * (2**BITS - 1))
        y = int((points[i, 1] - low) / width * (2**BITS - 1))
        for bit in range(BITS):
            codes[i] |= ((x >> bit & 1) | (y >> bit & 1) << 1) << 2 * bit
    return codes


@kernel
def quadtree(
    points: np.ndarray, charges: np.ndarray, codes: np.ndarray, order: np.ndarray, width: float
) -> np.ndarray:
    """The cells in depth-first order, each with the row at which its subtree ends (`AFTER`)."""
    cells = np.zeros((2 * len(points), 5))
    # An entry is a run of sorted points to make a cell of, or the row of a cell to close.
    stack = [(0, len(points), -1)]
    count = 0
    while stack:
        start, stop, row = stack.pop()
        if row >= 0:
            cells[row, AFTER] = count
            continue
        row, count = count, count + 1
        for node in order[start:stop]:
            cells[row, X] += charges[node] * points[node, 0]
            cells[row, Y] += charges[node] * points[node, 1]
            cells[row, CHARGE] += charges[node]
        cells[row, X] /= cells[row, CHARGE]
        cells[row, Y] /= cells[row, CHARGE]
        stack.append((start, stop, row))
        differing, level = codes[order[start]] ^ codes[order[stop - 1]], 0
        if differing:
            while differing >> 2 * level + 2:
                level += 1
            cells[row, REACH] = (OPENING * width / 2 ** (BITS - level - 1)) ** 2
            for i in range(start + 1, stop + 1):
                if i == stop or (codes[order[i]] ^ codes[order[start]]) >> 2 * level:
                    stack.append((start, i, -1))
                    start = i
    return cells[:count]


@fastmath
def pushes(points: np.ndarray, order: np.ndarray, cells: np.ndarray, near: float) -> np.ndarray:
    """The push on a unit charge at each point: charge over distance, eased within `near`."""
    forces = np.zeros_like(points)
    for node in order:
        x, y, push_x, push_y, row = points[node, 0], points[node, 1], 0.0, 0.0, 0
        while row < len(cells):
            dx, dy = x - cells[row, X], y - cells[row, Y]
            squared = dx * dx + dy * dy
            if squared < cells[row, REACH]:
                row += 1
            else:
                strength = cells[row, CHARGE] / (squared + near * near)
                push_x, push_y = push_x + strength * dx, push_y + strength * dy
                row = int(cells[row, AFTER])
        forces[node, 0], forces[node, 1] = push_x, push_y
    return forces


@fastmath
def move(
    points: np.ndarray,
    velocities: np.ndarray,
    forces: np.ndarray,
    starts: np.ndarray,
    neighbors: np.ndarray,
    gravity: float,
    longest: float,
) -> None:
    """Adds the pull of the edges and the center, and moves each node by at most `longest`."""
    for node in range(len(points)):
        x, y, pull_x, pull_y = points[node, 0], points[node, 1], 0.0, 0.0
        for other in neighbors[starts[node] : starts[node + 1]]:
            pull_x, pull_y = pull_x + points[other, 0] - x, pull_y + points[other, 1] - y
        charge = starts[node + 1] - starts[node] + 1
        dx = MOMENTUM * velocities[node, 0] + forces[node, 0] + pull_x / charge - gravity * x
        dy = MOMENTUM * velocities[node, 1] + forces[node, 1] + pull_y / charge - gravity * y
        brake = longest / max(np.sqrt(dx * dx + dy * dy), longest)
        velocities[node, 0], velocities[node, 1] = brake * dx, brake * dy
        points[node, 0], points[node, 1] = x + brake * dx, y + brake * dy
