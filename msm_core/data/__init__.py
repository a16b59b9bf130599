"""Networks: the types, generators, colorings, the layout and writers."""
