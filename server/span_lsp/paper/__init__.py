"""LaTeX text in; objects, references and proofs out."""
