"""What the interpreter does at each LaTeX command that matters."""
