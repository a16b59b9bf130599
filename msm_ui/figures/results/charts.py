"""The groups' values as Plotly charts."""

from collections.abc import Mapping, Sequence

import numpy as np
import plotly.graph_objects as go

from msm_core import Result
from msm_core.analysis.record import RunRecord
from msm_core.exports.sentences import out_of
from msm_core.exports.tables import ungrouped_name
from msm_core.problems.declarations import Words
from msm_core.problems.spec import ProblemSpec
from msm_ui.figures import palette, text
from msm_ui.figures.plotting import LEGEND, framed, measure, named_axis, value_axis

FEW_GROUPS = 8
MOST_UNSCROLLED = 20
"""More bars scroll on a page, so their axis stands above them."""
MOST_STEPS = 200
"""The growth of a longer selection is drawn through this many points."""
SIDES = (palette.ACCENT, palette.NEUTRAL)
"""The colors of two selections that are set side by side."""


def values_legend(run: RunRecord) -> str:
    """What the parts of `values_figure` mean."""
    words = run.spec.declared.words
    parts = [f"{'pale' if words.cutoff else 'solid'}: before"] * any(run.result.before.values())
    parts += ["95% intervals"] if run.result.intervals else []
    return " · ".join(parts + [f"◇ {words.usual}"] * bool(run.findings))


def bars_figure(
    spec: ProblemSpec, values: Mapping[str, float], labels: list[str], color: object, end: float
) -> go.Figure:
    """A bar for each group, with its label at the right, on an axis up to the shown `end`.

    Each bar has its place as custom data.
    """
    words, places = spec.declared.words, list(range(len(values)))
    bars = go.Bar(
        x=list(map(words.shown, values.values())),
        y=places,
        customdata=places,
        orientation="h",
        marker={"color": color, "line": {"width": 0}},
        hoverinfo="text",
        hovertext=[f"<b>{text.plotly(g, 80)}</b><br>{words.value(v)}" for g, v in values.items()],
        unselected={"marker": {"opacity": 1}},
    )
    figure = go.Figure([bars, go.Scatter(yaxis="y2", hoverinfo="skip")])
    _frame_bars(figure, words, list(values), _row_height(len(values)), above=4)
    title = {"text": measure(words), "standoff": 4, "font": {"size": 12}}
    if len(values) > MOST_UNSCROLLED:
        figure.update_xaxes(side="top")
    return figure.update_layout(
        xaxis={"title": title, "range": [0, 1.04 * end or 1], "nticks": 5, "tickangle": 0},
        yaxis2=named_axis(labels) | {"overlaying": "y", "side": "right", "tickmode": "array"},
        barmode="overlay",
        showlegend=False,
    ).update_yaxes(tickfont_size=10 if len(values) > 12 else 12)


