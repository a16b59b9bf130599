from msm_ui import routing, solve_page

routing.guard()
routing.heading("Influence", "Whom should you tell first, so that a message reaches every group?")
solve_page.show("influence")
