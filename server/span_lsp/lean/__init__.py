"""Lean text in; declarations and the names that they use out."""
