"""What solvers share: the run, its constraints, lazy gains, the LP, swaps and bounds."""
