"""Users' text, made to appear as it was typed.

Alerts, captions, labels, tabs, buttons and metrics read Markdown; Plotly reads HTML. `st.text`,
`st.code`, data frames and the options of select boxes need no escaping.
"""

import html
import re

from msm_core.runtime.text import shorten

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into emoji, icons, arrows and links even when they are escaped, so an
# invisible word joiner goes inside them.
_REWRITTEN = re.compile(
    r"(?<=:)(?=[\w+/-]+:|//)|(?<=www)(?=\.)|(?<=\w@)(?=[\w-]+\.)"
    r"|(?<=(?<!\S)[<>~-])(?=(?:[>=-]|->)(?!\S))",
    re.IGNORECASE,
)


def markdown(text: object) -> str:
    """The text, on one line, for anything in Streamlit that reads Markdown."""
    line = _REWRITTEN.sub("\u2060", " ".join(str(text).split()))
    return _PUNCTUATION.sub(r"\\\g<0>", line)


def plotly(text: object, most: int | None = None) -> str:
    """The text for a chart's hover, legend or axis, cut to `most` characters if that is given."""
    return html.escape(shorten(str(text), most) if most else str(text), quote=False)
