"""The tables and lists in which authors record the correspondence by hand."""
