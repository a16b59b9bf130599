"""The influence problem."""
