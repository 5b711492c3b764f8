"""The diagnostics: each is a module of `codes`."""
