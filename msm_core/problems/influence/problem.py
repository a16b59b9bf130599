"""Fair influence: seeds of an independent cascade that reach every group."""

from collections.abc import Hashable, Iterable
from functools import cached_property, partial
from numbers import Real

import numpy as np

from msm_core.checks import whole_number
from msm_core.errors import InputError
from msm_core.network.network import Network
from msm_core.problems.arcs import arc_ends, reached
from msm_core.problems.base import Outcome, Problem, State
from msm_core.problems.cascades.models import Cascade
from msm_core.problems.cascades.sample import sample
from msm_core.problems.cascades.simulation import simulate
from msm_core.problems.confidence import mean_limits
from msm_core.problems.coverage import CoverageState
from msm_core.problems.groups import Color, check_network, groups_of
from msm_core.problems.influence import MAX_SAMPLES, WEIGHTED_CASCADE
from msm_core.problems.influence.estimate import Estimate, Order, draw_estimate
from msm_core.progress import Control

MAX_OBSERVATIONS = 2_000_000_000
"""The limit on samples × nodes."""
FRESH_PER_COLOR = 2_000_000
"""The fresh cascades observe the smallest color's nodes this often together, if work allows."""
FRESH_WORK, LIGHT_WORK = 6e7, 6e6
"""Nodes that they may visit for the sake of a small color, and to reach `ENOUGH_RUNS`."""
FRESH_RUNS = (400, 400_000)
ANCHOR_WORK, LEAST_ANCHOR_RUNS = 0.5, 200
"""The work of the cascades that anchor an estimate, as a share of its own."""
FINE_GAP = 0.02
"""An answer that may have a wider gap is scored on fewer cascades."""
ENOUGH_RUNS = 4096
"""With so many, the intervals' allowance for unseen events is under 0.1%."""


class FairInfluence(Problem):
    """Which seeds activate the largest share of the least-reached group?

    A color's value is the expected share of its nodes that an independent cascade activates,
    seeds included (Kempe et al. 2003; Tsang et al. 2019). Solvers work on fixed samples, and
    reported values come from other, fresh cascades. `seed` fixes both.

    `color` is a node column, a list of them for overlapping groups, or None for one group.
    `probability` is a number, "weighted-cascade" for 1 / in-degree, or an edge column.
    `samples` is the number of live-edge graphs; by default it suits the smallest color.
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
    ) -> None:
        super().__init__()
        check_network(network)
        self.ids = network.ids
        self._groups = groups = groups_of(network, color)
        self.colors, self.notes = groups.names, groups.notes
        self.scale, self.total_weights = 1 / groups.sizes, groups.total_weights
        self.degrees = np.bincount(arc_ends(network)[0], minlength=len(self.ids))
        chance = _arc_probabilities(network, probability)
        self._cascade = Cascade(network, chance, "independent-cascade", 0, np.ones(len(self.ids)))
        self._samples = None if samples is None else whole_number(samples, "number of samples", 1)
        self.frugal = samples is None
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

    def rough_total(self, picks: list[int]) -> float:
        """The share of everyone that these seeds reach, from a few cascades."""
        runs = int(np.clip(400_000 // len(self.ids), 2, 64))
        counts = simulate(self._cascade, self._groups, picks, self._fresh_key, runs)
        return float(counts.by_seed.sum(axis=0) @ self._groups.total_weights) / runs

    def activation(self, selected: Iterable[Hashable] = ()) -> np.ndarray:
        """Each node's chance of being activated by these seeds, on the fresh cascades."""
        seeds, runs = self.locate(selected), self._fresh_runs
        return simulate(self._cascade, self._groups, seeds, self._fresh_key, runs).by_node / runs

    def outcome(self, picks: list[int], gap: float | None = None) -> Outcome:
        runs, sizes = self._fresh_runs, self._groups.sizes
        if gap is not None and gap > FINE_GAP:
            runs = min(runs, int(max(runs * FINE_GAP / gap, 40 / gap, 64)))
        counts = simulate(self._cascade, self._groups, picks, self._fresh_key, runs)
        growth = np.vstack([np.zeros(len(sizes) + 1), counts.by_seed]).cumsum(axis=0) / runs
        powers = counts.powers[:, :-1] / sizes.astype(float) ** np.array([[1], [2], [3]])
        return Outcome(
            growth[:, :-1] / sizes,
            float(growth[-1] @ self._groups.total_weights),
            partial(mean_limits, powers, runs),
        )

    def helpers(self, colors: np.ndarray) -> np.ndarray:
        possible = self._cascade.chance > 0
        tails, heads = arc_ends(self._cascade.network)
        return reached(heads[possible], tails[possible], self._groups.membership()[:, colors])

    def estimate(self, order: Order, control: Control, picks: list[int] | None = None) -> Estimate:
        """A new sample, independent of all with another number and of the fresh cascades.

        Forward cascades, which observe many nodes cheaply, anchor it at the picks.
        """
        rng, groups = np.random.default_rng([self._estimate_key, order.number]), self._groups
        estimate = draw_estimate(self, self._cascade, groups, order, rng, control)
        runs = int(ANCHOR_WORK * estimate.work.sum() / self._cascade_cost) if picks else 0
        if not picks or runs < LEAST_ANCHOR_RUNS or len(self.colors) == 1:
            return estimate
        counts = simulate(self._cascade, groups, picks, rng.integers(2**63, dtype=np.uint64), runs)
        values = counts.powers[0, :-1] / (runs * groups.sizes)
        return estimate.anchored(picks, values, runs * groups.sizes)

    @property
    def observations(self) -> int | None:
        """How often the nodes are observed together, if the number of samples is given."""
        return self._samples and self._samples * len(self.ids)

    @cached_property
    def _cascade_cost(self) -> float:
        """In nodes visited, from a few cascades that start at the best-connected nodes."""
        seeds = np.argpartition(-self.degrees, min(50, len(self.ids)) - 1)[:50].tolist()
        trial = simulate(self._cascade, self._groups, seeds, self._sample_key, 4).by_node / 4
        return float(10 + len(self.colors) / 10 + (trial * (1 + self.degrees / 20)).sum())

    @cached_property
    def _fresh_runs(self) -> int:
        """How many cascades score a selection."""
        cost = self._cascade_cost
        for_small = min(FRESH_PER_COLOR / self._groups.sizes.min(), FRESH_WORK / cost)
        return int(np.clip(max(for_small, min(ENOUGH_RUNS, LIGHT_WORK / cost)), *FRESH_RUNS))

    def _empty_state(self, control: Control) -> State:
        groups = self._groups
        sets, repeats = sample(self._cascade, groups, self._samples, self._sample_key, control)
        self.scale = 1 / (groups.sizes * repeats.max())
        self.total_weights = groups.total_weights / repeats.max()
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
