"""A result as a data frame, and as a notebook shows it."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING, Any, cast

from msm_core.runtime.errors import listing

if TYPE_CHECKING:
    import pandas as pd

    from msm_core.data.network import Network
    from msm_core.result import Result

PickColumns = dict[str, list[Any]]
"""By the name of a node column, its value for each pick."""
_MOST_SHOWN = 30


class ResultViews:
    """The methods of `Result` that show it. They add nothing to what is compared or stored."""

    _columns: Any

    def to_frame(self, network: Network | None = None) -> pd.DataFrame:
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

        result, columns = cast("Result", self), self._columns or {}
        if network is not None:
            picks = network.positions(result.selected)
            columns = {name: list(column[picks]) for name, column in network.node_columns.items()}
        table = {"id": pd.array(result.selected, "str")}
        for name, values in columns.items():
            table[free_name(name, table)] = pd.array(values, "str")
        least = [min(values) for values in zip(*result.growth.values(), strict=True)]
        index = pd.RangeIndex(1, len(result.selected) + 1, name="pick")
        return pd.DataFrame(table | {free_name("objective", table): least[1:]}, index)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_columns"}

    def _repr_html_(self) -> str:
        result = cast("Result", self)
        worst_first = sorted(result.values, key=result.values.__getitem__)
        heads = ["group", "before", "after"] + ["95% interval"] * bool(result.intervals)
        rows = [_row("th", heads)]
        for group in worst_first[:_MOST_SHOWN]:
            cells = [group, f"{result.growth[group][0]:.4g}", f"{result.values[group]:.4g}"]
            if result.intervals:
                cells.append("{:.4g} to {:.4g}".format(*result.intervals[group]))
            rows.append(_row("td", cells))
        if len(worst_first) > _MOST_SHOWN:
            rows.append(_row("td", [f"and {len(worst_first) - _MOST_SHOWN} better off"]))
        above, below = (
            "".join(f"<p>{escape(line)}</p>" for line in lines)
            for lines in (_summary(result), result.notes)
        )
        # These classes keep MathJax from reading the dollar signs in a name as a formula.
        classes = "tex2jax_ignore mathjax_ignore"
        return f'<div class="{classes}">{above}<table>{"".join(rows)}</table>{below}</div>'


def _row(tag: str, cells: Iterable[str]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _summary(result: Result) -> list[str]:
    lines = [
        f"Picks ({len(result.selected):,}, {result.algorithm}): "
        f"{listing(result.selected, _MOST_SHOWN)}.",
        f"The worst-off group, {result.bottleneck!r}, has {result.objective:.4g}.",
    ]
    if result.certified_gap is not None:
        sure = f", with {result.confidence:.0%} confidence" if result.confidence < 1 else ""
        room = f" by more than {result.certified_gap:.1%}" if result.certified_gap else ""
        limited = result.forced or result.barred or result.eligible or result.quotas
        within = " within the limits" if limited else ""
        lines.append(f"No selection of this size{within} does better{room}{sure}.")
    if result.stopped:
        lines.append(f"Stopped early: {result.stopped}.")
    return lines
