from msm_ui import routing, solve_page

routing.guard()
routing.heading(
    "Centrality", "Which new edges or sites would bring every group close to a clinic or a hub?"
)
solve_page.show("centrality")
