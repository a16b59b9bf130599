"""The functions problem."""
