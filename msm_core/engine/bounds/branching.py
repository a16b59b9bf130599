"""Bounds by branch and bound, where only a few picks have to be chosen together.

That is so for a small budget, and for colors that no element serves together, such as villages
with no tie between them. The search prunes by submodularity: gains only fall as picks are added,
so a branch can reach no more than its value plus its largest gains. It also prunes by one linear
cut, as `submodular_cuts.py` makes them, which is far closer where picks overlap much.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from msm_core.engine.incumbent import TOLERANCE, Bound, Incumbent
from msm_core.engine.run import Run
from msm_core.problems.instance import State
from msm_core.problems.offers import FacilityState
from msm_core.runtime.repeatable import leading

MOST_PICKS, MOST_SELECTIONS = 12, 1e13
"""The limits on the picks of one search, and on the selections of one for all colors. Beyond them
it would seldom end within the work."""
JOINT_WORK, SEPARATE_WORK = 6e9, 2e10
"""The steps of the two bounders at an effort of 1, each of one to two nanoseconds. The first gets
fewer, since it fails more often and the semidefinite bound can take its place."""
TURN_WORK, SORT_WORK, ENTRY_WORK = 1e5, 30, 3
"""The steps for one turn of a branch, for each gain that it sorts, and for each entry of a table
that it reads."""
CUT_ROUNDS = 20
"""The passes of gains for the linear cut of a search. Few are enough, since it need
not be as close as the LP's bound."""
STEP = 1 / 5
"""The share of the gap that each search would leave. A lower level takes longer to refute, but not
by so much that more levels would pay."""
ROUNDING = 1e-9
"""The share that is added to a bound, for the rounding error in sums of gains."""


def few_picks(run: Run, best: Incumbent) -> Iterator[Bound]:
    """A `Bounder` that searches all selections. A branch is cut off if one color cannot pass the
    level, or if the mean under the LP's color weights cannot."""
    if run.budget > MOST_PICKS or best.fractional is None:
        return
    if not (search := _search_for(run, best, JOINT_WORK)):
        return
    weights = best.fractional.optimum.color_weights + 1e-9
    means = np.vstack([weights / weights.sum(), np.eye(run.colors)])
    left = len(search.contenders(means, run.budget, best.value))
    if math.comb(left, run.budget) <= MOST_SELECTIONS:
        yield from _lower_bounds(run, best, partial(search.most, means, run.budget))


def separate_colors(run: Run, best: Incumbent) -> Iterator[Bound]:
    """A `Bounder` for colors that have no useful element in common.

    Share out the budget among them, k_c picks for color c, and name one of them. In any selection,
    some color has fewer than its k_c, or else the named one has just its own. So the optimum is at
    most the largest of these: each color's best value with k_c − 1 picks, and the named one's with
    k_c. Any shares are valid, and the incumbent's are taken. The colors that are nearly the worst
    off are named in turn, those with few picks first.
    """
    if run.colors == 1 or not (search := _search_for(run, best, SEPARATE_WORK)):
        return
    values, alone = run.adopted(best.state).values, np.eye(run.colors)[:, None]
    shares = _shares(search.first_gains > 0, np.isin(run.elements, best.state.picks), values)
    if len(shares) == 1 or max(shares.values()) > MOST_PICKS:
        return

    def bound_near(level: float, known: float) -> float:
        for color, picks in shares.items():
            level = search.most(alone[color], picks - 1, level, known) if picks else level
        for color in sorted(shares, key=shares.__getitem__):
            if values[color] <= level < known:
                known = min(known, search.most(alone[color], shares[color], level, known))
        return known

    yield from _lower_bounds(run, best, bound_near)


def _lower_bounds(
    run: Run, best: Incumbent, bound_near: Callable[[float, float], float]
) -> Iterator[Bound]:
    """Aims at ever lower levels, until one is not met. `bound_near` takes the level and the bound
    so far, and returns a bound."""
    value, bound = run.adopted(best.state).values.min(), best.bound
    with suppress(_OutOfWork):
        while bound - value > TOLERANCE * run.instance.stake(bound) > 0:
            level = value + STEP * (bound - value)
            bound = min(bound, bound_near(level, bound))
            yield Bound(bound * (1 + ROUNDING))
            if bound > level:
                return


def _shares(useful: np.ndarray, picked: np.ndarray, values: np.ndarray) -> dict[int, int]:
    """Colors with no useful element in common, the worst off first, and the picks that each has.
    Picks that serve none of them go to the first, so that the shares sum to the budget."""
    taken, shares = np.zeros(len(picked), bool), dict[int, int]()
    for color in np.argsort(values, kind="stable").tolist():
        if not (taken & useful[:, color]).any():
            taken, shares[color] = taken | useful[:, color], int(useful[picked, color].sum())
    shares[int(values.argmin())] += int((picked & ~taken).sum())
    return shares


def _search_for(run: Run, best: Incumbent, work: float) -> "_Search | None":
    """A caller's own functions get none, since it may take a million evaluations."""
    start = run.start
    return (
        _Search(run, start, work * run.effort)
        if isinstance(start, FacilityState) and not best.close_enough
        else None
    )


