"""The groups' values as Plotly charts."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from msm_core import Result
from msm_core.analysis.record import RunRecord
from msm_core.exports.sentences import out_of
from msm_core.exports.tables import ungrouped_name
from msm_core.problems.declarations import Words
from msm_ui.figures import palette, text
from msm_ui.figures.plotting import LEGEND, framed, named_axis, value_axis

FEW_GROUPS = 8
MOST_STEPS = 200
"""The growth of a longer selection is drawn through this many points."""
SIDES = (palette.ACCENT, palette.NEUTRAL)
"""The colors of two selections that are set side by side."""


def values_legend(run: RunRecord) -> str:
    """What the parts of `values_figure` mean."""
    parts = ["solid: before"] if any(run.result.before.values()) else []
    parts += ["95% intervals"] if run.result.intervals else []
    return " · ".join(parts + ["◇ best-connected"] * bool(run.findings))


def values_figure(run: RunRecord) -> go.Figure:
    """A bar for each group, worst first, and one for the nodes in none."""
    result, words = run.result, run.spec.declared.words
    groups, styles = _worst_first(result), _styles(run)
    colors = [styles[group].color for group in groups]
    figure = go.Figure(_bars(words, result, groups, "After", colors))
    before = result.before
    if any(before.values()):
        figure.data[0].marker.color = [palette.faded(color, 0.5) for color in colors]
        figure.add_bar(
            x=[before[group] for group in groups],
            y=list(range(len(groups))),
            orientation="h",
            name="Before",
            marker={"color": colors, "line": {"width": 0}},
            hoverinfo="skip",
        )
    values = {group: result.values[group] for group in groups}
    ends = [result.intervals[g][1] if result.intervals else values[g] for g in groups]
    if run.findings:
        usual = [run.findings.usual.values[group] for group in groups]
        ends = np.maximum(ends, usual).tolist()
        figure.add_scatter(
            x=usual,
            y=list(range(len(groups))),
            mode="markers",
            marker={"symbol": "diamond", "color": "white", "line": {"width": 1.2, "color": "#222"}},
            hoverinfo="text",
            hovertext=[f"With the best-connected nodes: {words.value(each)}" for each in usual],
            cliponaxis=False,
        )
    sizes = dict(run.sizes)
    if run.ungrouped:
        nobody, value = ungrouped_name(run), run.ungrouped_value(result)
        bar = {"orientation": "h", "marker_color": palette.NEUTRAL, "hoverinfo": "skip"}
        figure.add_bar(x=[value], y=[len(groups)], **bar)
        values[nobody], sizes[nobody], ends = value, run.ungrouped, [*ends, value]
    row = max(18, min(50, 280 // len(values)))
    between = "<br>" if row >= 32 else " · "
    labels = [
        words.value(value) + (between + out_of(run, value, sizes[group]) if words.shares else "")
        for group, value in values.items()
    ]
    _label_bars(figure, labels, ends)
    _frame_bars(figure, words, list(values), row, above=4)
    figure.update_xaxes(visible=False).update_yaxes(ticklabelstandoff=8)
    return figure.update_layout(barmode="overlay", showlegend=False)


def pair_figure(words: Words, results: Sequence[Result], names: Sequence[str]) -> go.Figure:
    """Two selections' values, group by group."""
    groups = list(dict.fromkeys(group for each in results for group in _worst_first(each)))
    sides = zip(results, names, SIDES, strict=True)
    figure = go.Figure([_bars(words, each, groups, name, color) for each, name, color in sides])
    return _frame_bars(figure, words, groups, 52 if len(groups) <= FEW_GROUPS else 20, above=34)


def growth_figure(run: RunRecord, height: int = 300) -> go.Figure:
    """Each group's value as the picks are made."""
    result, words, styles = run.result, run.spec.declared.words, _styles(run)
    steps = np.unique(np.linspace(0, len(result.selected), MOST_STEPS).round().astype(int))
    few = len(result.values) <= FEW_GROUPS
    figure = go.Figure()
    for group in reversed(_worst_first(result)):
        strong, style = few or group == result.bottleneck, styles[group]
        values = np.array(result.growth[group])[steps]
        figure.add_scatter(
            x=steps.tolist(),
            y=values.tolist(),
            name=text.plotly(group, 24) + ("" if few else " (worst off)"),
            mode="lines+markers" if strong and len(steps) <= 16 else "lines",
            line={"color": style.color, "width": 2.5 if strong else 1},
            marker={"symbol": style.symbol},
            opacity=1 if strong else 0.5,
            showlegend=strong,
            hoverinfo="text",
            hovertext=[
                f"<b>{text.plotly(group, 80)}</b><br>{words.value(value)} after {step:,}"
                for step, value in zip(steps, values, strict=True)
            ],
        )
    return framed(
        figure,
        height,
        above=8,
        xaxis={"title": f"{words.pick.capitalize()}s", "dtick": 1 if len(steps) <= 12 else None},
        yaxis=value_axis(words) | {"rangemode": "tozero"},
        legend=LEGEND | {"traceorder": "reversed"},
        showlegend=True,
    )


def _worst_first(result: Result) -> list[str]:
    return sorted(result.values, key=result.values.__getitem__)


def _styles(run: RunRecord) -> dict[str, palette.Style]:
    return {
        name: palette.style(at) for at, name in enumerate(run.result.values)
    } | palette.group_styles(run.data, run.spec.color)


def _bars(words: Words, result: Result, groups: list[str], name: str, color: object) -> go.Bar:
    places = [place for place, group in enumerate(groups) if group in result.values]
    groups = [groups[place] for place in places]
    bars = go.Bar(
        x=[result.values[group] for group in groups],
        y=places,
        orientation="h",
        name=text.plotly(name, 40),
        marker={"color": color, "line": {"width": 0}},
        hoverinfo="text",
        hovertext=[_tip(words, result, group) for group in groups],
    )
    if result.intervals:
        values, (low, high) = np.array(bars.x), np.array([result.intervals[g] for g in groups]).T
        bars.error_x = {
            "array": (high - values).tolist(),
            "arrayminus": (values - low).tolist(),
            "color": palette.NEUTRAL,
            "thickness": 1.2,
            "width": 3,
        }
    return bars


def _tip(words: Words, result: Result, group: str) -> str:
    lines = [
        f"<b>{text.plotly(group, 80)}</b>",
        f"Before: {words.value(result.growth[group][0])}",
        f"After: {words.value(result.values[group])}",
    ]
    if result.intervals:
        low, high = result.intervals[group]
        lines.append(f"95% interval: {low:.2%} to {high:.2%}")
    return "<br>".join(lines)


def _label_bars(figure: go.Figure, labels: list[str], ends: list[float]) -> None:
    """The labels stand before the bars, where no mark of other picks can be taken for theirs."""
    longest = max(len(line) for label in labels for line in label.split("<br>"))
    room, end = min(0.018 * (longest + 2), 0.55), 1.04 * max(ends) or 1
    start = -end * room / (1 - room)
    figure.add_scatter(
        x=[start] * len(labels),
        y=list(range(len(labels))),
        mode="text",
        text=labels,
        textposition="middle right",
        hoverinfo="skip",
        cliponaxis=False,
    )
    figure.update_xaxes(range=[start, end])


def _frame_bars(
    figure: go.Figure, words: Words, groups: list[str], row: int, above: int
) -> go.Figure:
    axes = {"xaxis": value_axis(words), "yaxis": named_axis([text.plotly(g, 24) for g in groups])}
    return framed(figure, 60 + above + row * len(groups), above, bargap=0.25, **axes)
