"""A bound below the relaxation's, from the fact that picks are whole.

A selection reaches the level t only if, for each cut, its slopes add up to t less the constant.
No one pick needs to count for more than that, and mixed-integer rounding (Nemhauser and Wolsey
1990) strengthens the row further. If no fractional selection meets such rows, t is a bound.
This helps where colors need whole picks of their own.
"""

from collections.abc import Iterator

import numpy as np

from msm_core.engine.bounds.cutting_planes import CuttingPlanes
from msm_core.engine.bounds.relaxation import Relaxation
from msm_core.engine.incumbent import TOLERANCE, WIDE_GAP, Bound, Incumbent
from msm_core.engine.lp.cuts import Cuts, Rows, stacked
from msm_core.engine.run import Run
from msm_core.runtime.repeatable import leading

MOST_TERMS = 1e6
"""The limit on colors × elements. The LPs have about twenty dense rows for each color."""
FIRST_STEP = 0.15
"""The share of the gap that the first level would close. If even that is not refuted, whole picks
make little difference, and no other level is tried."""
LEVELS = 6
"""The steps of the bisection. They find the lowest level to about 3% of the gap."""
ROUNDS, TREND = 30, 4
"""The LPs for one level. It is given up early if half the progress of the last `TREND` rounds, kept
up to the end, would not refute it."""
NEW_WEIGHT, IDLE_ROUNDS = 0.3, 6
"""The weight of the newest optimum in the average that is cut at, and the rounds that an unused row
is kept. With so few rounds, both move on faster than the relaxation does."""
DIVISORS = 4
"""How many of a row's largest terms are tried as the divisor of its rounding. Each costs a pass."""
VIOLATION = 1e-3
"""The share by which a row must be broken to be added. Rows below it only stall the LP."""
LP_WORK = 1e9
"""No level is begun after so many simplex steps × coefficients, which take about a second."""


def sharpening(relaxation: Relaxation, run: Run, best: Incumbent) -> Iterator[Bound]:
    """With the relaxation given, a `Bounder`: ever lower levels that no selection reaches."""
    if relaxation.planes is None or run.colors == 1:
        return
    solution, value = relaxation.planes.solution, best.value
    places = np.sort(solution.contenders(value, run.budget))
    if not run.budget < len(places) <= MOST_TERMS / run.colors:
        return
    levels = _Levels(run, relaxation.planes, places, relaxation.passes)
    low, high, step = value, solution.optimum.bound, FIRST_STEP
    for done in range(LEVELS):
        slight = (high - low) * step <= TOLERANCE * run.instance.stake(value)
        if slight or levels.work > LP_WORK * run.effort:
            return
        level = high - step * (high - low)
        try:
            refuted = levels.refute(level)
        except ArithmeticError:  # The LP was beyond HiGHS. The bound so far stands.
            return
        if refuted:
            high, step = level, 0.5
            yield Bound(high)
        elif done:
            low = level
        else:
            return


def sharpening_if_wide(relaxation: Relaxation, run: Run, best: Incumbent) -> Iterator[Bound]:
    """Once more, if the gap is still wide. The first levels were spaced for poorer picks."""
    if best.value * (1 + WIDE_GAP) < best.bound:
        yield from sharpening(relaxation, run, best)


class _Levels:
    """Keeps the plain cuts, which hold at every level."""

    def __init__(self, run: Run, planes: CuttingPlanes, places: np.ndarray, passes: int) -> None:
        self._run, self._planes, self._passes = run, planes, passes
        self._elements, self._point = planes.elements[places], planes.solution.mass[places]
        if self._point.sum() < 1:
            self._point += run.budget / len(places)
        blends = planes.cuts.blends()
        self.work = 0
        self._plain = [blends.among(places), planes.cuts.rows(places)]

    def refute(self, level: float) -> bool:
        """Whether no selection reaches the level. Rows here have to reach 1."""
        run = self._run
        needs = [_needs(rows, level) for rows in self._plain]
        if not any(len(rows.colors) for rows in needs):
            return False
        likeliest = np.sort(leading(self._point, run.budget))
        cuts = Cuts(run.feasible.among(self._elements), run.colors, likeliest, 0, 1)
        cuts.add(_strongest(needs, self._point, np.inf, 2 * run.colors))
        history, before = [], self.work
        for done in range(ROUNDS):
            optimum = cuts.solve(run.control)
            self.work = before + cuts.work
            if optimum.bound < 1 - 1e-7:
                return True
            history.append(optimum.bound)
            pace = (history[-1 - TREND] - optimum.bound) / TREND if done >= TREND else np.inf
            if pace / 2 * (ROUNDS - done) < optimum.bound - 1:
                return False
            # The least share of the selection that meets the rows so far.
            mass = np.where(optimum.mass > 1 - 1e-9, 1, optimum.mass / optimum.bound)
            blends = _needs(cuts.blends(), 1)
            if self._passes > 0:
                self._passes -= 1
                self._point += NEW_WEIGHT * (mass - self._point)
                new = self._planes.cut(run, self._elements, self._point)
                self._plain.append(new)
                needs.append(_needs(new, level))
            rows = _strongest([blends, *needs], mass, 1 - VIOLATION, 2 * run.colors)
            cuts.forget(IDLE_ROUNDS)
            cuts.add(rows)
        return False


def _needs(rows: Rows, level: float) -> Rows:
    """The rows that are short of the level, with each slope as a share of that need, at most 1."""
    colors, constants, slopes = rows.only(rows.constants < level * (1 - 1e-9))
    return Rows(colors, np.zeros(len(colors)), np.minimum(slopes / (level - constants)[:, None], 1))


def _rounded(slopes: np.ndarray, divisors: np.ndarray) -> np.ndarray:
    """The mixed-integer rounding of the rows slopes · x ≥ 1, each divided by its divisor."""
    need, scaled = 1 / divisors[:, None], slopes / divisors[:, None]
    whole = np.ceil(need - 1e-6)
    floors = np.floor(scaled)
    return np.minimum((floors + np.minimum((scaled - floors) / (need - whole + 1), 1)) / whole, 1)


def _strongest(blocks: list[Rows], mass: np.ndarray, below: float, most: int) -> Rows:
    """The rows that the fractional selection breaks most, each rounded in the way that is best."""
    support = np.flatnonzero(mass > 1e-6)
    rows = stacked(*(block.among(support) for block in blocks))
    slopes, mass = rows.slopes, mass[support]
    largest = np.argsort(-slopes * np.sqrt(mass), axis=1, kind="stable")[:, :DIVISORS]
    tried = [np.ones(len(slopes)), slopes.max(axis=1), *np.take_along_axis(slopes, largest, 1).T]
    divisors = np.clip(tried, 1e-3, 1)
    sums = np.array([np.einsum("jv,v->j", _rounded(slopes, each), mass) for each in divisors])
    least = sums.min(axis=0)
    # Colors take turns, so that one with many rows does not crowd out the rest.
    order = np.lexsort((least, rows.colors))
    turn = np.arange(len(order)) - np.searchsorted(rows.colors[order], rows.colors[order])
    order = order[np.lexsort((least[order], turn))]
    chosen = order[least[order] < below][:most]
    whole = [row for block in blocks for row in block.slopes]
    slopes = np.array([whole[row] for row in chosen]).reshape(len(chosen), len(whole[0]))
    best = divisors[sums.argmin(axis=0)[chosen], chosen]
    return rows.only(chosen)._replace(slopes=_rounded(slopes, best))
