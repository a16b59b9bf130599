"""Swap search, which improves a selection one exchange at a time."""
