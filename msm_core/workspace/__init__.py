"""A visitor's work, and the one file that holds it; see docs/workspace-format.md."""

from msm_core.workspace.model import Comparison, Workspace
from msm_core.workspace.opening import loads
from msm_core.workspace.saving import dumps
from msm_core.workspace.schema import FILE_NAME

__all__ = ["FILE_NAME", "Comparison", "Workspace", "dumps", "loads"]
