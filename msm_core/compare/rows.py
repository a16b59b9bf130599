"""The outcome of one solve of a comparison."""

from dataclasses import dataclass, field
from typing import Self

from msm_core.compare.plan import Task
from msm_core.result import Result

DONE, TIMED_OUT, FAILED = "done", "timed out", "failed"


@dataclass(frozen=True, kw_only=True)
class Row:
    """Workspaces store these field names. Only a row that is `DONE` has figures."""

    algorithm: str
    budget: int
    run: int
    status: str = DONE
    objective: float | None = None
    upper_bound: float | None = None
    """For influence, on the solver's sample."""
    certified_bound: float | None = None
    certified_gap: float | None = None
    total: float | None = None
    evaluations: int | None = None
    seconds: float | None = None
    """The solver's CPU time on one thread."""
    values: dict[str, float] = field(default_factory=dict)
    selected: list[str] = field(default_factory=list)
    message: str = ""

    @property
    def task(self) -> Task:
        return Task(self.algorithm, self.budget, self.run)

    @classmethod
    def of(cls, task: Task, result: Result) -> Self:
        """The fields that a row shares with a result."""
        shared = {k: v for k, v in vars(result).items() if k in cls.__annotations__}
        message = "Stopped at the time limit with the best so far." if result.stopped else ""
        return cls(**shared | task._asdict(), message=message)

    @classmethod
    def failed(cls, task: Task, message: str) -> Self:
        return cls(**task._asdict(), status=FAILED, message=message)

    @classmethod
    def timed_out(cls, task: Task, seconds: float | None) -> Self:
        return cls(**task._asdict(), status=TIMED_OUT, message=f"No answer within {seconds:g} s.")
