"""Signs that the model, or a group of a few nodes, decides the answer in place of the picks."""

from typing import NamedTuple

import numpy as np

from msm_core.analysis.record import RunRecord
from msm_core.data.dataset import Dataset
from msm_core.problems.groups import TINY
from msm_core.problems.influence.problem import FairInfluence
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.text import count, first_few, quoted

PROBABILITIES = (0.5, 0.3, 0.2, 0.1, 0.05, 0.03, 0.02, 0.01, 0.005, 0.002, 0.001, 0.0005, 0.0001)
"""Those that are offered."""
WIDE_SPREAD = 0.2
"""The share of everyone that random seeds must reach, for the model to count as deciding."""
ALIKE, APART = 0.85, 0.5
"""The reach of half as many random seeds over the best-connected's: picks hardly matter, or do."""
FAR_BELOW = 2 / 3
"""A group sets the result alone if it has at most this share of the next group's value."""


class WideSpread(NamedTuple):
    """A message that spreads far from any seeds."""

    sentence: str
    suited: float | None
    """The highest of `PROBABILITIES` at which the seeds matter, or the message stays near them."""


def wide_spread(data: Dataset, spec: ProblemSpec, budget: int) -> WideSpread | None:
    """For influence: do fewer random seeds reach about as far as the best-connected?"""
    if (given := spec.values.get("probability")) is None or 3 * budget > len(data.ids):
        return None
    reach, ratio = _chance_reach(data, spec, budget)
    if reach < WIDE_SPREAD or ratio < ALIKE:
        return None
    lower = (each for each in PROBABILITIES if isinstance(given, str) or each < given)
    tried = ((p, *_chance_reach(data, spec.changed(probability=p), budget)) for p in lower)
    modest = budget / len(data.ids) + WIDE_SPREAD / 2
    half = (budget + 1) // 2
    return WideSpread(
        f"The spreading model decides more than the picks do: even {count(half, 'seed')} drawn "
        f"at random would reach about {reach:.0%} of everyone.",
        next((p for p, reach, ratio in tried if ratio <= APART or reach < modest), None),
    )


def _chance_reach(data: Dataset, spec: ProblemSpec, budget: int) -> tuple[float, float]:
    """The share that half as many random seeds reach, and its ratio to a full budget's."""
    problem, rng = spec.for_any_nodes().build(data), np.random.default_rng(0)
    assert isinstance(problem, FairInfluence)
    draws = (rng.choice(len(data.ids), (budget + 1) // 2, replace=False).tolist() for _ in range(3))
    reach = float(np.mean([problem.rough_total(seeds) for seeds in draws]))
    # On a grid the best-connected stand side by side, and random seeds do better.
    full = (
        np.argsort(-problem.degrees, kind="stable")[:budget],
        rng.choice(len(data.ids), budget, replace=False),
    )
    return reach, reach / max(problem.rough_total(seeds.tolist()) for seeds in full)


class LimitingGroups(NamedTuple):
    """Groups that decide a result although they are tiny or out of reach."""

    sentence: str
    groups: list[str]


def limiting_groups(run: RunRecord) -> LimitingGroups | None:
    """The groups that get nothing, that lie far below all others, or that use up the picks."""
    result, sizes = run.result, run.sizes
    if run.groups is None or len(result.values) < 2:
        return None
    values, worst = result.values, result.bottleneck
    following = sorted(values.values())[1]
    tiny = [group for group, size in sizes.items() if size < TINY]
    if not result.objective:
        unreached = [group for group, value in values.items() if not value]
        sentence = f"The result is 0 because the picks do not reach {_named(unreached)}."
        return LimitingGroups(sentence, unreached) if len(unreached) < len(values) else None
    words = run.spec.declared.words
    low, high = sorted(map(words.shown, (result.objective, following)))
    if low <= FAR_BELOW * high and (worst in tiny or _is_stuck(run)):
        cause = f"has only {count(sizes[worst], 'member')}" if worst in tiny else "is hard to reach"
        return LimitingGroups(
            f"The group {quoted(worst)} {cause}, and alone sets the result: every other group has "
            f"at {'least' if words.cutoff is None else 'most'} {words.value(following)}.",
            [worst],
        )
    if not tiny or len(tiny) == len(values):
        return None
    slots = [run.groups.names.index(group) for group in tiny]
    homes = run.picks if run.data.people.ids is run.data.ids else run.picks[:0]
    taken = np.isin(run.groups.slots[homes], slots).any(axis=1).sum()
    if worst in tiny:
        sentence = f"A tiny group sets the result: {quoted(worst)} has only"
        return LimitingGroups(f"{sentence} {count(sizes[worst], 'member')}.", tiny)
    if taken >= max(2, len(result.selected) / 10):
        sentence = f"Groups with fewer than {TINY} members take {taken} of the picks"
        return LimitingGroups(f"{sentence}: {_named(tiny)}.", tiny)
    return None


def _is_stuck(run: RunRecord) -> bool:
    """Whether a bound shows that no other picks would close the distance to the next group."""
    bound, following = run.result.upper_bound, sorted(run.result.values.values())[1]
    return bound is not None and bound < following and len(run.result.selected) >= len(run.sizes)


def _named(groups: list[str]) -> str:
    return first_few(map(quoted, groups[:4]), len(groups))
