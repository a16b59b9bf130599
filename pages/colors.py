from msm_ui.pages import colors
from msm_ui.shell import routing

routing.guard()
routing.heading("Colors", "Which groups must not be left behind? Each group gets a color.")
colors.show()
