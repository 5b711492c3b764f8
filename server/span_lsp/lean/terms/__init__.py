"""Lexes one term and finds its local variables, before any name is looked up."""
