"""Compares the spans of two revisions."""
