"""The network as a picture. `network_figure` needs no Streamlit; `view.show` puts it on a page."""

from msm_ui.drawing.figure import Drawing, Links, Mark, network_figure

__all__ = ["Drawing", "Links", "Mark", "network_figure"]
