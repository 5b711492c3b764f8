"""The graph as JSON, DOT and SVG, in a column or in layers."""
