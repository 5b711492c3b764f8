"""The correspondence as one HTML page that needs nothing else."""

from span_lsp.reports.page.document import render_page

__all__ = ["render_page"]
