"""A visitor's work, and the one file that holds it."""

from msm_core.workspace.model import Comparison, Origin, Run, Workspace

__all__ = ["Comparison", "Origin", "Run", "Workspace"]
