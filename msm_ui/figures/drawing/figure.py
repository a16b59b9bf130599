"""A network as a Plotly figure."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import plotly.graph_objects as go

from msm_core import Network
from msm_core.data.dataset import Dataset
from msm_core.data.node_names import node_names
from msm_ui.figures import palette, text
from msm_ui.figures.drawing.name_tags import name_tags
from msm_ui.figures.drawing.scene import MOST_EDGES, Scene, scene

WEBGL_FROM = 5000
"""Nodes and edges together. Smaller drawings use SVG, which every browser has."""
MOST_LABELS = 12
MOST_IN_LEGEND = 48


@dataclass(frozen=True)
class Mark:
    """Nodes that stand out, by their indices, with one entry in the legend."""

    label: str
    nodes: Sequence[int] | np.ndarray
    symbol: str = "circle-open"
    color: str = palette.ACCENT
    size: float = 19
    linked_to: int | None = None
    """The node that a new edge joins each of them to."""
    named: bool = True
    """Whether names stand beside them, if they are few."""
    central: bool = True
    """Whether an excerpt is taken around them. Others show only if they fall inside it."""


@dataclass(frozen=True)
class Links:
    """Edges that stand out, as rows of two node indices."""

    label: str
    pairs: np.ndarray
    color: str
    width: float


class Shading(NamedTuple):
    """In place of the groups' colors: a number for each node, and its people."""

    values: np.ndarray
    people: np.ndarray
    scale: tuple[str, float] | dict[str, str]
    """A color bar's label and its end, or the labels and colors of the values 0, 1, and so on."""


class Drawing(NamedTuple):
    """A figure whose points have node indices as custom data, and what it leaves out."""

    figure: go.Figure
    note: str


def network_figure(
    data: Dataset,
    colors: Sequence[str] = (),
    marks: Sequence[Mark] = (),
    hover: Callable[[int], str] | None = None,
    height: int = 520,
    links: Sequence[Links] = (),
    name_column: str | None = None,
    shading: Shading | None = None,
) -> Drawing:
    """The network in the colors of the first of these columns.

    Hovering gives a node's name, groups and degree, and then `hover(node)`, which is HTML.
    `links` are drawn in place of the network's edges.
    """
    network = data.as_network()
    linked = [mark.linked_to for mark in marks if mark.linked_to is not None]
    view = scene(network, [int(v) for mark in marks if mark.central for v in mark.nodes] + linked)
    labels = np.array(node_names(data, name_column).at(view.nodes), dtype=object)
    tips = _tips(network, colors, view.nodes, labels, hover)
    traces = [_links(view, each) for each in links] or [_edges(view)]
    traces += [_new_edges(view, mark) for mark in marks if mark.linked_to is not None]
    traces += _shaded(view, shading, tips) if shading else _groups(network, colors, view, tips)
    traces += [_marked(view, mark, tips) for mark in marks if len(mark.nodes)]
    kind = go.Scattergl if len(view.nodes) + len(view.edges) >= WEBGL_FROM else go.Scatter
    figure = go.Figure([kind(trace) for trace in traces])
    figure.update_layout(
        height=height,
        annotations=name_tags(view.positions, labels, _named(view, marks), height),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis={"visible": False},
        yaxis={"visible": False, "scaleanchor": "x"},
        legend={"orientation": "h", "yanchor": "top", "y": 0, "itemsizing": "constant"},
        showlegend=True,
        hovermode="closest",
        dragmode="pan",
        modebar={"bgcolor": "rgba(0,0,0,0)", "color": palette.NEUTRAL},
        modebar_activecolor=palette.ACCENT,
        paper_bgcolor="rgba(0,0,0,0)",
        plot_bgcolor="rgba(0,0,0,0)",
    )
    return Drawing(figure, view.note)


def _tips(
    network: Network,
    colors: Sequence[str],
    nodes: np.ndarray,
    labels: np.ndarray,
    hover: Callable[[int], str] | None,
) -> np.ndarray:
    lines = [[f"<b>{text.plotly(label, 80)}</b>" for label in labels]]
    for name in colors:
        column = network.column(name)
        values = [*column.categories, "no group"]
        lines.append([text.plotly(f"{name}: {values[code]}", 80) for code in column.codes[nodes]])
    lines.append([f"Degree: {degree:,}" for degree in network.degrees[nodes]])
    if hover is not None:
        lines.append([hover(node) for node in nodes])
    return np.array(["<br>".join(parts) for parts in zip(*lines, strict=True)], dtype=object)


def _segments(view: Scene, pairs: np.ndarray, color: str, width: float) -> dict[str, Any]:
    """One trace for all these lines, with a gap after each."""
    points = np.full((len(pairs), 3, 2), np.nan, np.float32)
    points[:, :2] = view.positions[pairs]
    x, y = points.reshape(-1, 2).T
    line = {"color": color, "width": width}
    return {"x": x, "y": y, "mode": "lines", "line": line, "hoverinfo": "skip", "showlegend": False}


