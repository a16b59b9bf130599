"""Quadratic upper bounds on covering functions, from Hunter's inequality.

Let x_v be 1 for the picks and 0 for the other elements. For a set R and any forest T on it,

    [the picks hit R] ≤ Σ_{v in R} x_v − Σ_{uv in T} x_u x_v.

The right side counts the picks in R, less the edges of T between them. That is the number of trees
that T leaves on those picks, which is at least 1 if there is any. The left side is also at most 1.
Each set may use either bound and any forest, so no choice that is made here can give a false cut.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from msm_core.problems.offers import Covering
from msm_core.runtime.repeatable import dot
from msm_core.runtime.threads import bare, spread

HUBS = 6
"""A member's parent in its tree is one of so many members with the most mass. On dense networks,
one leaves a gap of 1.8% where six leave 0.6%, and more gain nothing."""
HEAVY = 4
"""A set with so many times the usual weight is shared among all batches. In one batch alone it
would throw the next step off."""
FEWEST_JOBS = 4
"""With fewer colors, each color's sets are split so that threads can share them. Each job needs a
matrix of its own. Their number does not depend on the cores, and so neither do the sums."""


class Quadratic(NamedTuple):
    """The function constant + slopes · x + Σ_uv pairs[u, v] x_u x_v, with u and v in a pool."""

    constant: float
    slopes: np.ndarray
    pairs: np.ndarray

    def toward(self, other: Quadratic, share: float) -> Quadratic:
        """A mean of the two, in which the other has this share."""
        constant = self.constant + share * (other.constant - self.constant)
        slopes = self.slopes + share * (other.slopes - self.slopes)
        return Quadratic(constant, slopes, self.pairs + share * (other.pairs - self.pairs))


class HunterCuts:
    """Cuts the sets, one of their `batches` at a time. Trees use only the members in the pool."""

    def __init__(self, covering: Covering, size: int, pool: np.ndarray, batches: int) -> None:
        self._covering, self._batches, self._done = covering, batches, 0
        self._places = np.full(size, -1, np.int32)
        self._places[pool] = np.arange(len(pool))
        self._jobs, splits = [], -(-FEWEST_JOBS // len(covering.sets))
        for color, own in enumerate(covering.sets):
            pieces = [(*s, HEAVY * np.median(s[2][s[2] > 0])) for s in own if s[2].any()]
            self._jobs += [(color, pieces[split::splits]) for split in range(splits)]
        self._shapes = (), (size,), (len(pool), len(pool))
        self._sums = [np.zeros((len(self._jobs), *shape)) for shape in self._shapes]

    def next_batch(
        self, color_weights: np.ndarray, mass: np.ndarray, together: np.ndarray
    ) -> tuple[Quadratic, np.ndarray]:
        """Estimates of a cut on the colors' weighted mean, and of each color's cut at a point.

        They are close at that point: where each element has this `mass`, and each two of the pool
        are picked `together` so often.
        """
        batch, self._done = self._done % self._batches, self._done + 1
        point = self._places, mass.astype(np.float32), together.astype(np.float32)
        terms = [np.zeros((len(self._jobs), *shape)) for shape in self._shapes]
        values, (base, scale, _) = np.zeros(len(self._jobs)), self._covering

        def work(job: int) -> None:
            sums, size = np.zeros(2), len(together) + 1
            scratch = np.empty((2, size), np.int32), np.empty(size, np.float32)
            for piece in self._jobs[job][1]:
                filled = sums, terms[1][job], terms[2][job]
                _add_sets(*piece, batch, self._batches, *point, *filled, *scratch)
            terms[0][job], values[job] = sums
            for total, term in zip(self._sums, terms, strict=True):
                total[job] += term[job]

        spread(work, range(len(self._jobs)))
        values = base + scale * np.bincount([color for color, _ in self._jobs], values)
        return self._weighted(terms, color_weights, 1), values

    def true_cut(self, color_weights: np.ndarray) -> Quadratic:
        """A bound on the colors' weighted mean: the mean of the cuts since the last such call."""
        assert self._done and self._done % self._batches == 0, "Sets must be cut equally often"
        cut, self._done = self._weighted(self._sums, color_weights, self._done), 0
        for total in self._sums:
            total[:] = 0
        return cut

    def _weighted(self, terms: list[np.ndarray], weights: np.ndarray, count: int) -> Quadratic:
        base, scale, _ = self._covering
        units = (weights * scale / count)[[color for color, _ in self._jobs]]
        hit, slopes, pairs = (np.einsum("j,j...->...", units, term) for term in terms)
        return Quadratic(float(dot(weights, base) + hit), slopes, (pairs + pairs.T) / -2)


@bare
def _add_sets(
    starts: np.ndarray,
    members: np.ndarray,
    weights: np.ndarray,
    heavy: float,
    batch: int,
    batches: int,
    places: np.ndarray,
    mass: np.ndarray,
    together: np.ndarray,
    sums: np.ndarray,
    slopes: np.ndarray,
    pairs: np.ndarray,
    lists: np.ndarray,
    masses: np.ndarray,
) -> None:
    """`sums` gets the weight of the sets that count as hit, and the value of all at the point."""
    pooled, parents, turn = lists[0], lists[1], batches - 1
    for row in range(len(weights)):
        turn = turn + 1 if turn + 1 < batches else 0
        if turn != batch and weights[row] < heavy:
            continue
        count, value = 0, 0.0
        for entry in range(starts[row], starts[row + 1]):
            member = members[entry]
            pooled[count], masses[count] = places[member], mass[member]
            value += mass[member]
            count += places[member] >= 0
        # The hubs come first, and each member's parent is before it. So there is no cycle.
        for place in range(min(HUBS, count - 1)):
            top = place
            for other in range(place + 1, count):
                top = other if masses[other] > masses[top] else top
            pooled[place], pooled[top] = pooled[top], pooled[place]
            masses[place], masses[top] = masses[top], masses[place]
        for place in range(1, count):
            child, parent = pooled[place], pooled[0]
            for other in range(1, min(place, HUBS)):
                if together[pooled[other], child] > together[parent, child]:
                    parent = pooled[other]
            parents[place] = parent
            value -= together[parent, child]
        weight = weights[row] * (batches if weights[row] < heavy else 1)
        sums[1] += weight * min(value, 1.0)
        # Near a tie the constant is better, since it gives no slope to members outside the pool.
        if value + 1e-3 * (starts[row + 1] - starts[row] - count) >= 1:
            sums[0] += weight
            continue
        for entry in range(starts[row], starts[row + 1]):
            slopes[members[entry]] += weight
        for place in range(1, count):
            pairs[parents[place], pooled[place]] += weight
