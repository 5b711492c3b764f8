"""Name resolution: which declaration a name or a notation means at a position."""
