"""The project's modules and names, and the results of queries about them."""