def values_figure(
    run: RunRecord,
    result: Result | None = None,
    step: int | None = None,
    marked: str | None = None,
    weights: Mapping[str, float] | None = None,
) -> go.Figure:
    """The run's bars, worst first, and one for the nodes in no group.

    Those of another `result`, or after a `step`, have the same order and axis.
    """
    result, words, styles = result or run.result, run.spec.declared.words, _styles(run)
    groups, sizes, whole = (
        worst_first(run.result),
        dict(run.sizes),
        step in (None, len(result.selected)),
    )
    values = {group: result.growth[group][-1 if step is None else step] for group in groups}
    colors = [styles[group].color for group in groups]
    if run.groups is None:  # One layer is drawn, and only its bar has the color of its edges.
        drawn, marked = marked or groups[0], None
        colors = [palette.COLORS[0] if group == drawn else palette.NEUTRAL for group in groups]
    if run.ungrouped and whole:
        nobody = ungrouped_name(run)
        values[nobody], sizes[nobody] = run.ungrouped_value(result), run.ungrouped
        colors.append(palette.NEUTRAL)
    labels = [f"<b>{words.value(value)}</b>" for value in values.values()]
    for place, (group, value) in enumerate(values.items()):
        if weights:
            labels[place] += f" · weight {weights[group]:.2f}"
        elif words.shares:
            labels[place] += f" · {out_of(run, value, sizes[group])}"
    usual, before = run.findings and run.findings.usual, any(result.before.values())
    ends = [v for each in (run.result, run.blind, usual) if each for v in each.values.values()]
    ends += [*result.before.values()] * before
    ends += [*values.values(), *(high for _, high in (run.result.intervals or {}).values())]
    ends = list(map(words.shown, ends))
    shades = [1 if marked in (None, group) else 0.25 for group in values]
    solid = list(map(palette.faded, colors, shades))
    light = [
        palette.faded(color, 0.55 * shade) for color, shade in zip(colors, shades, strict=True)
    ]
    if before and words.cutoff:  # The shorter bar is the solid one.
        solid, light = light, solid
    figure = bars_figure(run.spec, values, labels, light if before else solid, max(ends))
    rows = {"y": list(range(len(groups))), "unselected": {"marker": {"opacity": 1}}}
    if before:
        marker = {"color": solid, "line": {"width": 0}}
        starts = [words.shown(result.before[group]) for group in groups]
        figure.add_bar(x=starts, orientation="h", marker=marker, hoverinfo="skip", **rows)
    if whole:
        bars, tips = figure.data[0], _bars(words, result, groups, "", None)
        bars.error_x, bars.hovertext = tips.error_x, tips.hovertext + bars.hovertext[len(groups) :]
    if run.spec.color and any(styles[group].symbol != "circle" for group in groups):
        # Colors repeat, so a bar starts with the shape that its nodes have.
        shapes = {"color": colors, "symbol": [styles[group].symbol for group in groups], "size": 8}
        starts = [-0.03 * max(ends)] * len(groups)
        figure.add_scatter(x=starts, mode="markers", marker=shapes, hoverinfo="skip", **rows)
        figure.update_xaxes(range=[-0.06 * max(ends), 1.04 * max(ends) or 1])
    if whole and usual:
        best = [usual.values[group] for group in groups]
        figure.add_scatter(
            x=list(map(words.shown, best)),
            customdata=rows["y"],
            mode="markers",
            marker={"symbol": "diamond", "color": "white", "line": {"width": 1.2, "color": "#222"}},
            hoverinfo="text",
            hovertext=[f"With {words.usual_picks}: {words.value(each)}" for each in best],
            **rows,
        )
    return figure


def pair_figure(words: Words, results: Sequence[Result], names: Sequence[str]) -> go.Figure:
    """Two selections' values, group by group."""
    groups = list(dict.fromkeys(group for each in results for group in worst_first(each)))
    sides = zip(results, names, SIDES, strict=True)
    figure = go.Figure([_bars(words, each, groups, name, color) for each, name, color in sides])
    return _frame_bars(figure, words, groups, 52 if len(groups) <= FEW_GROUPS else 20, above=34)


def growth_figure(run: RunRecord, height: int = 300) -> go.Figure:
    """Each group's value as the picks are made."""
    result, words, styles = run.result, run.spec.declared.words, _styles(run)
    steps = np.unique(np.linspace(0, len(result.selected), MOST_STEPS).round().astype(int))
    few = len(result.values) <= FEW_GROUPS
    figure = go.Figure()
    for group in reversed(worst_first(result)):
        strong, style = few or group == result.bottleneck, styles[group]
        values = np.array(result.growth[group])[steps]
        figure.add_scatter(
            x=steps.tolist(),
            y=words.shown(values).tolist(),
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


def worst_first(result: Result) -> list[str]:
    return sorted(result.values, key=result.values.__getitem__)


def _styles(run: RunRecord) -> dict[str, palette.Style]:
    return palette.group_styles(run.data, run.spec.color, run.result.values)


def _bars(words: Words, result: Result, groups: list[str], name: str, color: object) -> go.Bar:
    places = [place for place, group in enumerate(groups) if group in result.values]
    groups = [groups[place] for place in places]
    bars = go.Bar(
        x=[words.shown(result.values[group]) for group in groups],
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


def _row_height(bars: int) -> int:
    """In pixels: the more bars, the thinner, down to what a line of text needs."""
    return max(11, min(36, 7 + 84 // bars))


def _frame_bars(
    figure: go.Figure, words: Words, groups: list[str], row: int, above: int
) -> go.Figure:
    axes = {"xaxis": value_axis(words), "yaxis": named_axis([text.plotly(g, 24) for g in groups])}
    return framed(figure, 46 + above + row * len(groups), above, bargap=0.25, **axes)
