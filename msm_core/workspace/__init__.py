"""A visitor's work, and the one file that holds it; see docs/workspace-format.md."""

from msm_core.exports.commands import WORKSPACE_FILE as FILE_NAME
from msm_core.workspace.model import Comparison, Workspace
from msm_core.workspace.opening import loads
from msm_core.workspace.saving import dumps
