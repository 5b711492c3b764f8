"""Finds both ends of each link, which makes it a span."""
