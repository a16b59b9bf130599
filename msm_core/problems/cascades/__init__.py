"""Cascades as random graphs of live arcs ("worlds"): their models, samples and simulation."""
