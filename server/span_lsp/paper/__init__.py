"""Reads a paper's LaTeX into objects, references and proofs.

`tex` walks the text and calls a function of `handlers` at each command that matters. `assemble`
builds the `model.Paper` from what they recorded. `normalize` compares statements, and `render`
displays them. The entry point is `assemble.document.read_paper`.
"""
