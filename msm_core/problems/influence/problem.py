"""Fair influence: seeds of an independent cascade that reach every group."""

from collections.abc import Hashable, Iterable
from numbers import Real

import numpy as np

from msm_core.checks import whole_number
from msm_core.errors import InputError
from msm_core.network.network import Network
from msm_core.problems.arcs import arc_ends
from msm_core.problems.base import Outcome, Problem, State
from msm_core.problems.cascades.models import Cascade
from msm_core.problems.cascades.sample import sample
from msm_core.problems.cascades.simulation import Counts, simulate
from msm_core.problems.coverage import CoverageState
from msm_core.problems.groups import Color, check_network, groups_of
from msm_core.problems.influence import MAX_SAMPLES, WEIGHTED_CASCADE
from msm_core.progress import Control

MAX_OBSERVATIONS = 2_000_000_000
"""The limit on samples × nodes."""
FRESH_PER_COLOR = 2_000_000
"""The fresh cascades observe the smallest color's nodes this often together, if work allows."""
FRESH_WORK = 100_000_000
FRESH_RUNS = (1000, 400_000)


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
        self._cascade = Cascade(network, chance, "independent-cascade")
        self._samples = None if samples is None else whole_number(samples, "number of samples", 1)
        most = min(MAX_SAMPLES, MAX_OBSERVATIONS // len(self.ids))
        if self._samples and self._samples > most:
            raise InputError(
                f"{self._samples:,} samples are past the limit for this network. "
                f"Set samples to {most:,} or fewer, or leave it unset."
            )
        entropy = np.random.SeedSequence(whole_number(seed, "seed", 0))
        self._sample_key, self._fresh_key = entropy.generate_state(2, np.uint64)
        affordable = FRESH_WORK / (len(self.ids) + chance.sum() / 4)
        runs = min(FRESH_PER_COLOR / groups.sizes.min(), affordable)
        self._fresh_runs = int(np.clip(runs, *FRESH_RUNS))
        self._sample_bytes = 0

    @property
    def nbytes(self) -> int:
        return super().nbytes + self._sample_bytes + 3 * self._cascade.chance.nbytes

    def activation(self, selected: Iterable[Hashable] = ()) -> np.ndarray:
        """Each node's chance of being activated by these seeds, on the fresh cascades."""
        return self._simulate(self.locate(selected)).by_node / self._fresh_runs

    def outcome(self, picks: list[int]) -> Outcome:
        counts, runs, sizes = self._simulate(picks), self._fresh_runs, self._groups.sizes
        growth = np.vstack([np.zeros(len(sizes) + 1), counts.by_seed]).cumsum(axis=0) / runs
        variance = np.maximum(counts.squares / runs - growth[-1] ** 2, 0) / (runs - 1)
        return Outcome(
            growth[:, :-1] / sizes,
            float(growth[-1] @ self._groups.total_weights),
            1.96 * np.sqrt(variance[:-1]) / sizes,
        )

    def _simulate(self, seeds: list[int]) -> Counts:
        slots, width = self._groups.slots, len(self.total_weights)
        return simulate(
            self._cascade.forward, slots, width, seeds, self._fresh_key, self._fresh_runs
        )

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
