"""Runs Lake and Lean on the project, and gives their answers as data."""
