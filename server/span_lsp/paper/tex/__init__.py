"""Reads LaTeX as TeX would: files, macros, counters and the interpreter that walks them."""
