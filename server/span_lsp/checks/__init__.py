"""One module per diagnostic."""
