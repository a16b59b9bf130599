"""Fair influence: seeds of a cascade that reach every group."""

import math
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property, partial
from numbers import Real

import numpy as np

from msm_core.data.network import Network
from msm_core.problems.arcs import arc_ends, reached
from msm_core.problems.base import Outcome, Problem
from msm_core.problems.cascades.models import MODELS, Cascade
from msm_core.problems.cascades.rooted_sets import draw_for_groups
from msm_core.problems.cascades.sample import sample
from msm_core.problems.cascades.simulation import Counts, simulate, summed
from msm_core.problems.confidence import RESCORING_MISS, mean_limits
from msm_core.problems.coverage import CoverageState
from msm_core.problems.groups import Color, check_network, groups_of
from msm_core.problems.influence import INDEPENDENT_CASCADE, MAX_SAMPLES, WEIGHTED_CASCADE
from msm_core.problems.influence.estimate import Estimate, SampleRequest
from msm_core.problems.influence.sampler import GrowingSamples
from msm_core.problems.instance import State
from msm_core.problems.numbers import chances
from msm_core.problems.sampler import SampleLimits, Sampler
from msm_core.runtime.checks import fraction, whole_number
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.progress import Control
from msm_core.runtime.repeatable import dot, leading

MAX_OBSERVATIONS = 2_000_000_000
"""The limit on samples × nodes, which keeps their number within a 32-bit index."""
FRESH_PER_COLOR = 2_000_000
"""How often the fresh cascades observe a node of the smallest color, if the work allows. For a
share of 10%, that makes the standard error about 0.2% of the value."""
FRESH_WORK, LIGHT_WORK = 6e7, 6e6
"""The nodes that they may visit for the sake of a small color, and to reach `ENOUGH_RUNS`. The
first takes about as long as the search, and the second is hardly noticed."""
GIVEN_SAMPLES_SHARE = 0.4
"""With `samples` given, scoring gets this share of that work, as the certificate's samples do at
most. It would otherwise take longer than a greedy solve."""
ENOUGH_RUNS = 4096
"""With so many cascades, the intervals' allowance for unseen events is under 0.1%."""
FRESH_RUNS = (400, 400_000)
"""The fewest and the most fresh cascades. With fewer, that allowance alone passes 1%. More would
only slow down tiny networks."""
FINE_GAP = 0.02
"""A check of a wider `gap` needs less precision, and so uses fewer cascades in proportion."""
RUNS_BY_GAP, FEWEST_RUNS = 40, 64
"""But it uses 40 / gap at least, which keeps the allowance for unseen events to about a sixth of
the gap, and never fewer than the intervals' three moments need."""
PRECISE_WORK, MOST_PRECISE_RUNS = 2, 4_000_000
"""The limits on the cascades that tighten a certificate: their work as a multiple of the sample's,
which then takes about as long, and their number."""
ANCHOR_WORK, LEAST_ANCHOR_RUNS = 0.5, 200
"""The work of the cascades that correct a sample, as a share of the sample's own, and the fewest
cascades that are worth it. Fewer would add more noise than they remove."""


