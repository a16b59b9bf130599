"""A run as one HTML page that needs no network: Plotly's script and the styles are inside it."""

from html import escape
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from msm_core.exports import commands, sentences, tables
from msm_core.problems.declarations import Words
from msm_core.record import RunRecord
from msm_ui.results import charts, picture

_STYLE = Path(__file__).parent / "static" / "report.css"
_NOTHING_FETCHED = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    "img-src data: blob:"
)


def html_report(run: RunRecord) -> str:
    """The answer, its charts, the drawing, the tables and how to make it again."""
    terms = run.spec.declared.words
    title = f"Fair {run.spec.kind}: {sentences.origin_name(run.origin)}"
    drawing = picture.run_figure(run)
    body = [
        _tag("p", title, "muted"),
        _tag("h1", sentences.headline(run)),
        _figures(run),
        _tag("p", sentences.bound(run.spec.declared.words, run.result)),
        *(_tag("p", note, "note") for note in sentences.notes(run)),
        _tag("h2", f"{terms.measure} by {terms.group}"),
        _tag("p", terms.meaning, "muted"),
        _chart(charts.values_figure(run), "values"),
        *_price(run),
        _tag("h2", "Pick by pick"),
        _chart(charts.growth_figure(run), "growth"),
        _tag("h2", "The network"),
        _chart(drawing.figure, "network"),
        _tag("p", drawing.note, "muted"),
        _tag("h2", "The picks"),
        _table(tables.picks_table(run), terms),
        _tag("h2", "The values"),
        _table(tables.values_table(run).rename(columns={"group": terms.group}), terms),
        _tag("h2", "How this was made"),
        _tag("p", sentences.settings(run)),
        _tag("pre", commands.command(run)),
        _tag("p", f"{commands.command_note(run)} Made with Fair Reach.", "muted"),
    ]
    head = [
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f'<meta http-equiv="Content-Security-Policy" content="{_NOTHING_FETCHED}">',
        _tag("title", title),
        f"<style>{_STYLE.read_text(encoding='utf-8')}</style>",
        f"<script>{get_plotlyjs()}</script>",
    ]
    page = [
        '<!doctype html><html lang="en"><head>',
        *head,
        "</head><body>",
        *body,
        "</body></html>",
    ]
    return "\n".join(page)


def _tag(name: str, content: str, kind: str = "") -> str:
    """An element that holds plain text."""
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{escape(content)}</{name}>"


def _figures(run: RunRecord) -> str:
    result, terms = run.result, run.spec.declared.words
    figures = {
        f"Worst-off {terms.group}": result.bottleneck,
        "Before": terms.value(result.before[result.bottleneck]),
        "After": terms.value(result.objective),
        "Gap to the best possible": sentences.gap(result),
    }
    cells = [_tag("dt", name) + _tag("dd", value) for name, value in figures.items()]
    cells[-1] += _tag("dd", sentences.gap_basis(result), "muted")
    return f"<dl><div>{'</div><div>'.join(cells)}</div></dl>"


def _price(run: RunRecord) -> list[str]:
    if run.blind is None or len(run.result.values) < 2:
        return []
    kind, names = run.spec.kind, ("These picks", "Fairness-blind picks")
    return [
        _tag("h2", "What fairness costs"),
        _tag("p", sentences.difference(kind, run.result, run.blind, "fairness-blind picks")),
        _chart(charts.pair_figure(kind, (run.result, run.blind), names), "price"),
    ]


def _chart(figure: go.Figure, name: str) -> str:
    figure.update_layout(
        template="plotly_white", font={"family": "system-ui, sans-serif", "size": 13}
    )
    figure.update_xaxes(automargin=True).update_yaxes(automargin=True)
    config = {"displaylogo": False, "displayModeBar": "hover" if name == "network" else False}
    return figure.to_html(config, include_plotlyjs=False, full_html=False, div_id=name)


def _table(table: pd.DataFrame, terms: Words) -> str:
    def cell(value: object) -> str:
        if pd.isna(value):
            return _tag("td", "")
        return _tag("td", terms.value(value) if isinstance(value, float) else str(value))

    head = "".join(_tag("th", name) for name in table.columns)
    rows = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in table.itertuples(index=False))
    return f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
