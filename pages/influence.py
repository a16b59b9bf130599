from msm_ui.pages import solve
from msm_ui.shell import routing

routing.guard()
routing.heading("Influence", "Whom should you tell first, so that a message reaches every group?")
solve.show("influence")
