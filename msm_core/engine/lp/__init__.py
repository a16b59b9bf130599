"""Linear programs over fractional selections, and their rounding."""
