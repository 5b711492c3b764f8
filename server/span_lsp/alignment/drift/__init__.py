"""Compares the spans with the lock."""