def _edges(view: Scene) -> dict[str, Any]:
    opacity = np.clip(12 / np.sqrt(len(view.edges) + 1), 0.09, 0.5)
    return _segments(view, view.edges, palette.faded(palette.NEUTRAL, opacity), 0.7)


def _links(view: Scene, links: Links) -> dict[str, Any]:
    pairs = links.pairs[np.isin(links.pairs, view.nodes).all(axis=1)][:MOST_EDGES]
    lines = _segments(view, np.searchsorted(view.nodes, pairs), links.color, links.width)
    return lines | {"name": text.plotly(links.label), "showlegend": True}


def _new_edges(view: Scene, mark: Mark) -> dict[str, Any]:
    ends = _places(view, mark.nodes)
    hub = _places(view, [] if mark.linked_to is None else [mark.linked_to])
    pairs = np.array([(end, each) for end in ends for each in hub], int).reshape(-1, 2)
    return _segments(view, pairs, palette.faded(mark.color, 0.85), 2 if len(ends) < 30 else 1)


def _places(view: Scene, nodes: Sequence[int] | np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.isin(view.nodes, nodes))


def _points(view: Scene, places: np.ndarray, tips: np.ndarray, name: str) -> dict[str, Any]:
    x, y = view.positions[places].astype(np.float32).T
    return {
        "x": x,
        "y": y,
        "mode": "markers",
        "name": text.plotly(name, 32),
        "customdata": view.nodes[places].tolist(),
        "hovertext": tips[places],
        "hoverinfo": "text",
        "unselected": {"marker": {"opacity": 1}},
    }


def _groups(
    network: Network, colors: Sequence[str], view: Scene, tips: np.ndarray
) -> Iterator[dict[str, Any]]:
    names, codes = ["all"], np.zeros(len(view.nodes), int)
    if colors:
        column = network.column(colors[0])
        names, codes = list(map(str, column.categories)), column.codes[view.nodes]
    base = np.clip(130 / np.sqrt(len(view.nodes)), 3.5, 8.5)
    degrees = network.degrees[view.nodes]
    sizes = base * (0.8 + 0.8 * np.sqrt(degrees / max(degrees.max(), 1)))
    present = np.unique(codes).tolist()
    for code in present:
        places = np.flatnonzero(codes == code)
        style = palette.style(max(code, 0))
        yield _points(view, places, tips, names[code] if code >= 0 else "No group") | {
            "showlegend": bool(colors) and len(present) <= MOST_IN_LEGEND,
            "marker": {
                "color": style.color if code >= 0 else palette.NEUTRAL,
                "symbol": style.symbol,
                "size": sizes[places].astype(np.float32),
                "opacity": 0.9,
                "line": {"width": 0},
            },
        }


def _shaded(view: Scene, shading: Shading, tips: np.ndarray) -> Iterator[dict[str, Any]]:
    people, base = shading.people[view.nodes], np.clip(110 / np.sqrt(len(view.nodes)), 3, 8.5)
    sizes = 3 + base * np.sqrt(
        np.minimum(people * np.count_nonzero(people) / (people.sum() or 1), 9)
    )
    values = shading.values[view.nodes]

    def points(places: np.ndarray, name: str, **look: Any) -> dict[str, Any]:
        look |= {"size": sizes[places].astype(np.float32), "opacity": 0.85, "line": {"width": 0}}
        return _points(view, places, tips, name) | {"marker": look, "showlegend": bool(name)}

    if isinstance(shading.scale, dict):
        for code, (name, color) in enumerate(shading.scale.items()):
            yield points(np.flatnonzero(values == code), name, color=color)
        return
    label, most = shading.scale
    yield points(
        np.arange(len(values)),
        "",
        color=np.minimum(values, most).astype(np.float32),
        colorscale="Viridis_r",
        cmin=0,
        cmax=most,
        colorbar={"title": {"text": text.plotly(label), "side": "right"}, "thickness": 10},
    )


def _marked(view: Scene, mark: Mark, tips: np.ndarray) -> dict[str, Any]:
    outline = {"color": mark.color, "width": 2.5}
    if not mark.symbol.endswith(("-open", "-thin")):
        outline = {"color": "white", "width": 1}
    return _points(view, _places(view, mark.nodes), tips, mark.label) | {
        "marker": {"color": mark.color, "symbol": mark.symbol, "size": mark.size, "line": outline},
        "legendrank": 1,
    }


def _named(view: Scene, marks: Sequence[Mark]) -> list[int]:
    few = (mark for mark in marks if mark.named and len(mark.nodes) <= MOST_LABELS)
    return list(dict.fromkeys(place for mark in few for place in _places(view, mark.nodes)))
