"""Charts, the drawing of a network, the palette and the report."""
