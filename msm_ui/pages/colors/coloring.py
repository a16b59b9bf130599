"""What the tools share. A tool draws its widgets, and returns a coloring once it is applied."""

from collections.abc import Sequence
from typing import NamedTuple

import pandas as pd
import streamlit as st

from msm_core.workspace import Workspace


class Coloring(NamedTuple):
    """A new node column."""

    name: str
    column: pd.Categorical
    source: str | None = None
    """The column that it takes the place of among the chosen ones."""


def choose_column(work: Workspace, names: Sequence[str]) -> str:
    """One of these columns. The choice follows the page's groups when they change."""
    first = next((name for name in work.colors if name in names), names[0])
    return st.selectbox("Column", names, names.index(first), key=f"column-{hash((*names, first))}")
