"""Elements drawn uniformly at random."""

from msm_core.engine.run import Answer, Run


def solve(run: Run) -> Answer:
    draws = len(run.elements) if run.feasible.has_quotas else run.budget
    drawn = run.rng.choice(run.elements, draws, replace=False)
    return Answer(run.start.extended(run.feasible.first(drawn)))
