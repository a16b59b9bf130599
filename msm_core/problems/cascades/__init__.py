"""Independent cascades: the samples that solvers see, and the fresh ones that score them."""
