"""The graph as JSON, DOT and SVG."""
