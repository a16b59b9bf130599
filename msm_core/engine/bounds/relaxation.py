"""The bound of the LP relaxation, by cutting planes.

For any state R that `relaxed` gives, and each color c, every selection S has
f_c(S) ≤ f_c(R) + Σ_{v in S} f_c(v | R). One pass of gains yields these k cuts. The best fractional
selection under the cuts so far bounds the optimum, and shows where to cut next. Cutting at a
moving average of those selections needs far fewer rounds than cutting at the last one.
"""

from collections.abc import Iterator

import numpy as np

from msm_core.engine.lp.cuts import Cuts, Optimum, Rows
from msm_core.engine.run import Run
from msm_core.problems.base import State
from msm_core.runtime.repeatable import leading

LEAST_STEP = 0.08
IDLE_ROUNDS = 10
MOST_CUT_BYTES = 300e6
CLOSE = 0.03
"""The rounds end when they can close no more than this share of the gap."""
STALL, STALL_ROUNDS = 0.005, 10
"""They also end when so many in a row have closed less than this share of it."""
EXACT_BATCH = 512
POOL_ROUNDS = (12, 20)
"""On the first pool, and on the later ones."""
SPREAD = 0.8


class Relaxation:
    """`point` is the moving average and `best` the round with the least bound.

    Their arrays have an entry for each of `elements`, of which alone the bound speaks.
    """

    def __init__(
        self, run: Run, incumbent: State, elements: np.ndarray, earlier: "Relaxation | None" = None
    ) -> None:
        """It starts at the point of an `earlier` relaxation, or else at the incumbent."""
        self._run, self.elements = run, elements
        self.point = np.isin(elements, incumbent.picks).astype(float)
        self._done = 0
        if earlier is not None:
            everywhere = np.zeros(len(run.allowed))
            everywhere[earlier.elements] = earlier.point
            self.point, self._done = everywhere[elements], min(earlier._done, 12)
        start = run.start.values
        unit = float((incumbent.values - start).max()) / run.budget
        likely = max(run.budget, int(np.count_nonzero(self.point > 0.02)))
        likeliest = leading(self.point, likely)
        self.cuts = Cuts(run, elements, np.sort(likeliest), float(start.min()), unit)
        self._fractional = 0.0
        self._leaning = 1.0 * (np.arange(run.colors) == incumbent.values.argmin())
        """The colors' weights, as last seen."""
        self._points: list[np.ndarray] = []
        self.slopes: np.ndarray | None = None
        """Those of the last costly pass, a row for each color."""
        self._last: Optimum | None = None
        self.best: Optimum | None = None

    def tighten(self, run: Run, whole: float, rounds: int, tolerance: float) -> Iterator[float]:
        """Yields the best bound after each round, until it is nearly the relaxation's value.

        `whole` is the value of a selection, and `tolerance` a share of it that does not matter.
        """
        bounds = [np.inf] * STALL_ROUNDS
        for done in range(rounds):
            self._points.append(self.point)
            rows = self.cut(self.point, self.elements)
            self._fractional = max(self._fractional, whole, rows.at(self.point).min())
            if self._last is not None:
                rows = rows.only(rows.at(self._last.mass) < self._last.bound * (1 - 1e-9))
            last, bound = self._solve_with(rows)
            yield bound
            run.control.report((done + 1) / rounds, "Bounding the optimum")
            if bound - self._fractional <= max(CLOSE * (bound - whole), tolerance * whole):
                return
            if bounds[-STALL_ROUNDS] - bound < STALL * (bound - whole):
                return
            bounds.append(bound)
            step = max(LEAST_STEP, 1.5 / (self._done + 8)) if len(rows.colors) else 0.5
            self.point, self._done = self.point + step * (last.mass - self.point), self._done + 1

    def tighten_by_pools(
        self, run: Run, incumbent: State, pool: np.ndarray, passes: int, tolerance: float
    ) -> Iterator[float]:
        """The same where a pass over all elements is costly, so the rounds run on a pool.

        One pass then extends the blend of their cuts to all elements. That gives a bound, and
        shows which elements the pool lacks.
        """
        whole, inner, size = float(incumbent.values.min()), None, len(pool)
        for done in range(passes):
            part = run.part(done / passes, (done + 1) / passes)
            inner = Relaxation(
                self._run, incumbent, np.union1d(pool, self.elements[self.point > 1e-3]), inner
            )
            *_, within = inner.tighten(
                part.part(0, 0.5), whole, POOL_ROUNDS[done > 0], tolerance / 2
            )
            self.point = np.zeros(len(self.elements))
            self.point[np.searchsorted(self.elements, inner.elements)] = inner.point
            self._leaning = inner._leaning
            rows = self._rows_of(inner._blend(), self.elements, np.flatnonzero(self.point > 1e-3))
            self.slopes = rows.slopes
            last, bound = self._solve_with(rows)
            yield bound
            if bound - within <= max(3 * CLOSE * (bound - whole), tolerance * whole):
                return
            scores = np.einsum("c,cv->v", last.color_weights, rows.slopes)
            pool = self.elements[_spaced(scores, run.budget, size)]

    def _solve_with(self, rows: Rows) -> tuple[Optimum, float]:
        """The optimum with these rows added, and the least bound so far."""
        self.cuts.add(rows, len(self._points) - 1)
        last = self._last = self.cuts.solve()
        self._leaning = last.color_weights
        self.cuts.forget(IDLE_ROUNDS if self.cuts.nbytes < MOST_CUT_BYTES else 1)
        self.best = last if self.best is None or last.bound < self.best.bound else self.best
        return last, self.best.bound

    def _blend(self) -> State:
        weights = self.cuts.weights_by_source() or {0: np.ones(self._run.colors)}
        states = [self._state_at(self._points[source], self.elements) for source in weights]
        return self._run.start.blended(states, np.array(list(weights.values())))

    def _state_at(self, point: np.ndarray, elements: np.ndarray) -> State:
        return self._run.start.relaxed(elements[point > 1e-3], point[point > 1e-3])

    def cut(self, point: np.ndarray, elements: np.ndarray) -> Rows:
        """Each color's cut at a fractional selection of the elements."""
        return self._rows_of(
            self._state_at(point, elements), elements, np.flatnonzero(point > 1e-3)
        )

    def _rows_of(self, state: State, elements: np.ndarray, support: np.ndarray) -> Rows:
        run = self._run
        ceilings = state.ceilings() if len(elements) > 4 * EXACT_BATCH else None
        if ceilings is None:
            slopes = run.problem.by_color(run.gains(state, elements))
        else:
            slopes = self._refined(
                state, elements, run.problem.by_color(ceilings[elements]), support
            )
        return Rows(np.arange(run.colors), state.values, slopes.T)

    def _refined(
        self, state: State, elements: np.ndarray, slopes: np.ndarray, support: np.ndarray
    ) -> np.ndarray:
        """Ceilings serve as slopes too. They become exact where they come near the best gains."""
        run = self._run
        weights = self._leaning + (0.02 if state.close_ceilings else 0.2) / run.colors
        scores = np.einsum("vc,c->v", slopes, weights)
        scores[support] = np.inf
        order, done, size, top = (
            np.argsort(-scores, kind="stable"),
            0,
            max(EXACT_BATCH, 2 * len(support)),
            np.zeros(run.budget),
        )
        near, most = (1, len(order) // 12) if state.close_ceilings else (0.8, len(order))
        while done < most and scores[order[done]] > near * top[0]:
            batch = np.sort(order[done : done + size])
            slopes[batch] = run.problem.by_color(run.gains(state, elements[batch]))
            top = np.sort(np.append(top, np.einsum("vc,c->v", slopes[batch], weights)))[
                -run.budget :
            ]
            done, size = done + size, max(size, done // 2)
        return slopes

    def contenders(self, value: float) -> np.ndarray:
        """The places of the elements that a selection with this value can have, likeliest first.

        Taking an element in place of the `budget`-th best lowers the bound by their difference.
        """
        assert self.best is not None
        scores, budget = self.best.scores, self._run.budget
        last = scores[leading(scores, budget)[-1]]
        places = np.flatnonzero(self.best.bound - (last - scores) >= value * (1 - 1e-9))
        return places[np.lexsort((-self.point[places], -scores[places]))]


def _spaced(scores: np.ndarray, budget: int, size: int) -> np.ndarray:
    """The places of the best scores, and of ever fewer of the next: on a map, the very best are
    all neighbors."""
    order = np.argsort(-scores, kind="stable")
    reach = max(size, int(np.count_nonzero(scores > SPREAD * scores[order[budget - 1]])))
    steps = np.geomspace(size / 4, size / 4 + min(reach, len(order)) - 1, size) - size / 4
    return order[np.unique(steps.astype(int))]
