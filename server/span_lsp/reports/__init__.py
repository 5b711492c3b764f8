"""Text, JSON, SARIF, tables, the graph and the page."""
