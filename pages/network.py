from msm_ui import network_page, routing

routing.guard()
routing.heading(
    "Network", "Who is connected to whom? Load the network in which you want fair reach."
)
network_page.show()
