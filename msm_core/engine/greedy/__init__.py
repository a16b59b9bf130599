"""Greedy selection, with lazy gains."""
