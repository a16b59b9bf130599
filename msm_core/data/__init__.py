"""The kinds of data behind `Dataset`; generators, colorings, the layout and writers."""
