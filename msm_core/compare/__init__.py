"""Comparisons: several algorithms, budgets and runs on the same instances.

A `Plan` says what to run, `running.compare` runs it here or on a Dask cluster, and each finished
run is a `Row`. Importing the plan and the presets loads nothing heavy.
"""
