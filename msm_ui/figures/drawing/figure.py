"""A network as a Plotly figure."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
import plotly.graph_objects as go

from msm_core import Network
from msm_core.data.dataset import Dataset
from msm_core.data.node_names import node_names
from msm_ui.figures import palette, text
from msm_ui.figures.drawing import backdrop
from msm_ui.figures.drawing.labels import name_tags, parted
from msm_ui.figures.drawing.scene import MOST_EDGES, Scene, scene

MOST_MARKERS = 1500
"""More nodes are painted on a canvas, since a browser takes long over an element for each."""
MOST_LABELS = 8
MOST_IN_LEGEND = 48
FULL_HEIGHT = 430
"""In pixels. A lower drawing has smaller nodes."""
FAINTEST, DIMMED = 0.16, 0.05
"""The opacity of a node with no shade, which both themes still show, and of one set aside."""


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
    numbers: Sequence[int] = ()
    """What is written in each of them."""
    sizes: Sequence[float] = ()
    """Each one's own size."""


@dataclass(frozen=True)
class Links:
    """Edges that stand out, as rows of two node indices."""

    label: str
    pairs: np.ndarray
    color: str
    opacity: float
    width: float


class Scale(NamedTuple):
    """A color bar: its title, the value from which the color is full, and the format of ticks."""

    label: str
    most: float
    format: str = ""


class Shading(NamedTuple):
    """A number for each node, which sets the strength of its color or chooses the color."""

    values: np.ndarray
    scale: Scale | dict[str, tuple[str, str, float]] | None
    """A color bar, or the label, color, symbol and opacity of the values 0, 1, and so on."""
    color: str | None = None
    """In place of the groups' colors."""
    people: np.ndarray | None = None
    """They size the nodes, in place of the degrees."""
    marked: np.ndarray | None = None
    """Flags for the nodes that stay in view while the others are dimmed."""


PLAIN = Shading(np.zeros(0), None, palette.NEUTRAL)
"""All nodes alike, in a color that stands for no group."""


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
    around: Sequence[int] = (),
) -> Drawing:
    """The network in the colors of the first of these columns.

    Hovering gives a node's name, groups and degree, and then `hover(node)`, which is HTML.
    `links` are drawn in place of the network's edges. An excerpt also takes in `around`.
    """
    network = data.as_network()
    linked = [mark.linked_to for mark in marks if mark.linked_to is not None]
    central = [int(v) for mark in marks if mark.central for v in mark.nodes]
    view = scene(network, [*central, *linked, *around])
    labels = np.array(node_names(data, name_column).at(view.nodes), dtype=object)
    tips = hover_texts(network, colors, view.nodes, labels, hover)
    traces = [_links(view, each) for each in links] or [_edges(view)]
    traces += [_new_edges(view, mark) for mark in marks if mark.linked_to is not None]
    for trace in node_traces(network, colors, view, tips, height, shading):
        many = len(view.nodes) > MOST_MARKERS and "customdata" in trace
        traces.append(backdrop.dots(trace) if many else trace)
    note = "" if links else view.edge_note
    if any(len(each.pairs) > MOST_EDGES for each in links):
        note = f"At most {MOST_EDGES:,} edges of each kind are drawn."
    figure = marked_figure(view, traces, marks, tips, labels, height)
    return Drawing(figure, f"{view.note} {note}".strip())


def marked_figure(
    view: Scene,
    traces: list[dict[str, Any]],
    marks: Sequence[Mark],
    tips: np.ndarray,
    labels: np.ndarray,
    height: int,
) -> go.Figure:
    """These traces under the marks, on plain axes that hold all positions of the scene."""
    apart = _apart(view, marks, height)
    traces = traces + _leaders(view, apart)
    traces += [_marked(apart, mark, tips) for mark in marks if len(mark.nodes)]
    room = 0.05 * (np.ptp(view.positions, axis=0).max() or 1)
    low, high = view.positions.min(axis=0) - room, view.positions.max(axis=0) + room
    layout = go.Layout(
        height=height,
        meta={"view": f"{height}:{crc32(view.positions.tobytes())}"},
        annotations=name_tags(apart.positions, labels, _named(view, marks, labels), height),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis={"visible": False, "range": [low[0], high[0]]},
        yaxis={"visible": False, "range": [low[1], high[1]], "scaleanchor": "x"},
        legend={"orientation": "h", "yanchor": "top", "y": 0, "itemsizing": "constant"},
        showlegend=True,
        hovermode="closest",
        dragmode="pan",
        modebar={
            "bgcolor": "rgba(0,0,0,0)",
            "color": palette.NEUTRAL,
            "activecolor": palette.ACCENT,
        },
        paper_bgcolor="rgba(0,0,0,0)",
        plot_bgcolor="rgba(0,0,0,0)",
    )
    return go.Figure([trace | {"type": "scatter"} for trace in traces], layout)


