"""Chooses how, and how many, cascades are sampled for the solvers."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from msm_core.problems.arcs import arc_ends
from msm_core.problems.cascades.assembly import assemble
from msm_core.problems.cascades.components import components
from msm_core.problems.cascades.drawn import PLAIN, Draw
from msm_core.problems.cascades.models import Cascade
from msm_core.problems.cascades.rooted_sets import as_table, draw_for_groups
from msm_core.problems.cascades.separate_worlds import separate_worlds
from msm_core.problems.cascades.shared_worlds import shared_worlds
from msm_core.problems.cascades.skipping import Backward, by_head
from msm_core.problems.coverage import Coverage, coverage_of
from msm_core.problems.groups import Groups
from msm_core.runtime import memory
from msm_core.runtime.errors import InputError
from msm_core.runtime.progress import Control
from msm_core.runtime.threads import slices, spread, thread_count

PER_COLOR = 1_000_000
"""By default a color's nodes are observed this often together, as far as `WORK` allows."""
MOST_PER_NODE = 200_000
WORK = 20_000_000
"""Members of all sets that the default aims to stay under."""
PIECE = 500_000
"""Members drawn in one kernel call."""
TRIAL_SETS = 128
MOST_MEMBERS = 2**30
BYTES_A_MEMBER, BYTES_A_SET = 14, 90


@dataclass(frozen=True)
class _Plan:
    """Node v is a root in `repeats[v]` worlds; `draw(piece)` over all pieces gives the sets."""

    repeats: np.ndarray
    draw: Callable[[slice], Draw]
    pieces: list[slice]
    members: float
    sets: float


def sample(
    cascade: Cascade, groups: Groups, samples: int | None, key: np.uint64, control: Control
) -> tuple[Coverage, int]:
    """The sampled objective, and by how much its tallies exceed people."""
    control.report(0, "Sampling cascades")
    if not cascade.plain:
        return _of_rooted_sets(cascade, groups, samples, key, control), 1
    plan = _plan(cascade, groups, samples, key)
    _check_fit(plan.members, plan.sets, int(plan.repeats.max()), samples)
    size, drawn = cascade.size, []
    alone = np.zeros(size)
    for batch in slices(len(plan.pieces), 2 * thread_count()):
        control.report(0.8 * batch.start / len(plan.pieces), "Sampling cascades")
        for sets, members, counts in spread(plan.draw, plan.pieces[batch]):
            drawn.append((sets, members))
            alone += counts
    singles = np.tile(np.array([1, 1, PLAIN], np.int32), size)
    drawn.append((singles, np.arange(size, dtype=np.int32)))
    sets, members = (np.concatenate(arrays) for arrays in zip(*drawn, strict=True))
    del drawn
    control.report(0.8, "Indexing the cascades")
    sets = sets.reshape(-1, 3)
    first_roots = members[np.cumsum(sets[:, 0], dtype=np.int64) - sets[:, 0]]
    weights = (1 / plan.repeats * plan.repeats.max())[first_roots].round(12)
    weights[-size:] *= alone
    return assemble(sets, members, weights, groups), int(plan.repeats.max())


def _of_rooted_sets(
    cascade: Cascade, groups: Groups, samples: int | None, key: np.uint64, control: Control
) -> Coverage:
    """For any model: sets in worlds of their own, `samples` for each node of each tally."""
    members, rng, size = groups.membership(), np.random.default_rng(key), cascade.size
    people, nodes = members.sum(axis=0), np.bincount(members.indices, minlength=members.shape[1])
    tried = np.where(nodes > 0, TRIAL_SETS, 0)
    trial = draw_for_groups(cascade, members, tried, np.ones(len(tried)), size, rng, Control())
    costs = 1 + np.array([sum(piece.work for piece in own) for own in trial]) / TRIAL_SETS
    each = min(PER_COLOR, max(WORK / costs.sum(), TRIAL_SETS))
    counts = nodes * samples if samples else np.where(nodes > 0, int(each), 0)
    _check_fit(2 * (counts * costs).sum(), counts.sum(), samples or int(each), samples)
    pieces = draw_for_groups(cascade, members, counts, costs, size, rng, control.part(0, 0.8))
    control.report(0.8, "Indexing the cascades")
    drawn = [piece.sets for own in pieces for piece in own]
    owners = [tally for tally, own in enumerate(pieces) for _ in own]
    sets, weights = as_table(drawn, owners, (size, len(counts)))
    weights.data *= (people / np.maximum(counts, 1))[weights.indices]
    return coverage_of(sets, weights, np.arange(size), size)


