"""Whether the budget can give every color more than nothing: a set cover of the colors at 0."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import block_array, csr_array, eye_array

from msm_core.engine.greedy.shortlist import greedy
from msm_core.engine.greedy.start import first_pool
from msm_core.engine.incumbent import Bound, Incumbent
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.runtime.errors import listing
from msm_core.runtime.highs import INFINITY, small_milp
from msm_core.runtime.text import count

MOST_NODES = 200
"""The branch-and-bound nodes for a cover. With at most 256 rows, it is nearly always solved at the
root, and one that is cut short is still a cover."""


def cover_groups(run: Run, best: Incumbent) -> Iterator[State | Bound]:
    """A `Prover` for first picks that leave a color at 0: picks that serve as many colors as
    possible, and a bound of 0 if none can serve them all."""
    if best.value or best.warm_started:
        return
    cover = _group_cover(run)
    pool = np.union1d(first_pool(run), cover.picks)
    picks = run.feasible.first(np.array([*dict.fromkeys([*cover.picks, *pool])]))
    yield greedy(run, run.start.among(pool).extended(picks[np.isin(picks, cover.picks)]), pool)
    if cover.impossible:
        yield Bound(0.0, why_zero=partial(cover.note, run))


class GroupCover(NamedTuple):
    """`serves_color[v, i]` says whether element v gives the color `colors[i]` anything."""

    colors: np.ndarray
    serves_color: np.ndarray
    picks: np.ndarray
    """Within the budget, and serving as many of the colors as were found possible."""
    needed: int
    """So many picks, the forced ones too, serve all the colors that any allowed element serves."""
    impossible: bool
    """Whether it is proven that every selection leaves a color at 0."""

    def note(self, run: Run, picks: list[int]) -> str:
        """Why the objective is 0, and what would mend that."""
        names, noun = np.array(run.problem.colors)[self.colors], run.problem.color_noun
        lost = ~self.serves_color[run.feasible.allowed].any(axis=0)
        left = ~self.serves_color[picks].any(axis=0) & ~lost
        aside = ", quotas aside" if run.feasible.has_quotas else ""
        parts, others = [], "other " if lost.any() else ""
        if lost.any():
            parts.append(f"No allowed pick reaches {listing(names[lost].tolist())}.")
        if left.any():
            parts.append(
                f"{count(len(picks), 'pick')} cannot reach every {others}{noun}; "
                f"a budget of {self.needed:,} can{aside}. "
                f"Left out: {listing(names[left].tolist())}."
                if self.needed > len(picks)
                else f"Also left out: {listing(names[left].tolist())}."
            )
        return (
            f"{' '.join(parts)} So the worst-off value is 0 whatever the picks. These were chosen "
            f"to reach the most {noun}s, and then to serve the next-worst best."
        )


def _group_cover(run: Run) -> GroupCover:
    problem, forced = run.problem, run.forced
    colors = np.flatnonzero(run.start.values <= 0)
    serves_color = problem.can_serve(colors)
    unserved = ~serves_color[forced].any(axis=0)
    colors, serves_color = colors[unserved], serves_color[:, unserved]

    # Of the elements that serve the same colors, the one with the best prospects stands for all.
    elements = np.flatnonzero(run.feasible.allowed & serves_color.any(axis=1))
    elements = elements[np.argsort(-run.instance.prospects()[elements].sum(axis=1), kind="stable")]
    if not len(elements):
        return GroupCover(colors, serves_color, elements, len(forced), len(colors) > 0)
    packed = np.ascontiguousarray(np.packbits(serves_color[elements], axis=1))
    elements = elements[np.unique(packed.view(f"V{packed.shape[1]}"), return_index=True)[1]]
    served = serves_color[elements].any(axis=0)
    serves = csr_array(serves_color[elements][:, served].T.astype(float))

    cover, least = _cover(run, serves, None)
    picks = cover if len(cover) <= run.budget else _cover(run, serves, run.budget)[0]
    impossible = not served.all() or least > run.budget + 1e-6
    return GroupCover(colors, serves_color, elements[picks], len(forced) + len(cover), impossible)


def _cover(run: Run, serves: csr_array, budget: int | None) -> tuple[np.ndarray, float]:
    """The fewest columns that serve all rows, or with a budget those that leave the fewest rows
    out; and a lower bound on that number."""
    rows, columns = serves.shape
    matrix = block_array(
        [[serves, eye_array(rows)], [csr_array(np.ones((1, columns))), None]], format="csr"
    )
    is_pick = np.arange(columns + rows) < columns
    costs, most = ~is_pick if budget else is_pick, is_pick | bool(budget)
    sides = np.append(np.ones(rows), 0), np.append(np.full(rows, INFINITY), budget or INFINITY)
    run.control.check()
    known = costs  # All columns, or with a budget none, are a solution to start from.
    chosen, bound = small_milp(costs, most, matrix, *sides, known, MOST_NODES)
    assert chosen is not None
    return np.flatnonzero(chosen[:columns]), bound
