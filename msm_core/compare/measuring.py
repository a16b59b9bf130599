"""Makes a comparison's rows, so that their times can be set side by side."""

import sys
from collections.abc import Callable

from numba.core import event

from msm_core.compare.plan import Plan, Task
from msm_core.compare.rows import Row
from msm_core.data.dataset import Dataset
from msm_core.problems.base import Problem
from msm_core.runtime.errors import InputError, TimedOut
from msm_core.solving import fully_scored, solve
from msm_core.warmup import compile_kernels


class Bench:
    """Keeps the current instance set up, so that no algorithm pays for what all of them share."""

    def __init__(self, plan: Plan, data: Dataset | None) -> None:
        self._plan, self._data = plan, data
        self._prepared: dict[int, Problem] = {}

    def measure(self, task: Task, starting: Callable[[], object] = lambda: None) -> Row:
        """The task's row, whatever goes wrong. Calls `starting` as the time limit begins."""
        try:
            problem = self._problem(task.run)
            row, loaded = self._attempt(problem, task, starting)
            return self._attempt(problem, task, starting)[0] if loaded else row
        except InputError as error:
            return Row.failed(task, str(error))
        except Exception as error:
            return Row.failed(task, f"{type(error).__name__}: {error}")

    def _problem(self, run: int) -> Problem:
        plan, number = self._plan, self._plan.instance_of(run)
        if number not in self._prepared:
            self._prepared.clear()
            compile_kernels([plan.problem.kind])
            problem = plan.problem.build(plan.instance(self._data, run))
            problem.prepare()
            self._prepared[number] = problem
        return self._prepared[number]

    def _attempt(
        self, problem: Problem, task: Task, starting: Callable[[], object]
    ) -> tuple[Row, bool]:
        """The row, and whether it had to import or compile something that the warm-up missed."""
        plan, entry = self._plan, self._plan.entries[task.algorithm]
        keywords = {"seed": plan.seed_of(task.run), "time_limit": plan.time_limit, **entry.options}
        modules = len(sys.modules)
        starting()
        with event.install_recorder("numba:compiler_lock") as compiled:
            try:
                result = solve(
                    problem, task.budget, entry.algorithm.name, **keywords, **plan.limits
                )
                row = Row.of(task, fully_scored(problem, result))
            except TimedOut:
                row = Row.timed_out(task, plan.time_limit)
        return row, bool(compiled.buffer) or len(sys.modules) > modules
