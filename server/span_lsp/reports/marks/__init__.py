"""A LaTeX package that marks each linked statement in the paper's PDF."""
