from msm_ui import compare_page, routing

routing.guard()
routing.heading("Compare", "Which algorithm serves the worst-off group best, and at what cost?")
compare_page.show()
