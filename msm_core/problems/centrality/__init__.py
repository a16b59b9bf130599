"""The centrality problem."""
