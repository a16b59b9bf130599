from msm_ui import routing, solve_page

routing.guard()
routing.heading("Centrality", "Which new edges would bring every group close to one node?")
solve_page.show("centrality")