def _plan(cascade: Cascade, groups: Groups, samples: int | None, key: np.uint64) -> _Plan:
    size, chance = cascade.size, cascade.chance
    sizes = np.append(groups.spread, [size, size])
    wanted = np.minimum(np.ceil(PER_COLOR / sizes[groups.slots].min(axis=1)), MOST_PER_NODE)
    tails, heads = arc_ends(cascade.network)
    if cascade.symmetric:
        # An edge is flipped once for both directions. The edges are the tails of a single node.
        numbers = np.arange(len(tails) // 2, dtype=np.int32)
        edges = by_head(numbers, np.zeros_like(numbers), chance[: len(numbers)], 1)
        return _plan_whole(
            lambda piece: components(edges, tails, heads, size, key, piece.start, piece.stop),
            chance.sum() / 8,
            samples,
            wanted,
        )
    backward = by_head(tails, heads, chance, size)
    separate = None if samples else _plan_separate(backward, wanted, key)
    if separate and separate.members < 30 * separate.repeats.sum():
        return separate
    most = min(MOST_MEMBERS, max(5 * WORK, 100 * size))
    shared = _plan_whole(
        lambda piece: shared_worlds(backward, key, piece.start, piece.stop, most),
        size + chance.sum() / 4,
        samples,
        wanted,
        most,
    )
    # Roots that share worlds err together, so sharing has to buy many more observations.
    return separate if separate and shared.repeats.max() < 4 * separate.repeats.max() else shared


def _plan_whole(
    draw: Callable[[slice], Draw],
    overhead: float,
    samples: int | None,
    wanted: np.ndarray,
    most: float = np.inf,
) -> _Plan:
    """Every node is observed in the same worlds, whose size a few of them foretell."""
    size = len(wanted)
    trial = int(np.clip(20_000 // size, 1, 50))
    sets, members, _ = draw(slice(0, trial))
    members_each = float(size) ** 2 / 2 if len(members) > most else len(members) / trial
    cost = max(1.0, members_each, overhead)
    affordable = max(WORK / cost, min(200, 4 * WORK / cost), 4)
    count = samples or int(min(max(wanted.max(), 1000), affordable))
    pieces = slices(count, int(np.clip(PIECE / cost, 1, count // 8 + 1)))
    sets_each = len(sets) / 3 / trial
    return _Plan(np.full(size, count), draw, pieces, members_each * count, sets_each * count)


def _plan_separate(backward: Backward, wanted: np.ndarray, key: np.uint64) -> _Plan:
    """Each node is observed in worlds of its own: more of them the smaller its color."""
    rng = np.random.default_rng(key)
    tried = members = sets = 0
    while tried < 4096 and members < PIECE:
        roots = rng.choice(len(wanted), max(4, tried), p=wanted / wanted.sum())
        trial = separate_worlds(backward, roots, np.ones_like(roots), key + np.uint64(tried))
        tried, sets, members = (
            tried + len(roots),
            sets + len(trial[0]) // 3,
            members + len(trial[1]),
        )
    cost = 1 + members / tried
    repeats = np.ceil(wanted * min(1, WORK / (cost * wanted.sum()))).astype(np.int64)
    progress = np.cumsum(repeats) * cost // PIECE
    cuts = [0, *np.flatnonzero(np.diff(progress)) + 1, len(wanted)]
    nodes, total = np.arange(len(wanted)), repeats.sum()
    return _Plan(
        repeats,
        lambda piece: separate_worlds(backward, nodes[piece], repeats[piece], key),
        list(map(slice, cuts, cuts[1:])),
        members / tried * total,
        sets / tried * total,
    )


def _check_fit(members: float, sets: float, count: int, samples: int | None) -> None:
    needed = BYTES_A_MEMBER * members + BYTES_A_SET * sets
    share = min(memory.room_for(needed), MOST_MEMBERS / max(1, members))
    if share < 1:
        fitting = int(0.9 * share * count)
        advice = f"Set samples to {fitting:,} or fewer" if fitting else "Lower the probability"
        raise InputError(
            f"{count:,} samples of this network would take about {needed / 1e9:,.1f} GB of memory, "
            f"more than fits. {advice}{', or leave samples unset' if samples else ''}."
        )
