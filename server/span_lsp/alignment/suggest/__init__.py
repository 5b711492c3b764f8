"""Rank the declarations that may realize a paper object. A person decides."""