class FairInfluence(Problem):
    """Which seeds activate the largest share of the least-reached group?

    f_c(S) is the expected share of color c's people that a cascade from S activates, seeds
    included (Kempe et al. 2003; Tsang et al. 2019). Solvers work on samples, and reported values
    come from other, fresh cascades.

    Args:
        network: Word travels along its edges.
        color: A node column, a list of them for overlapping groups, or None for one group.
        probability: Of each arc: a number, "weighted-cascade" for 1 / in-degree, or an edge column.
        samples: The live-edge graphs that solvers see. By default they suit the groups.
        seed: Fixes the samples and the fresh cascades.
        model: "independent-cascade", or "linear-threshold", for which `probability` gives the
            arcs' weights. Where those into a node sum above 1 they are scaled to 1, with a note.
        steps: The most rounds of passing on; 1 reaches the seeds' neighbors. None is no limit.
        attendance: The chance that a pick becomes a seed: a number or a node column. One that does
            not can still be reached by others.
        weight: A node column with the people that each node stands for.
        populations: In place of `color` and `weight`: count columns, each of them a group.

    >>> import networkx as nx
    >>> path = msm.Network.from_networkx(nx.path_graph("abcde"))
    >>> result = msm.solve(msm.FairInfluence(path, probability=1, steps=2), 1, effort=0.1)
    >>> result.selected, result.objective
    (['c'], 1.0)
    """

    kind = "influence"
    sampled = True

    def __init__(
        self,
        network: Network,
        color: Color = None,
        probability: float | str = 0.1,
        samples: int | None = None,
        seed: int = 0,
        *,
        model: str = INDEPENDENT_CASCADE,
        steps: int | None = None,
        attendance: float | str = 1.0,
        weight: str | None = None,
        populations: Sequence[str] | None = None,
    ) -> None:
        super().__init__()
        check_network(network)
        self.ids = network.ids
        self._groups = groups = groups_of(network, color, None, weight, populations)
        self.colors, self.network, notes = groups.names, groups.network, list(groups.notes)
        self.scale, self.total_weights = 1 / groups.sizes, groups.total_weights
        self.degrees = np.bincount(arc_ends(network)[0], minlength=len(self.ids))
        if not isinstance(model, str) or model not in MODELS:
            raise InputError(f"Unknown model {model!r}. Choose from {listing(MODELS)}.")
        rounds = 0 if steps is None else whole_number(steps, "number of steps", 1)
        if isinstance(attendance, str):
            attends = chances(network, attendance, notes)
        else:
            attends = np.full(len(self.ids), fraction(attendance, "The attendance"))
        chance = _arc_probabilities(network, probability)
        self._cascade = Cascade(network, chance, model, rounds, attends)
        self.notes = (*notes, *self._cascade.notes)
        self._remade = partial(
            FairInfluence, network, color, samples=samples, seed=seed, model=model, steps=steps,
            attendance=attendance, weight=weight, populations=populations,
        )  # fmt: skip
        self._samples = None if samples is None else whole_number(samples, "number of samples", 1)
        self.ceiling = 1.0 if samples is None else None
        most = min(MAX_SAMPLES, MAX_OBSERVATIONS // len(self.ids))
        if self._samples and self._samples > most:
            raise InputError(
                f"{self._samples:,} samples are past the limit for this network. "
                f"Set samples to {most:,} or fewer, or leave it unset."
            )
        entropy = np.random.SeedSequence(whole_number(seed, "seed", 0))
        self._sample_key, self._fresh_key, self._estimate_key = entropy.generate_state(3, np.uint64)
        self._sample_bytes = 0

    @property
    def nbytes(self) -> int:
        return super().nbytes + self._sample_bytes + 3 * self._cascade.chance.nbytes

    def score_roughly(self) -> None:
        self._fresh_runs = FRESH_RUNS[0]

    def rough_total(self, picks: list[int]) -> float:
        """The share of everyone that these seeds reach, from a few cascades."""
        runs = int(np.clip(400_000 // len(self.ids), 2, 64))
        counts = simulate(self._cascade, self._groups, picks, self._fresh_key, runs)
        return float(dot(counts.by_seed.sum(axis=0), self._groups.total_weights)) / runs

    def with_probability(self, probability: float | str) -> "FairInfluence":
        """The same problem, but for the probability."""
        return self._remade(probability=probability)

    def activation(self, selected: Iterable[Hashable] = ()) -> np.ndarray:
        """Each node's chance of being activated by these seeds, on the fresh cascades.

        Args:
            selected: The ids of the seeds.

        >>> import networkx as nx
        >>> path = msm.Network.from_networkx(nx.path_graph("abc"))
        >>> msm.FairInfluence(path, probability=0.5).activation(["a"]).round(2).tolist()
        [1.0, 0.5, 0.25]
        """
        seeds, runs = self.locate(selected), self._fresh_runs
        return simulate(self._cascade, self._groups, seeds, self._fresh_key, runs).by_node / runs

    def outcome(self, picks: list[int], gap: float | None = None) -> Outcome:
        runs = self._fresh_runs
        if gap is not None and gap > FINE_GAP:
            runs = min(runs, int(max(runs * FINE_GAP / gap, RUNS_BY_GAP / gap, FEWEST_RUNS)))
        counts = simulate(self._cascade, self._groups, picks, self._fresh_key, runs)
        return self._outcome(counts, runs)

    def precise_outcome(self, picks: list[int], limits: SampleLimits, control: Control) -> Outcome:
        """Other cascades show how many are needed, so that number is fixed before any is seen."""
        given, usual = (self._cascade, self._groups, picks), self._fresh_runs
        trial = self._outcome(simulate(*given, self._sample_key, usual), usual)
        assert trial.limits is not None
        values, lows = trial.growth[-1], trial.limits(RESCORING_MISS)[0]
        room = np.maximum(values - (1 - limits.error) * values.min(), 1e-12)
        most = min(PRECISE_WORK * limits.most_work / self._cascade_cost, MOST_PRECISE_RUNS) / usual
        times = math.ceil(min(max(1, ((values - lows) / room).max() ** 2), most))
        parts: list[Counts] = []
        for done in range(times):
            control.report(done / times, "Scoring on more cascades")
            parts = [summed([*parts, simulate(*given, self._fresh_key, usual, done * usual)])]
        return self._outcome(parts[0], times * usual)

    def _outcome(self, counts: Counts, runs: int) -> Outcome:
        sizes = self._groups.sizes
        growth = np.vstack([np.zeros(len(sizes) + 1), counts.by_seed]).cumsum(axis=0) / runs
        powers = counts.powers[:, :-1] / (1.0 * sizes) ** np.array([[1], [2], [3]])
        return Outcome(
            growth[:, :-1] / sizes,
            float(dot(growth[-1], self._groups.total_weights)),
            partial(mean_limits, powers, runs),
        )

    def can_serve(self, colors: np.ndarray) -> np.ndarray:
        possible = self._cascade.chance > 0
        tails, heads = arc_ends(self._cascade.network)
        members, steps = self._groups.membership()[:, colors], self._cascade.steps or np.inf
        near = reached(heads[possible], tails[possible], members, steps)
        return near & (self._cascade.attendance > 0)[:, None]

    def sampler(self, limits: SampleLimits) -> Sampler:
        return GrowingSamples(self, self._estimate, limits, self._samples)

    def _estimate(self, request: SampleRequest, control: Control, picks: list[int]) -> Estimate:
        """A new sample of reverse-reachable sets, which is independent of the fresh cascades.

        Forward cascades, which observe many nodes cheaply, correct its values near the picks.
        """
        rng, groups = np.random.default_rng([self._estimate_key, request.number]), self._groups
        wanted = groups.membership(), request.counts, request.costs, request.limit
        pieces = draw_for_groups(self._cascade, *wanted, rng, control)
        estimate = Estimate(self, pieces, request, self._cascade.attendance.mean())
        runs = int(ANCHOR_WORK * estimate.work.sum() / self._cascade_cost) if picks else 0
        if not picks or runs < LEAST_ANCHOR_RUNS or len(self.colors) == 1:
            return estimate
        counts = simulate(self._cascade, groups, picks, rng.integers(2**63, dtype=np.uint64), runs)
        values = counts.powers[0, :-1] / (runs * groups.sizes)
        return estimate.anchored(picks, values, runs * groups.spread)

    @cached_property
    def _cascade_cost(self) -> float:
        """In nodes visited, from a few cascades that start at the best-connected nodes."""
        seeds = leading(self.degrees, 50).tolist()
        trial = simulate(self._cascade, self._groups, seeds, self._sample_key, 4).by_node / 4
        each_arc = 0.02 if self._cascade.skips_arcs else 0.1
        return float(10 + len(self.colors) / 10 + (trial * (1 + self.degrees * each_arc)).sum())

    @cached_property
    def _fresh_runs(self) -> int:
        """How many cascades score a selection."""
        cost = self._cascade_cost / (1 if self._samples is None else GIVEN_SAMPLES_SHARE)
        for_small = min(FRESH_PER_COLOR / self._groups.spread.min(), FRESH_WORK / cost)
        return int(np.clip(max(for_small, min(ENOUGH_RUNS, LIGHT_WORK / cost)), *FRESH_RUNS))

    def _empty_state(self, control: Control) -> State:
        groups = self._groups
        sets, repeats = sample(self._cascade, groups, self._samples, self._sample_key, control)
        self.scale = 1 / (groups.sizes * repeats)
        self.total_weights = groups.total_weights / repeats
        self._sample_bytes, self.pass_cost = sets.nbytes, 3.0 * len(sets.items)
        return CoverageState(self, sets)


def _arc_probabilities(network: Network, probability: float | str) -> np.ndarray:
    """The probability of each arc, in the order of `arc_ends`."""
    heads = arc_ends(network)[1]
    if isinstance(probability, str):
        if probability == WEIGHTED_CASCADE:
            return 1 / np.bincount(heads)[heads]
        return np.tile(network.probabilities(probability), 1 if network.directed else 2)
    if not isinstance(probability, Real) or not 0 <= float(probability) <= 1:
        raise InputError(
            f"The probability must be a number from 0 to 1, {WEIGHTED_CASCADE!r} or the name of "
            f"an edge column, not {probability!r}."
        )
    return np.full(len(heads), float(probability))
