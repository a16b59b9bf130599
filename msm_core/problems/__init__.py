"""The objectives, behind one interface that solvers see."""
