"""The cover problem."""
