"""What other layers ask about a declaration: its statement, uses and proof state."""
