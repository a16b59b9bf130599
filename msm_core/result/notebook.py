"""A `Result` as a notebook shows it."""

from collections.abc import Iterable
from html import escape
from typing import Any

from msm_core.runtime.errors import listing

_MOST_SHOWN = 30


def as_html(result: Any) -> str:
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


def _summary(result: Any) -> list[str]:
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
