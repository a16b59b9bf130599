"""The drawing on a page."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st

from msm_core.data.dataset import Dataset
from msm_ui.figures.drawing.figure import Mark
from msm_ui.figures.drawing.region_map import NO_MAP, drawn
from msm_ui.session import state

_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"]}


def show(
    data: Dataset,
    colors: Sequence[str] = (),
    marks: Sequence[Mark] = (),
    *,
    key: str = "drawing",
    on_click: Callable[[str], object] | None = None,
    noted: bool = True,
    **look: Any,
) -> str:
    """Shows `drawn` with this `look`. `on_click` gets the id of a clicked node.

    Gives the note on what is left out, which stands under the drawing if it is `noted`.
    """

    def clicked() -> None:
        for point in st.session_state[key].selection.points[:1]:
            node = point.get("customdata")
            if on_click is not None and isinstance(node, int) and 0 <= node < len(data.ids):
                on_click(data.ids[node])

    with st.spinner("Laying out the network…"):
        names = state.workspace().data(data.noun)[1].name_column
        drawing = drawn(data, colors=colors, marks=marks, name_column=names, **look)
    if drawing is None:
        st.info(NO_MAP, icon=":material/map:")
        return ""
    figure, note = drawing
    st.plotly_chart(
        figure,
        key=key,
        on_select=clicked if on_click else "ignore",
        selection_mode="points",
        config=_CONFIG,
        alt=f"Drawing of {data.size()}",
    )
    if note and noted:
        st.caption(note)
    return note
