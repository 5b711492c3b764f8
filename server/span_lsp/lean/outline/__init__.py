"""Parses one Lean file into its imports, declarations, notations and hints."""
