"""The trade-off, and the picks at other probabilities, as Plotly charts."""

import plotly.graph_objects as go

from msm_core import Result
from msm_core.analysis.record import AtProbability, RunRecord
from msm_ui.figures import palette
from msm_ui.figures.plotting import framed, measure, value_axis


def curve_figure(run: RunRecord, curve: list[Result], chosen: int = -1) -> go.Figure:
    """The points have their places as custom data."""
    words, places = run.spec.declared.words, list(range(len(curve)))
    own = set(run.result.selected)
    trace = go.Scatter(
        x=[words.shown(each.total) for each in curve],
        y=[words.shown(each.objective) for each in curve],
        customdata=places,
        text=[f"{at + 1}{' (this run)' * (set(curve[at].selected) == own)}" for at in places],
        hovertext=[
            f"Total {words.value(e.total)}, worst off {words.value(e.objective)}" for e in curve
        ],
        hoverinfo="text",
        mode="lines+markers+text",
        textposition="top right",
        line={"color": palette.NEUTRAL, "width": 1},
        marker={"color": palette.ACCENT, "size": [20 if at == chosen else 12 for at in places]},
        unselected={"marker": {"opacity": 1}},
        cliponaxis=False,
    )
    axes = {
        "xaxis": value_axis(words) | {"title": measure(words, words.total)},
        "yaxis": value_axis(words) | {"title": measure(words, f"Worst-off {words.group}")},
    }
    return framed(go.Figure(trace), 260, 16, **axes)


def sensitivity_figure(run: RunRecord) -> go.Figure:
    assert run.findings is not None
    words, value = run.spec.declared.words, run.result.objective
    tried = [*run.findings.doubts, AtProbability(run.spec.values["probability"], value, value)]
    tried.sort(key=lambda each: each.probability)
    chances, figure = [each.probability for each in tried], go.Figure()
    dotted = {"color": palette.NEUTRAL, "dash": "dot"}
    for name, values, line in (
        ("Picks made for it", [each.remade for each in tried], dotted),
        ("These picks", [each.kept for each in tried], {"color": palette.ACCENT}),
    ):
        hover = f"%{{x}}: %{{y:{words.format}}}"
        figure.add_scatter(x=chances, y=values, name=name, line=line, hovertemplate=hover)
    xaxis = {"title": "True probability", "tickvals": chances, "automargin": True}
    yaxis = value_axis(words) | {"title": f"Worst-off {words.group}", "rangemode": "tozero"}
    return framed(figure, 280, 30, xaxis=xaxis, yaxis=yaxis)
