"""span keeps a LaTeX paper and its Lean 4 formalization aligned.

The public surface is the `span` command, its JSON and its files. The Python modules are internal.
"""

__version__ = "0.1.0"
