"""A problem restricted to a pool of elements, written out as weighted facility location."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from msm_core.problems.base import FacilityState
from msm_core.progress import Control


@dataclass(frozen=True)
class Offers:
    """f_c(S) = base[c] + Σ_i weights[i, c] · max over v in S of offers[i, v].

    Column v of `offers` is the element `pool[v]`.
    """

    pool: np.ndarray
    base: np.ndarray
    offers: csr_array
    weights: csr_array


def table_size(state: FacilityState, pool: np.ndarray, probes: int = 32) -> float:
    """An estimate of the entries that `tabulate` would read."""
    probed = pool[np.unique(np.linspace(0, len(pool) - 1, probes).astype(int))]
    return float(np.mean([len(state.offers(element)[0]) for element in probed])) * len(pool)


def tabulate(state: FacilityState, pool: np.ndarray, control: Control) -> Offers:
    """What the pool can add to the state. Items with the same offers become one."""
    rows = []
    for element in pool:
        control.check()
        rows.append(state.offers(element))
    items, worths = (np.concatenate(arrays) for arrays in zip(*rows, strict=True))
    starts = np.cumsum([0, *(len(row[0]) for row in rows)])
    del rows
    used = np.flatnonzero(np.bincount(items))
    numbers = np.zeros(items.max(initial=0) + 1, np.int32)
    numbers[used] = np.arange(len(used))
    unit = worths.max(initial=1)
    by_element = csr_array((worths / unit, numbers[items], starts), shape=(len(pool), len(used)))
    offers = by_element.T.tocsr()
    control.check()

    # Equal rows have equal products with a random vector; 100 bits rule out a chance match.
    prints = offers @ np.random.default_rng(0).random((len(pool), 2))
    order = np.argsort(prints[:, 0], kind="stable")
    new = np.ones(len(order), bool)
    new[1:] = (prints[order[1:]] != prints[order[:-1]]).any(axis=1)
    bounds = np.append(np.flatnonzero(new), len(order))
    merge = csr_array((np.ones(len(order)), order, bounds), shape=(len(bounds) - 1, len(order)))
    control.check()
    problem = state.problem
    weights = (merge @ state.item_weights(used))[:, : len(problem.colors)]
    weights.data *= unit * problem.scale[weights.indices]
    # Back in the problem's own order, the items of one element lie close together in memory.
    kept = np.argsort(order[new])
    kept = kept[np.diff(weights.indptr)[kept] > 0]
    return Offers(pool, state.values, offers[order[new][kept]], weights[kept])
