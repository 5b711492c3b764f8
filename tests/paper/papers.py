"""Papers in strings, for the tests of the LaTeX reader."""

from span_lsp.paper.assemble.document import read_paper
from span_lsp.paper.model import Paper
from span_lsp.paper.tex.scanner import scan

DECLARATIONS = r"\newtheorem{theorem}{Theorem}\newtheorem{lemma}[theorem]{Lemma}"


def document(body: str, preamble: str = DECLARATIONS, style: str = "{article}") -> str:
    return f"\\documentclass{style}\n{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"


def read_files(files: dict[str, str], *roots: str) -> Paper:
    """Read from the given roots, or else from the first file."""
    scanned = {path: scan(text) for path, text in files.items()}
    return read_paper(roots or [next(iter(files))], scanned.get)


def read(body: str, preamble: str = DECLARATIONS, style: str = "{article}") -> Paper:
    return read_files({"main.tex": document(body, preamble, style)})


def stated(label: str, environment: str = "lemma") -> str:
    return f"\\begin{{{environment}}}\\label{{{label}}} Text. \\end{{{environment}}}\n"


def labels(paper: Paper) -> list[str]:
    return [item.label for item in paper.objects]


def numbers(paper: Paper) -> list[str | None]:
    return [item.number for item in paper.objects]
