"""Builds a paper's objects and proofs from what the interpreter recorded."""
