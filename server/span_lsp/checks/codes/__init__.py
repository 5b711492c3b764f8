"""One module for each diagnostic code, named after it. Its docstring is its documentation."""
