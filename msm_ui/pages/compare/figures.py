"""A comparison as Plotly charts."""

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from msm_core.compare import tables
from msm_core.compare.plan import Plan, Sweep, Task
from msm_core.compare.rows import DONE, Row
from msm_core.problems.declarations import Words
from msm_core.runtime.text import count
from msm_ui.figures import palette, text
from msm_ui.figures.plotting import LEGEND, framed, named_axis, value_axis
from msm_ui.figures.plotting import measure as measure_of
from msm_ui.pages.compare.records import Record

_MOST_TICKS = 10
_SHARE_TICKS = np.array([0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10])


def style(plan: Plan, name: str) -> palette.Style:
    """The algorithm's style. Variants of one algorithm share its color, and differ in the rest."""
    algorithm = plan.entries[name].algorithm.name
    variants = [each for each, entry in plan.entries.items() if entry.algorithm.name == algorithm]
    own = palette.algorithm_style(algorithm)
    if turn := variants.index(name):
        return palette.style(turn * len(palette.COLORS))._replace(color=own.color)
    return own


def shortfalls(record: Record) -> dict[str, pd.DataFrame]:
    """By budget and algorithm, the share by which the mean result is worse than the best, and
    than the certified bound if there is one. Algorithms are compared in the same runs."""
    sampled, done = (
        record.spec.declared.sampled,
        [r for r in record.rows if r.status == DONE],
    )
    bounds = [r.certified_bound if sampled else r.upper_bound for r in done]
    table = pd.DataFrame([(*r.task, r.objective) for r in done], columns=[*Task._fields, "value"])
    grid = table.pivot_table("value", ["budget", "run"], "algorithm", sort=False)
    bound = table.assign(bound=np.array(bounds, float)).groupby(["budget", "run"])["bound"].min()

    def below(values: pd.DataFrame, top: pd.Series) -> pd.DataFrame:
        words = record.spec.declared.words
        excess = words.shown(values).div(words.shown(top), axis=0).replace(np.inf, np.nan) - 1
        return (excess if words.cutoff else -excess).mask(values.eq(top, axis=0), 0).clip(lower=0)

    means = grid.dropna().groupby("budget").mean()
    found = {"Behind the best algorithm": below(means, means.max(axis=1))}
    if len(bound := bound.dropna()):
        each = below(grid.loc[bound.index], bound)
        found["Behind the certified bound"] = each.groupby("budget").mean()
    return found


