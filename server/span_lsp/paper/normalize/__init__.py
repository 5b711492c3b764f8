"""Reduces a statement to what it says, so that two layouts of it compare equal."""
