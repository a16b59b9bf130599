from msm_ui.pages import network
from msm_ui.shell import routing

routing.guard()
routing.heading(
    "Network", "Who is connected to whom? Load the network in which you want fair reach."
)
network.show()
