"""A region as a Plotly figure: its places as outlines or dots, and its sites. It has plain axes."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from msm_core.data.dataset import Dataset
from msm_core.data.node_names import node_names
from msm_core.data.region import Region
from msm_ui.figures.drawing import backdrop, figure
from msm_ui.figures.drawing.figure import PLAIN, Drawing, Mark, Shading
from msm_ui.figures.drawing.scene import MOST_NODES, Scene

MOST_CORNERS = 200_000
"""Of all outlines together, which is 2 MB at each redraw. Finer outlines are thinned out."""
NO_MAP = (
    "There is no map, since the files have no coordinates. Add outlines, or columns lon and lat."
)


def has_drawing(data: Dataset) -> bool:
    return not (isinstance(data, Region) and data.place_points is data.site_points is None)


def drawn(data: Dataset, **look: Any) -> Drawing | None:
    """The map of a region, or the drawing of other data. None for a region with no coordinates."""
    if not isinstance(data, Region):
        return figure.network_figure(data, **look)
    return region_figure(data, **look) if has_drawing(data) else None


def region_figure(
    region: Region,
    colors: Sequence[str] = (),
    marks: Sequence[Mark] = (),
    hover: Callable[[int], str] | None = None,
    height: int = 520,
    name_column: str | None = None,
    shading: Shading | None = None,
    **_: Any,
) -> Drawing:
    """As `network_figure`. The marks are sites, and the shading and `hover` are for places."""
    given = [region.place_points, region.site_points]
    points = [np.empty((0, 2)) if each is None else each for each in given]
    center = np.nanmean(np.vstack(points), axis=0)

    def flat(degrees: np.ndarray) -> np.ndarray:
        return (degrees - center) * [np.cos(np.radians(center[1])), 1]

    shown = [np.flatnonzero(~np.isnan(each[:, 0])) for each in points]
    at = [flat(each[nodes]) for each, nodes in zip(points, shown, strict=True)]
    places = Scene(shown[0], at[0])
    sites = Scene(shown[1], np.vstack(at[::-1]))  # The places only widen its frame.
    labels = np.array(node_names(region, name_column).at(sites.nodes), dtype=object)
    own, few = region.sites is region.places, len(places.nodes) <= MOST_NODES
    tips = np.full(len(places.nodes), "", dtype=object)
    if few:
        names = labels if own else np.array(node_names(region.places).at(places.nodes), object)
        tips = figure.hover_texts(region.places, colors, places.nodes, names, hover)
    shading = shading or (None if colors else PLAIN)
    traces = []
    for trace in figure.node_traces(region.places, colors, places, tips, height, shading):
        if "customdata" in trace:
            trace["marker"]["size"] *= min(1, (MOST_NODES / len(places.nodes)) ** 0.5)
            trace = _painted(region, trace, flat, shading)
            # A click is for a site, and a browser takes seconds over more points to hover on.
            trace |= {} if own and few else {"customdata": None}
            trace |= {} if few else {"x": [None], "y": [None], "hovertext": None}
        traces.append(trace)
    if not (own and few):
        tips = figure.hover_texts(region.sites, (), sites.nodes, labels, None)
    marked = figure.marked_figure(sites, traces, marks, tips, labels, height)
    left_out = len(region.place_ids) - len(places.nodes), len(region.ids) - len(sites.nodes)
    note = "North is up."
    if any(left_out):
        note += " {:,} places and {:,} sites have no coordinates, and are not drawn.".format(
            *left_out
        )
    return Drawing(marked, note)


def _painted(
    region: Region,
    trace: dict[str, Any],
    flat: Callable[[np.ndarray], np.ndarray],
    shading: Shading | None,
) -> dict[str, Any]:
    """A trace of places, on the canvas. Outlines with no people in them recede."""
    if region.outlines is None:
        return backdrop.dots(trace)
    places, opacity = trace["customdata"], trace["marker"]["opacity"]
    if shading and shading.people is not None:
        opacity = np.where(shading.people[places] > 0, opacity, figure.DIMMED)
    step = sum(len(ring) for rings in region.rings for ring in rings) / MOST_CORNERS
    shapes = [
        [r[:: max(1, min(int(step) + 1, len(r) // 6))] for r in region.rings[p]] for p in places
    ]
    return backdrop.areas(trace, shapes, opacity, flat)
