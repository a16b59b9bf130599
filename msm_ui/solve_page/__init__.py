"""The page of each kind of problem. They differ only in what the kind declares."""

from msm_ui.solve_page.page import show

__all__ = ["show"]
