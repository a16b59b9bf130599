"""Problems with their set-up done, shared by all runs and visitors that have the same data."""

from collections.abc import Hashable, Sequence
from copy import copy

import numpy as np

from msm_core.data.dataset import Dataset
from msm_core.problems.base import Problem
from msm_core.problems.spec import ProblemSpec
from msm_ui.session.caching import Cache

PROBLEMS: Cache[Problem] = Cache(16, 2 * 10**9, lambda problem: problem.nbytes)
_node_values: Cache[np.ndarray] = Cache(128, 2 * 10**8, lambda values: values.nbytes)


def key(data: Dataset, spec: ProblemSpec) -> Hashable:
    """Equal for equal settings on equal data, with every column that the settings name."""
    return data.fingerprint(spec.columns), spec


def problem(data: Dataset, spec: ProblemSpec) -> Problem:
    return PROBLEMS.get(key(data, spec), lambda: spec.build(data))


def node_values(data: Dataset, spec: ProblemSpec, selected: Sequence[str]) -> np.ndarray:
    """The kind's `NodeMeasure` of each node or place with these picks, or zeros if it has none.

    Estimates are rough, since a drawing needs new ones at each step.
    """
    measure = spec.declared.node_measure
    if measure is None or (measure.needs_picks and not selected):
        return np.full(len((data.people or data).ids), measure.unreached if measure else 0.0)

    def measured() -> np.ndarray:
        rough = copy(problem(data, spec))
        rough.score_roughly()
        return getattr(rough, measure.method)(selected)

    return _node_values.get((key(data, spec), tuple(selected)), measured)
