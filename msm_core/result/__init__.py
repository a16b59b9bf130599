"""What a solver returns."""

from dataclasses import InitVar, asdict, dataclass, field, fields
from typing import TYPE_CHECKING, Any, Self

from msm_core.result.notebook import as_html

if TYPE_CHECKING:
    import pandas as pd

    from msm_core.data.network import Network

CONFIDENCE = 0.95
OWN_PLAN = "own-plan"
"""The `algorithm` of a selection that was scored, not solved."""
TRADE_OFF = "trade-off"
"""That of a point of `tradeoff` that no algorithm of `solve` made."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """A selection and how good it is. For influence, values come from fresh cascades.

    `solve` and `score` make it. Each field is described where it is declared.

    >>> problem = msm.FairFunctions("ab", {"x": lambda s: len(s), "y": lambda s: 3 * ("b" in s)})
    >>> result = msm.solve(problem, 1)
    >>> result.selected, result.values, result.bottleneck, result.certified_gap
    (['b'], {'x': 1.0, 'y': 3.0}, 'x', 0.0)
    """

    selected: list[str]
    """Node ids in pick order, forced ones first."""
    values: dict[str, float]
    objective: float
    """The least of `values`."""
    bottleneck: str
    """The color that has it."""
    intervals: dict[str, list[float]] | None
    """For influence, the 95% interval [low, high] of each value. That of the `bottleneck` is wide
    enough to hold the true least value too, whichever color has it."""
    growth: dict[str, list[float]]
    """Each color's value with no pick, one pick, two picks and so on."""
    total: float
    """What a fairness-blind method maximizes: the mean over all nodes, or the sum over layers."""
    sample_objective: float | None = None
    """For influence, the objective on the solver's own cascades, to which the bound applies."""
    upper_bound: float | None = None
    """No selection of this size that keeps to the limits has a higher objective."""
    gap: float | None = None
    """How much better the optimum can be, as a share; None with no bound or a zero objective."""
    optimal: bool = False
    """Whether the bound proves that no selection is better."""
    certified_bound: float | None = None
    """A bound on the true optimum, sampling error included; None if the algorithm gives none."""
    certified_gap: float | None = None
    """`certified_bound` over the lower end of the objective, less 1; None if that end is 0."""
    confidence: float = 1.0
    """The chance that both ends of `certified_gap` hold: 0.95 for influence, else 1."""
    mean_distances: dict[str, float] | None = None
    """For siting, each color's mean distance to the nearest open site. With a reach it is over
    the people who have a route, and without one a distance counts at most the cutoff."""
    distance_bound: float | None = None
    """For siting without a reach: no selection gives the worst-off color a lower mean distance.
    The gaps are then that color's mean distance over this, less 1."""
    evaluations: int = 0
    seconds: float = 0.0
    """The solver's own time, without the problem's set-up and the final scoring."""
    algorithm: str
    budget: int
    seed: int = 0
    options: dict[str, Any] = field(default_factory=dict)
    forced: list[str] = field(default_factory=list)
    barred: list[str] = field(default_factory=list)
    eligible: dict[str, list[str]] = field(default_factory=dict)
    quotas: dict[str, Any] = field(default_factory=dict)
    """By column, [least, most] for all of its values, or such a list for each named value."""
    stopped: str | None = None
    """After an early stop with the best so far: "cancelled" or "time limit"."""
    notes: list[str] = field(default_factory=list)
    """Warnings and explanations, as plain sentences."""
    _columns: InitVar[dict[str, list[Any]] | None] = None
    """The picks' node columns. It is no field, so it is neither compared nor stored."""

    def __post_init__(self, _columns: dict[str, list[Any]] | None) -> None:
        """Exact values need no allowance for sampling. Stored results may lack these fields."""
        object.__setattr__(self, "_columns", _columns)
        if self.intervals is not None:
            object.__setattr__(self, "confidence", CONFIDENCE)
        elif self.certified_bound is None:
            object.__setattr__(self, "certified_bound", self.upper_bound)
            object.__setattr__(self, "certified_gap", self.gap)

    @property
    def before(self) -> dict[str, float]:
        """Each color's value with no picks."""
        return {color: steps[0] for color, steps in self.growth.items()}

    def to_dict(self) -> dict[str, Any]:
        """The fields, and `before`, as plain JSON types.

        >>> msm.score(msm.FairFunctions("ab", {"x": len}), ["a"]).to_dict()["values"]
        {'x': 1.0}
        """
        siting = ("mean_distances", "distance_bound") * (self.mean_distances is None)
        return {k: v for k, v in asdict(self).items() if k not in siting} | {"before": self.before}

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        """The inverse of `to_dict`.

        Args:
            data: What `to_dict` gave, in this release or an earlier one.

        >>> result = msm.score(msm.FairFunctions("ab", {"x": len}), ["a"])
        >>> msm.Result.from_dict(result.to_dict()) == result
        True
        """
        return cls(**{each.name: data[each.name] for each in fields(cls) if each.name in data})

    def to_frame(self, network: "Network | None" = None) -> "pd.DataFrame":
        """A row for each pick: its id, its node columns, and the objective once it is made.

        Args:
            network: Where the node columns come from, by default the problem's network. A result
                that was stored or pickled has none of its own.

        Example:
            >>> import networkx as nx
            >>> import msm_core as msm
            >>> network = msm.Network.from_networkx(nx.path_graph("abc"))
            >>> problem = msm.FairCentrality(network, {"b": "near", "c": "far"}, "a")
            >>> msm.score(problem, ["c"]).to_frame().loc[1].tolist()
            ['c', 'far', np.float64(1.0)]
        """
        import pandas as pd

        from msm_core.data.naming import free_name

        columns = vars(self).get("_columns") or {}
        if network is not None:
            picks = network.positions(self.selected)
            columns = {name: list(column[picks]) for name, column in network.node_columns.items()}
        table = {"id": pd.array(self.selected, "str")}
        for name, values in columns.items():
            table[free_name(name, table)] = pd.array(values, "str")
        least = [min(values) for values in zip(*self.growth.values(), strict=True)]
        index = pd.RangeIndex(1, len(self.selected) + 1, name="pick")
        return pd.DataFrame(table | {free_name("objective", table): least[1:]}, index)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_columns"}

    def _repr_html_(self) -> str:
        return as_html(self)
