from msm_ui import routing, solve_page

routing.guard()
routing.heading("Cover", "Which nodes touch the most edges in every layer of a network?")
solve_page.show("cover")
