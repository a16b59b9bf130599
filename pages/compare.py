from msm_ui.pages import compare
from msm_ui.shell import routing

routing.guard()
routing.heading("Compare", "Which algorithm serves the worst-off group best, and at what cost?")
compare.show()