def hover_texts(
    network: Network,
    colors: Sequence[str],
    nodes: np.ndarray,
    labels: np.ndarray,
    hover: Callable[[int], str] | None,
) -> np.ndarray:
    lines = [[f"<b>{text.plotly(label, 80)}</b>" for label in labels]]
    for name in colors:
        column = network.column(name)
        values = [text.plotly(f"{name}: {each}", 80) for each in (*column.categories, "no group")]
        lines.append([values[code] for code in column.codes[nodes]])
    if len(network.sources):
        lines.append([f"Degree: {degree:,}" for degree in network.degrees[nodes].tolist()])
    if hover is not None:
        lines.append([hover(node) for node in nodes.tolist()])
    return np.array(["<br>".join(parts) for parts in zip(*lines, strict=True)], dtype=object)


def _apart(view: Scene, marks: Sequence[Mark], height: int) -> Scene:
    """With the numbered nodes moved off each other, and off the stars."""
    numbered = [at for mark in marks if len(mark.numbers) for at in _places(view, mark.nodes)]
    stars = [at for mark in marks if mark.symbol == "star" for at in _places(view, mark.nodes)]
    return replace(view, positions=parted(view.positions, numbered, stars, height))


def _leaders(view: Scene, apart: Scene) -> list[dict[str, Any]]:
    """A line from each moved number to its node, which ends in a dot."""
    ends = np.stack([view.positions, apart.positions], axis=1)
    if not len(ends := ends[(ends[:, 0] != ends[:, 1]).any(axis=1)]):
        return []
    dots = {"mode": "lines+markers", "marker": {"size": 5, "color": palette.ACCENT}}
    return [_segments(ends, palette.ACCENT, 1.2) | dots]


def _segments(ends: np.ndarray, color: str, width: float) -> dict[str, Any]:
    """One trace with a line for each pair of positions."""
    points = np.full((len(ends), 3, 2), np.nan, np.float32)
    points[:, :2] = ends
    x, y = points.reshape(-1, 2).T
    line = {"color": color, "width": width}
    return {"x": x, "y": y, "mode": "lines", "line": line, "hoverinfo": "skip", "showlegend": False}


def _edges(view: Scene) -> dict[str, Any]:
    opacity = float(np.clip(8 / np.sqrt(len(view.edges) + 1), 0.04, 0.5))
    return backdrop.lines(view.positions[view.edges], palette.NEUTRAL, opacity, 0.7)


def _links(view: Scene, links: Links) -> dict[str, Any]:
    pairs = links.pairs[np.isin(links.pairs, view.nodes).all(axis=1)][:MOST_EDGES]
    ends = view.positions[np.searchsorted(view.nodes, pairs)]
    line = {"color": palette.faded(links.color, links.opacity), "width": links.width}
    entry = {"line": line, "name": text.plotly(links.label), "showlegend": True}
    return backdrop.lines(ends, links.color, links.opacity, links.width) | entry


def _new_edges(view: Scene, mark: Mark) -> dict[str, Any]:
    ends = _places(view, mark.nodes)
    hub = _places(view, [] if mark.linked_to is None else [mark.linked_to])
    pairs = np.array([(end, each) for end in ends for each in hub], int).reshape(-1, 2)
    opacity = 0.25 if mark.symbol.endswith("-open") else 0.7
    return _segments(
        view.positions[pairs], palette.faded(mark.color, opacity), 1.6 if len(ends) < 30 else 1
    )


def _places(view: Scene, nodes: Sequence[int] | np.ndarray) -> np.ndarray:
    """Those of the nodes that are drawn, in the given order."""
    return np.searchsorted(view.nodes, np.asarray(nodes)[np.isin(nodes, view.nodes)])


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


