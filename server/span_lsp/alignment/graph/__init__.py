"""The dependency graph of the spans, its order and its coverage."""
