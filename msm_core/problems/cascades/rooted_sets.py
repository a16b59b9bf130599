"""Reverse-reachable sets (Borgs et al. 2014), stored set by set.

A set holds the nodes that, if picked, would activate its root. Each set has a world of its own, so
sets are independent, and the share of a color's sets that the picks hit estimates its value.

A set is *large* if it has more nodes than a size limit. Large sets are costly to draw and nearly
always hit, so most of them are abandoned at the limit and only counted.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numba import uint64
from scipy.sparse import csr_array

from msm_core.problems.cascades.models import Arcs, Cascade
from msm_core.problems.cascades.randomness import attends, scramble
from msm_core.runtime.progress import Control
from msm_core.runtime.threads import bare, inlined, slices, spread, thread_count

PIECE = 250_000
"""The nodes that one kernel call visits. More would delay a cancel, and fewer add overhead."""
FINISHING = 0.4
"""The most work on completing large sets, as a share of the other work. The completed ones stand
in for the abandoned ones in estimates, so some are needed, but they get under a third of all."""
RECENT = 4096
"""The rows of the hash table that finds duplicate sets. At 64 KB, it stays in the CPU's cache."""
LARGEST_REPEAT = 16
"""The most nodes in a set that is checked for duplicates. It is below the lowest size limit, so a
large set, which has another weight, is never merged."""


class Sets(NamedTuple):
    """Set i is `members[starts[i]:starts[i + 1]]`, and was drawn `copies[i]` times."""

    starts: np.ndarray
    members: np.ndarray
    copies: np.ndarray


class Piece(NamedTuple):
    sets: Sets
    abandoned: int
    work: int
    """The nodes that were visited."""