def node_traces(
    network: Network,
    colors: Sequence[str],
    view: Scene,
    tips: np.ndarray,
    height: int,
    shading: Shading | None,
) -> Iterator[dict[str, Any]]:
    """A trace for each color, and then the color bar."""
    opacity = np.full(len(view.nodes), 0.9)
    sizes = min(height / FULL_HEIGHT, 1) * _sizes(network, view, shading)
    scale, own = (shading.scale, shading.color) if shading else (None, None)
    codes, kinds = np.zeros(len(view.nodes), int), {0: ("", own or palette.COLORS[0], "circle")}
    if shading and isinstance(scale, dict):
        codes = shading.values[view.nodes]
        kinds = {at: (name, *look[:2]) for at, (name, look) in enumerate(scale.items())}
        opacity = np.array([look[2] for look in scale.values()])[codes]
    elif colors and not own:
        column = network.column(colors[0])
        codes, kinds = column.codes[view.nodes], {-1: ("No group", palette.NEUTRAL, "circle")}
        kinds |= {at: (str(v), *palette.style(at)[:2]) for at, v in enumerate(column.categories)}
    if shading and isinstance(scale, Scale):
        strength = np.minimum(shading.values[view.nodes] / scale.most, 1)
        opacity = FAINTEST + (1 - FAINTEST) * strength
    if shading and shading.marked is not None:
        opacity = np.where(shading.marked[view.nodes], np.maximum(opacity, 2 * FAINTEST), DIMMED)
    present = np.unique(codes).tolist()
    # Beside a shaded drawing, the groups' bars are its legend.
    listed = isinstance(scale, dict) or (not shading and len(present) <= MOST_IN_LEGEND)
    for code in present:
        (name, color, symbol), places = kinds[code], np.flatnonzero(codes == code)
        marker = {"color": color, "symbol": symbol, "line": {"width": 0}}
        marker |= {"size": sizes[places], "opacity": opacity[places].astype(np.float32)}
        trace = _points(view, places, tips, name) | {"showlegend": listed and bool(name)}
        yield trace | {"marker": marker, "unselected": None}
    if isinstance(scale, Scale):
        yield _color_bar(scale, own or palette.NEUTRAL)


def _sizes(network: Network, view: Scene, shading: Shading | None) -> np.ndarray:
    base = np.clip(150 / np.sqrt(len(view.nodes) or 1), 3.5, 9)
    if shading is None or shading.people is None:
        degrees = network.degrees[view.nodes]
        return (base * (0.8 + 0.8 * np.sqrt(degrees / max(degrees.max(initial=0), 1)))).astype(
            np.float32
        )
    people = shading.people[view.nodes]
    against_mean = people * np.count_nonzero(people) / (people.sum() or 1)
    return (3 + 0.75 * base * np.sqrt(np.minimum(against_mean, 9))).astype(np.float32)


def _color_bar(scale: Scale, color: str) -> dict[str, Any]:
    title = {"text": text.plotly(scale.label, 48), "side": "right", "font": {"size": 12}}
    bar = {"title": title, "thickness": 8, "len": 0.6, "outlinewidth": 0, "nticks": 4, "xpad": 0}
    marker = {"color": [0], "cmin": 0, "cmax": scale.most}
    marker |= {"colorscale": [[0, palette.faded(color, FAINTEST)], [1, palette.faded(color, 1)]]}
    marker |= {"colorbar": bar | {"tickformat": scale.format}}
    return {"x": [None], "y": [None], "mode": "markers", "marker": marker, "showlegend": False}


def _marked(view: Scene, mark: Mark, tips: np.ndarray) -> dict[str, Any]:
    hollow, drawn = mark.symbol.endswith(("-open", "-thin")), np.isin(mark.nodes, view.nodes)
    outline = {"color": mark.color, "width": 2.5} if hollow else {"color": "white", "width": 1.2}
    size = np.array(mark.sizes)[drawn] if len(mark.sizes) else mark.size
    marker = {"color": mark.color, "symbol": mark.symbol, "size": size, "line": outline}
    trace = _points(view, _places(view, mark.nodes), tips, mark.label)
    trace |= {"marker": marker | {"opacity": 1}, "legendrank": 1, "showlegend": bool(mark.label)}
    if len(mark.numbers):
        trace |= {"mode": "markers+text", "text": np.array(mark.numbers, str)[drawn].tolist()}
        trace |= {"textposition": "middle center", "textfont": {"color": "white", "size": 11}}
    return trace


def _named(view: Scene, marks: Sequence[Mark], labels: np.ndarray) -> list[int]:
    """An id of digits beside a numbered node would be taken for its number."""
    few = (mark for mark in marks if mark.named and len(mark.nodes) <= MOST_LABELS)
    places = dict.fromkeys(place for mark in few for place in _places(view, mark.nodes))
    numbered = {at for mark in marks if len(mark.numbers) for at in _places(view, mark.nodes)}
    return [at for at in places if not (at in numbered and labels[at].isdigit())]
