"""Proofs of optimality, by enumeration and integer programming."""
