from msm_ui.pages import solve
from msm_ui.shell import routing

routing.guard()
routing.heading("Sites", "Where should new schools or clinics go, to bring every group near one?")
solve.show("siting")
