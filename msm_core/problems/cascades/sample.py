"""Chooses how, and how many, cascades are sampled for the solvers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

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
"""How often a color's nodes are observed in all, by default and if `WORK` allows. Independent
observations would then give its share a standard error of at most 0.0005."""
MOST_PER_NODE = 200_000
"""The most default observations of one node, so that a color of under 5 nodes takes less work."""
WORK = 20_000_000
"""The set members that a default sample aims to stay under. They take about 300 MB."""
PIECE = 500_000
"""The set members that one kernel call draws. More would delay a cancel, and fewer add overhead."""
TRIAL_SETS = 128
"""The sets drawn for each color to estimate their size, which need only be roughly right."""
MOST_MEMBERS = 2**30
"""The most members of any sample, so that their positions fit in 32 bits with room to spare."""
BYTES_A_MEMBER, BYTES_A_SET = 14, 90
"""Estimates of the peak memory while a sample is indexed, when it is held in several forms."""


@dataclass(frozen=True)
class _Plan:
    """Node v is a root in `repeats[v]` worlds; `draw(start, stop)` gives a piece's sets."""

    repeats: np.ndarray
    draw: Callable[[int, int], Draw]
    pieces: list[slice]
    members: float
    sets: float


def sample(
    cascade: Cascade, groups: Groups, samples: int | None, key: np.uint64, control: Control
) -> tuple[Coverage, int]:
    """The sampled objective, and the number to divide its tallies by to get people."""
    control.report(0, "Sampling cascades")
    if not cascade.plain:
        return _of_rooted_sets(cascade, groups, samples, key, control), 1
    plan = _plan(cascade, groups, samples, key)
    _check_fit(plan.members, plan.sets, int(plan.repeats.max()), samples)
    size, drawn, alone = cascade.size, [], np.zeros(cascade.size)
    spans = [(piece.start, piece.stop) for piece in plan.pieces]
    for batch in slices(len(plan.pieces), 2 * thread_count()):
        control.report(0.8 * batch.start / len(plan.pieces), "Sampling cascades")
        for sets, members, counts in spread(lambda ends: plan.draw(*ends), spans[batch]):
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
    """Reverse-reachable sets, which suit any model. A group gets `samples` sets for each node."""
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
        # One draw decides both directions of an edge, so all edges are listed under one node.
        numbers = np.arange(len(tails) // 2, dtype=np.int32)
        edges = by_head(numbers, np.zeros_like(numbers), chance[: len(numbers)], 1)
        draw = partial(components, edges, tails, heads, size, key)
        return _plan_whole(draw, chance.sum() / 8, samples, wanted)
    backward = by_head(tails, heads, chance, size)
    separate = None if samples else _plan_separate(backward, wanted, key)
    # Sets that average under 30 members are cheap enough without shared worlds.
    if separate and separate.members < 30 * separate.repeats.sum():
        return separate
    most = min(MOST_MEMBERS, max(5 * WORK, 100 * size))
    draw = partial(shared_worlds, backward, most, key)
    shared = _plan_whole(draw, size + chance.sum() / 4, samples, wanted, most)
    # Roots in one world have correlated errors, so sharing must give 4 times the observations.
    return separate if separate and shared.repeats.max() < 4 * separate.repeats.max() else shared


def _plan_whole(
    draw: Callable[[int, int], Draw],
    overhead: float,
    samples: int | None,
    wanted: np.ndarray,
    most: float = np.inf,
) -> _Plan:
    """All nodes are observed in the same worlds. A trial of about 20,000 nodes gives their cost.

    The default is at least the paper's 1,000 worlds if `WORK` allows, and else 200 if four times
    `WORK` does. `overhead` is the least cost of a world, in members.
    """
    size = len(wanted)
    trial = int(np.clip(20_000 // size, 1, 50))
    sets, members, _ = draw(0, trial)
    members_each = float(size) ** 2 / 2 if len(members) > most else len(members) / trial
    cost = max(1.0, members_each, overhead)
    affordable = max(WORK / cost, min(200, 4 * WORK / cost), 4)
    count = samples or int(min(max(wanted.max(), 1000), affordable))
    pieces = slices(count, int(np.clip(PIECE / cost, 1, count // 8 + 1)))
    sets_each = len(sets) / 3 / trial
    return _Plan(np.full(size, count), draw, pieces, members_each * count, sets_each * count)


def _plan_separate(backward: Backward, wanted: np.ndarray, key: np.uint64) -> _Plan:
    """Each node gets its own worlds, more if its color is small. A trial gives their cost."""
    rng = np.random.default_rng(key)
    tried = members = sets = 0
    while tried < 4096 and members < PIECE:
        roots = rng.choice(len(wanted), max(4, tried), p=wanted / wanted.sum())
        trial = separate_worlds(backward, roots, np.ones_like(roots), key + np.uint64(tried))
        tried, sets = tried + len(roots), sets + len(trial[0]) // 3
        members += len(trial[1])
    cost = 1 + members / tried
    repeats = np.ceil(wanted * min(1, WORK / (cost * wanted.sum()))).astype(np.int64)
    progress = np.cumsum(repeats) * cost // PIECE
    cuts = [0, *np.flatnonzero(np.diff(progress)) + 1, len(wanted)]
    nodes, total = np.arange(len(wanted)), repeats.sum()
    return _Plan(
        repeats,
        lambda start, stop: separate_worlds(backward, nodes[start:stop], repeats[start:stop], key),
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
