"""Spans, their dependencies, their changes, and suggestions."""