def draw_for_groups(
    cascade: Cascade,
    members: csr_array,
    counts: np.ndarray,
    costs: np.ndarray,
    limit: int,
    rng: np.random.Generator,
    control: Control,
) -> list[list[Piece]]:
    """Draws `counts[c]` sets for column c of `members`. Each should visit about `costs[c]` nodes.

    Nodes are roots in proportion to their people, rounded down. The rest get random roots.
    """
    by_group, room = members.tocsc(), max(PIECE, cascade.size // 2)
    jobs = []
    for group in np.flatnonzero(counts).tolist():
        own, count = slice(*by_group.indptr[group : group + 2]), counts[group]
        fractions, whole = np.modf(count * by_group.data[own] / by_group.data[own].sum())
        repeats = whole.astype(np.int64)
        if left := count - repeats.sum():
            repeats += rng.multinomial(left, fractions / fractions.sum() * (1 - 1e-12))
        roots = np.repeat(by_group.indices[own].astype(np.uint32), repeats)
        key, step = rng.integers(2**64, dtype=np.uint64), 1 + int(room / costs[group])
        jobs += [(group, roots[part], key, part.start) for part in slices(count, step)]

    def work(job: tuple[int, np.ndarray, np.uint64, int]) -> list[Piece]:
        control.check()
        return list(_pieces(cascade, *job[1:], limit, 2 * room))

    pieces: list[list[Piece]] = [[] for _ in counts]
    cascade.prepare()
    for batch in slices(len(jobs), 16 * thread_count()):
        control.report(batch.start / len(jobs), "Sampling cascades")
        for job, drawn in zip(jobs[batch], spread(work, jobs[batch]), strict=True):
            pieces[job[0]] += drawn
    return pieces


def _pieces(
    cascade: Cascade, roots: np.ndarray, key: np.uint64, first: int, limit: int, room: int
) -> Iterator[Piece]:
    """The roots' sets in the worlds from `first` on, in pieces of about `room` members."""
    given, size = (cascade.against, cascade.steps, cascade.attendance), cascade.size
    scratch = np.zeros(size, np.int32), np.empty(2 * size, np.uint32)
    while len(roots):
        sets = _empty(len(roots), room + size + 1)
        done, count, abandoned, work = _draw(
            *given, roots, key, first, limit, room, *scratch, *sets, _recent()
        )
        yield Piece(_trimmed(sets, count), abandoned, work)
        roots, first = roots[done:], first + done


def restricted(sets: Sets, limit: int, large: float, places: np.ndarray) -> Sets:
    """Replaces each member by its place in a pool, and drops the members whose place is -1.

    A set above the size `limit` has its copies multiplied by `large`.
    """
    kept = _empty(len(sets.copies), len(sets.members) + 1)
    return _trimmed(kept, _restrict(*sets, limit, large, places, *kept, _recent()))


def as_table(
    sets: list[Sets], groups: list[int], shape: tuple[int, int]
) -> tuple[csr_array, csr_array]:
    """Two tables with a row for each set: its members, and its copies in its group's column.

    `groups` has the group of each of `sets`, and `shape` the tables' numbers of columns.
    """
    starts, members, copies = zip(_empty(0, 0), *sets, strict=True)
    ends = np.cumsum(np.concatenate([[0], *map(np.diff, starts)]), dtype=np.int32)
    owners = np.repeat([0, *groups], [len(each) for each in copies])
    entries = np.ones(ends[-1], np.float32), np.concatenate(members).view(np.int32), ends
    weights = np.concatenate(copies), owners, np.arange(len(ends))
    return (
        csr_array(entries, shape=(len(owners), shape[0])),
        csr_array(weights, shape=(len(owners), shape[1])),
    )


def _empty(sets: int, members: int) -> Sets:
    return Sets(np.zeros(sets + 1, np.uint32), np.empty(members, np.uint32), np.empty(sets))


def _recent() -> np.ndarray:
    """A hash table without chains, whose rows hold a set's hash and its number."""
    return np.zeros((RECENT, 2), np.uint64)


def _trimmed(sets: Sets, count: int) -> Sets:
    starts, members, copies = sets
    return Sets(starts[: count + 1].copy(), members[: starts[count]].copy(), copies[:count].copy())


@inlined
def _store(
    starts: np.ndarray,
    members: np.ndarray,
    copies: np.ndarray,
    count: int,
    end: int,
    weight: float,
    recent: np.ndarray,
) -> int:
    """Ends set number `count` at `end`, or merges it with a duplicate. Returns the new count."""
    if end - starts[count] <= LARGEST_REPEAT:
        code = np.uint64(0)
        for place in range(starts[count], end):
            code += scramble(np.uint64(0), members[place])
        row = code % np.uint64(RECENT)
        if recent[row, 0] == code:
            copies[recent[row, 1]] += weight
            return count
        recent[row, 0], recent[row, 1] = code, count
    starts[count + 1], copies[count] = end, weight
    return count + 1


@bare
def _draw(
    arcs: Arcs,
    steps: int,
    attendance: np.ndarray,
    roots: np.ndarray,
    key: np.uint64,
    first: int,
    limit: int,
    room: int,
    marks: np.ndarray,
    queue: np.ndarray,
    starts: np.ndarray,
    members: np.ndarray,
    copies: np.ndarray,
    recent: np.ndarray,
) -> tuple[int, int, int, int]:
    """Returns the numbers of roots done, sets stored, sets abandoned and nodes visited."""
    number = count = abandoned = work = finishing = np.int64(0)
    while number < len(roots) and starts[count] < room:
        world, begin = scramble(key, first + number), np.int64(starts[count])
        finish = finishing <= FINISHING * (work - finishing)
        queue[0], marks[roots[number]] = roots[number], steps + 1
        done, found, end = 0, 1, begin
        while done < found and (finish or end - begin <= limit):
            node = members[uint64(end)] = queue[uint64(done)]
            end += attends(node, world, attendance)
            mark = marks[node] - min(steps, 1)
            if mark > 0:
                found = arcs.pass_on(node, world, mark, marks, queue, found)
            done += 1
        for place in range(found):
            marks[queue[uint64(place)]] = 0
        number, work, large = number + 1, work + done, end - begin > limit
        if large and not finish:
            abandoned += 1
        elif end > begin:
            finishing += large * done
            count = _store(starts, members, copies, count, end, 1.0, recent)
    return int(number), int(count), int(abandoned), int(work)


@bare
def _restrict(
    starts: np.ndarray,
    members: np.ndarray,
    copies: np.ndarray,
    limit: int,
    large: float,
    places: np.ndarray,
    new_starts: np.ndarray,
    new_members: np.ndarray,
    new_copies: np.ndarray,
    recent: np.ndarray,
) -> int:
    count = np.int64(0)
    for row in range(len(copies)):
        end = np.int64(new_starts[count])
        for entry in range(starts[row], starts[row + 1]):
            place = new_members[end] = places[members[entry]]
            end += place >= 0
        if end > new_starts[count]:
            weight = copies[row] * (large if starts[row + 1] - starts[row] > limit else 1.0)
            count = _store(new_starts, new_members, new_copies, count, end, weight, recent)
    return int(count)
