"""The Compare page."""

from msm_ui.compare_page.page import show

__all__ = ["show"]
