"""The Centrality, Influence and Cover pages, which differ only in their inputs and words."""

from msm_ui.solve_page.page import run_now, show

__all__ = ["run_now", "show"]
