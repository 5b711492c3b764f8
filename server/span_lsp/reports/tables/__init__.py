"""The correspondence as Markdown, LaTeX and YAML."""