class _OutOfWork(Exception):
    """The searches have reached their limit."""


class _Search:
    """Maximizes the least of some `means`, each a row with a weight for each color."""

    def __init__(self, run: Run, start: FacilityState, most_work: float) -> None:
        self._most_work = most_work
        self._run, self._start, ceilings = run, start, start.ceilings()
        gains = run.gains(start, run.elements) if ceilings is None else ceilings[run.elements]
        self.first_gains = run.instance.by_color(gains)
        """Or upper bounds on them."""
        self._work = self._level = self._enough = self._cost = 0.0

    def contenders(self, means: np.ndarray, picks: int, level: float) -> np.ndarray:
        """The places of the useful elements that might pass the level with the best others."""
        gains = self.first_gains @ means.T
        others = np.sort(gains, axis=0)[::-1][: picks - 1].sum(axis=0)
        passing = (means @ self._start.values + gains + others > level).all(axis=1)
        return np.flatnonzero(passing & gains.any(axis=1) & (picks > 0))

    def most(self, means: np.ndarray, picks: int, level: float, enough: float) -> float:
        """A bound on the best value with so many picks, which is not below the level. It gives up
        at `enough`, and what it then returns is no bound, but is at least that."""
        run, places = self._run, self.contenders(means, picks, level)
        run.control.report(self._work / self._most_work, "Ruling out selections")
        pool, self._means, self._level, self._enough = run.elements[places], means, level, enough
        entries = self._start.table_size(pool) / max(1, len(pool))
        self._cost = ENTRY_WORK * max(entries, self._start.pass_work() / len(run.elements))
        start = self._start.among(pool) if picks > 1 and len(pool) else self._start
        gains = self.first_gains[places] @ means.T
        constant, slopes = self._linear_cut(start, pool, gains[:, 0], picks)
        self._branch(start, pool, np.column_stack([gains, slopes]), constant, picks)
        return self._level

    def _linear_cut(
        self, start: State, pool: np.ndarray, slopes: np.ndarray, picks: int
    ) -> tuple[float, np.ndarray]:
        """A cut on the first mean, near its best fractional selection. It is a mean of the cuts
        at the points of a Frank–Wolfe ascent, and starts as the cut with no picks."""
        mean, mass = self._means[0], np.zeros(len(pool))
        constant, first = mean @ start.values, leading(slopes, 4 * picks)
        mass[first] = 1 / 4
        for done in range(CUT_ROUNDS if 2 < picks < len(pool) else 0):
            self._spend(self._cost * len(pool))
            state, share = start.relaxed(pool[mass > 0], mass[mass > 0]), 2 / (done + 2)
            gains = self._run.color_gains(state, pool) @ mean
            constant += share * (mean @ state.values - constant)
            slopes = slopes + share * (gains - slopes)
            if constant + slopes[leading(slopes, picks)].sum() <= self._level:
                break
            mass *= 1 - (step := 1.5 / (done + 8))
            mass[leading(gains, picks)] += step
        return constant, slopes

    def _branch(
        self, state: State, pool: np.ndarray, gains: np.ndarray, linear: float, picks: int
    ) -> None:
        """Takes the element that does most for the mean with the least prospect, and then goes on
        without it. `gains` are upper bounds, and only the leading ones are renewed. Their last
        column has the slopes of the linear cut, which is at `linear` for the picks so far."""
        run, values, stale = self._run, self._means @ state.values, np.ones(len(pool), bool)
        if values.min() > self._level and (
            run.picks_left(state) or run.feasible.admits(np.array([run.free_picks(state)]))[0]
        ):
            self._level = values.min()
        values = np.append(values, linear)
        while picks and len(pool) and self._level < self._enough:
            self._spend(TURN_WORK + SORT_WORK * gains.size)
            tops = np.argsort(-gains, axis=0)[: picks + 2]
            largest = np.take_along_axis(gains, tops[:picks], axis=0)
            most = values + largest.sum(axis=0)
            if most.min() <= self._level:
                return
            kept, leaders = (
                (most - largest[-1] + gains > self._level).all(axis=1),
                tops[:, most[:-1].argmin()],
            )
            if kept.all() and stale[leaders[:picks]].any():
                renewed = np.unique(tops[:, :-1][stale[tops[:, :-1]]])
                self._spend(self._cost * len(renewed))
                gains[renewed, :-1] = run.color_gains(state, pool[renewed]) @ self._means.T
                stale[renewed] = False
                continue
            if kept.all():
                self._spend(self._cost)
                kept[leaders[0]], with_it = False, linear + gains[leaders[0], -1]
                self._branch(
                    state.extended(pool[~kept]), pool[kept], gains[kept], with_it, picks - 1
                )
            pool, gains, stale = pool[kept], gains[kept], stale[kept]

    def _spend(self, work: float) -> None:
        self._work += work
        if self._work > self._most_work:
            raise _OutOfWork
