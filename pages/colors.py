from msm_ui import colors_page, routing

routing.guard()
routing.heading("Colors", "Which groups must not be left behind? Each group gets a color.")
colors_page.show()
