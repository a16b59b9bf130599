from msm_ui.pages import solve
from msm_ui.shell import routing

routing.guard()
routing.heading(
    "Centrality", "Which new edges or sites would bring every group close to a clinic or a hub?"
)
solve.show("centrality")
