"""A run as one HTML page that needs no network: Plotly's script and the styles are inside it."""

from html import escape
from pathlib import Path

import pandas as pd
import plotly.graph_objects as go
from plotly.offline import get_plotlyjs

from msm_core.analysis.record import RunRecord
from msm_core.exports import account, commands, sentences, tables
from msm_core.problems.declarations import Words
from msm_ui.figures.drawing import backdrop
from msm_ui.figures.results import analysis_charts, charts, picture, tiles

WIDTH = 680
"""Of the charts: the pixels between the margins of an A4 sheet."""
DENSITY = 3
"""Of the drawing's canvas, in dots to a pixel: about 300 to an inch on paper."""
LETTERS = 105
"""In a row of a table of that width."""
MOST_BARS = 45
"""More groups would not fit on a sheet, and are left to the table."""
_STYLE = Path(__file__).parent / "report.css"
_NOTHING_FETCHED = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; style-src 'unsafe-inline'; "
    "img-src data: blob:"
)


def html_report(run: RunRecord, title: str = "") -> str:
    """The question, the answer and the picks; what they rest on, and how to make them again."""
    words, said, title = run.spec.declared.words, account.sections(run), title.strip()
    title = title or account.title(run)
    headline, *comparisons = said.pop("The answer")
    picks, values = tables.picks_table(run, brief=True), tables.values_table(run)
    meanings = (f"{k.capitalize()}: {v}" for k, v in tables.MEANINGS.items() if k in picks)
    body = [
        _tag("h1", title),
        *(_tag("p", line, "muted") for line in said.pop("The question")),
        _tag("p", headline, "answer"),
        _drawing(run),
        _figures(run),
        *(_tag("p", line, "note") for line in said.pop("Take care", [])),
        _tag("h2", "The picks"),
        _table(picks, words),
        _list(list(map(words.reworded, meanings))),
        _section(f"What each {words.group} gets", _values_chart(run), _list(comparisons)),
        _table(values if any(run.result.before.values()) else values.drop(columns="before"), words),
        *(_section(heading, _list(lines)) for heading, lines in said.items()),
        *_next_questions(run),
        _section("Pick by pick", _chart(charts.growth_figure(run), "growth")),
        _section(
            "How to make this again",
            _tag("p", sentences.settings(run)),
            _tag("pre", commands.command(run)),
            _tag("p", f"{commands.command_note(run)} Made with Fair Reach.", "muted"),
        ),
    ]
    head = [
        '<meta charset="utf-8">',
        f'<meta name="viewport" content="width={WIDTH + 48}">',
        f'<meta http-equiv="Content-Security-Policy" content="{_NOTHING_FETCHED}">',
        _tag("title", title),
        f"<style>{_STYLE.read_text(encoding='utf-8')}</style>",
        f"<script>{get_plotlyjs()}</script>",
        f"<script>{backdrop.SCRIPT}</script>",
    ]
    start, end = '<!doctype html><html lang="en"><head>', "</body></html>"
    return "\n".join([start, *head, f'</head><body data-density="{DENSITY}">', *body, end])


def _tag(name: str, content: str, kind: str = "") -> str:
    """An element that holds plain text."""
    attribute = f' class="{kind}"' if kind else ""
    return f"<{name}{attribute}>{escape(content)}</{name}>"


def _section(heading: str, *parts: str) -> str:
    """Parts that a printer keeps on one sheet."""
    return f"<section>{_tag('h2', heading)}{''.join(parts)}</section>"


def _list(lines: list[str]) -> str:
    return f"<ul>{''.join(_tag('li', line) for line in lines)}</ul>"


def _drawing(run: RunRecord) -> str:
    if (drawing := picture.run_figure(run)) is None:
        return ""
    note = f"{picture.key(run.data, run.solved)} {drawing.note}"
    return _chart(drawing.figure, "network") + _tag("p", note, "muted")


def _figures(run: RunRecord) -> str:
    cells = (
        _tag("dt", tile.label) + _tag("dd", tile.value) + _tag("dd", tile.detail, "muted")
        for tile in tiles.tiles(run)
    )
    return f"<dl><div>{'</div><div>'.join(cells)}</div></dl>"


def _values_chart(run: RunRecord) -> str:
    if len(run.result.values) > MOST_BARS:
        return ""
    return _tag("p", charts.values_legend(run), "muted") + _chart(
        charts.values_figure(run), "values"
    )


def _next_questions(run: RunRecord) -> list[str]:
    found, parts = run.findings, []
    if found and len(found.curve) > 1:
        chart = _chart(analysis_charts.curve_figure(run, found.curve), "curve")
        parts.append(_section("From the best total to the fairest picks", chart))
    if found and found.doubts:
        chart = _chart(analysis_charts.sensitivity_figure(run), "doubts")
        parts.append(_section("If the probability is wrong", chart))
    return parts


def _chart(figure: go.Figure, name: str) -> str:
    font = {"family": "system-ui, sans-serif", "size": 12}
    figure.update_layout(template="plotly_white", font=font, width=WIDTH)
    figure.update_xaxes(automargin=True).update_yaxes(automargin=True)
    config = {"displaylogo": False, "displayModeBar": "hover" if name == "network" else False}
    return figure.to_html(config, include_plotlyjs=False, full_html=False, div_id=name)


def _table(table: pd.DataFrame, words: Words) -> str:
    def cell(column: str, value: object) -> str:
        if pd.isna(value) or isinstance(value, str):
            shown = "" if pd.isna(value) else str(value)
            return _tag("td", shown, "long" * any(len(word) > room for word in shown.split()))
        is_value = isinstance(value, float) and column not in tables.COUNTS
        return _tag("td", format(value, words.format if is_value else ",.12g"), "number")

    numeric = table.select_dtypes("number")
    # The letters that each column of text can count on. Only longer words may be broken.
    room = (LETTERS - 9 * numeric.shape[1]) / (table.shape[1] - numeric.shape[1]) - 2
    head = "".join(_tag("th", name, "number" * (name in numeric)) for name in table.columns)
    lines = ("".join(map(cell, table.columns, row)) for row in table.itertuples(index=False))
    rows = "".join(f"<tr>{line}</tr>" for line in lines)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{rows}</tbody></table>"
