from msm_ui.pages import solve
from msm_ui.shell import routing

routing.guard()
routing.heading("Cover", "Which nodes touch the most edges in every layer of a network?")
solve.show("cover")
