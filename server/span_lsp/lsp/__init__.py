"""The language server: a thin adapter, and the only layer that imports pygls."""