def behind(record: Record) -> go.Figure:
    """The `shortfalls`. A square-root axis parts the good algorithms while the poor ones fit."""
    parts, budgets, names = shortfalls(record), sorted(record.plan.budgets), record.plan.algorithms
    figure = make_subplots(len(parts), 1, subplot_titles=list(parts), vertical_spacing=0.17)
    for row, table in enumerate(parts.values(), start=1):
        for place, name in enumerate(names):
            look, label = style(record.plan, name), record.label(name)
            line = table[name].dropna() if name in table else pd.Series(dtype=float)
            aside = 0.4 * ((place + 0.5) / len(names) - 0.5)  # So that ties do not hide each other.
            trace = go.Scatter(
                x=[budgets.index(budget) + aside for budget in line.index],
                y=np.sqrt(line).tolist(),
                name=label,
                legendgroup=label,
                showlegend=row == 1,
                mode="lines+markers",
                line={"color": look.color, "dash": look.dash, "width": 1.5},
                marker={"symbol": palette.SYMBOLS[place % len(palette.SYMBOLS)], "size": 8},
                hoverinfo="text",
                hovertext=[
                    f"<b>{label}</b>, budget {b:,}<br>{v:.2%} behind" for b, v in line.items()
                ],
            )
            figure.add_trace(trace, row, 1)
        top, ticks = np.sqrt(np.nanmax(np.append(table.to_numpy(), _SHARE_TICKS[1]))), [0.0]
        for tick in _SHARE_TICKS:  # Those that leave room for their labels.
            ticks += [tick] * bool(np.sqrt(tick) - np.sqrt(ticks[-1]) > top / 7)
        labels = {"tickvals": np.sqrt(ticks).tolist(), "ticktext": [f"{100 * t:g}%" for t in ticks]}
        figure.update_yaxes(labels, range=[-0.07 * top, 1.1 * top], row=row)
    steps = slice(None, None, 1 + (len(budgets) - 1) // _MOST_TICKS)
    axis = named_axis(list(map(str, budgets)), downward=False)
    figure.update_xaxes(axis | {name: axis[name][steps] for name in ("tickvals", "ticktext")})
    figure.update_xaxes(title={"text": "Budget", "standoff": 4}, row=len(parts))
    figure.update_annotations(font_size=14, x=0, xanchor="left")
    legend = {"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0}
    return framed(figure, 480, above=28, legend=legend | {"tracegroupgap": 0})


def curves(record: Record) -> go.Figure:
    """Objective, evaluations and time against the budget, or against an option that is varied."""
    plan, words = record.plan, record.spec.declared.words
    sweep = plan.sweep if len(plan.budgets) == 1 else None
    titles = [f"{measure_of(words)}, worst-off {words.group}", "Evaluations", "CPU seconds"]
    figure = make_subplots(
        1, 3, subplot_titles=titles, column_widths=[0.42, 0.29, 0.29], horizontal_spacing=0.06
    )
    formats = dict(zip(tables.MEASURES, (_precise(words), ",.0f", ".3g"), strict=True))
    series = _series(record, sweep)
    # Later markers are smaller, so that algorithms that tie do not hide each other.
    for size, (name, label, line) in zip(
        np.linspace(6 + min(2 * len(series), 8), 6, len(series)), series, strict=True
    ):
        look = style(plan, name)
        for column, (measure, digits) in enumerate(formats.items(), start=1):
            shown = line if column == 1 else line[line[measure] > 0]
            figure.add_trace(_band(shown, measure, look, label, column > 1), 1, column)
            trace = _line(shown, measure, look, label, digits) | {"showlegend": column == 1}
            trace["marker"] = {"symbol": look.symbol, "size": size if column == 1 else 6}
            figure.add_trace(go.Scatter(trace), 1, column)
    steps = sorted(sweep.values.values()) if sweep else plan.budgets
    figure.update_xaxes(
        title=sweep.option.label if sweep else "Budget",
        type="log" if sweep and steps[0] > 0 else "linear",
        tickvals=steps if len(steps) <= _MOST_TICKS else None,
        tickangle=0,
    )
    figure.update_yaxes(tickformat=value_axis(words)["tickformat"], col=1)
    # With a format, Plotly writes each tick in full; its own would read 2, 5, 10, 2, 5, 100.
    for column, measure, ticks in ((2, "evaluations", "~s"), (3, "seconds", "~g")):
        values = record.means[measure]
        wide = values.max() > 100 * values[values > 0].min()
        figure.update_yaxes(type="log", tickformat=ticks, dtick=1 if wide else "D2", col=column)
    figure.update_annotations(font_size=14)
    return framed(figure, 390, above=70, legend=LEGEND | {"y": 1.12, "itemsizing": "constant"})


def _series(record: Record, sweep: Sweep | None) -> list[tuple[str, str, pd.DataFrame]]:
    """Each line's algorithm, label and points. In a sweep, the other algorithms lie flat."""
    words = record.spec.declared.words
    means = record.means.assign(objective=words.shown(record.means["objective"]))
    means["objective_sd"] *= words.cutoff or 1
    lines = {name: means[means["algorithm"] == name] for name in record.plan.algorithms}
    if sweep is None:
        return [(n, record.label(n), line.assign(x=line["budget"])) for n, line in lines.items()]
    swept = means.assign(x=means["algorithm"].map(sweep.values)).dropna().sort_values("x")
    ends = pd.DataFrame({"x": [min(sweep.values.values()), max(sweep.values.values())]})
    return [(next(iter(sweep.values)), sweep.algorithm.label, swept)] + [
        (name, record.label(name), line.merge(ends, how="cross"))
        for name, line in lines.items()
        if name not in sweep.values
    ]


def _line(
    line: pd.DataFrame, measure: str, look: palette.Style, label: str, digits: str
) -> dict[str, Any]:
    points = zip(line["budget"], line[measure], line[f"{measure}_sd"], line["runs"], strict=True)
    trace = {
        "x": line["x"].tolist(),
        "y": line[measure].tolist(),
        "name": label,
        "legendgroup": label,
        "mode": "lines+markers",
        "line": {"color": look.color, "dash": look.dash, "width": 2},
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{label}</b>, budget {budget:,}<br>"
            f"{mean:{digits}} ± {spread:{digits}} over {count(runs, 'run')}"
            for budget, mean, spread, runs in points
        ],
    }
    if len(line) == 1 and measure == "objective":  # A single point has no band.
        trace["error_y"] = {"array": line["objective_sd"].tolist(), "thickness": 1}
    return trace


def _band(
    line: pd.DataFrame, measure: str, look: palette.Style, label: str, logarithmic: bool
) -> go.Scatter:
    x, mean, spread = (line[name].to_numpy(float) for name in ("x", measure, f"{measure}_sd"))
    low = np.maximum(mean - spread, mean / 10 if logarithmic else 0)
    return go.Scatter(
        x=[*x, *x[::-1]],
        y=[*(mean + spread), *low[::-1]],
        mode="none",
        fill="toself",
        fillcolor=palette.faded(look.color, 0.14),
        legendgroup=label,
        showlegend=False,
        hoverinfo="skip",
    )


def groups(record: Record, budget: int) -> go.Figure:
    """Each group's mean value under each algorithm, worst group first."""
    words, values = record.spec.declared.words, tables.color_values(record.rows, budget)
    values = words.shown(values[values.mean().sort_values(kind="stable").index])
    places, figure = np.arange(values.shape[1]), go.Figure()
    for number, (name, line) in enumerate(values.iterrows()):
        look, label = style(record.plan, name), record.label(name)
        figure.add_scatter(
            x=line.tolist(),
            y=(places + 0.7 * ((number + 0.5) / len(values) - 0.5)).tolist(),
            name=label,
            mode="markers",
            marker={"color": look.color, "symbol": look.symbol, "size": 10},
            hoverinfo="text",
            hovertext=[
                f"<b>{label}</b><br>{text.plotly(group, 80)}: {value:{_precise(words)}}"
                for group, value in line.items()
            ],
        )
    stripe = {"fillcolor": palette.faded(palette.NEUTRAL, 0.1), "line_width": 0, "layer": "below"}
    for place in places[::2]:
        figure.add_shape(xref="paper", x0=0, x1=1, y0=place - 0.5, y1=place + 0.5, **stripe)
    height = 120 + len(places) * (80 if len(places) <= 5 else 30)
    names = named_axis([text.plotly(group, 24) for group in values.columns])
    return framed(figure, height, above=40, xaxis=value_axis(words), yaxis=names, showlegend=True)


def overlap(record: Record, answers: dict[str, Row]) -> go.Figure:
    """How many picks each two algorithms share."""
    shared, labels = tables.overlap(answers), [record.label(name) for name in answers]
    shades = [[0, palette.faded(palette.NEUTRAL, 0.05)], [1, palette.faded(palette.NEUTRAL, 0.8)]]
    heat = go.Heatmap(
        z=shared.to_numpy().tolist(),
        zmin=0,
        colorscale=shades,
        showscale=False,
        xgap=2,
        ygap=2,
        hoverinfo="text",
        hovertext=[[f"{one} and {other}" for other in labels] for one in labels],
    )
    numbers = [  # Unlike a heat map's own text, annotations take the theme's color.
        {"x": x, "y": y, "text": f"{picks:,}", "showarrow": False, "font": {"size": 14}}
        for (y, x), picks in np.ndenumerate(shared.to_numpy())
    ]
    columns = named_axis([each.replace(" (", "<br>(") for each in labels], downward=False)
    axes = {"xaxis": columns | {"side": "top"}, "yaxis": named_axis(labels)}
    return framed(go.Figure(heat), 70 + 44 * len(labels), above=0, annotations=numbers, **axes)


def _precise(words: Words) -> str:
    """One digit more than a single result needs, since algorithms end close together."""
    return words.format[:-2] + str(int(words.format[-2]) + 1) + words.format[-1]
