"""The package: the fixed code of package.sty, and then one mark for each linked label."""

import re
from collections.abc import Iterator
from importlib.resources import files

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.refusal import Refusal
from span_lsp.reports.source_links import SourceLinks
from span_lsp.reports.standing import span_standing

_CAVEATS = {"sorry": "sorry", "axiom": "axiom", "unknown": "unverified"}
# Addresses have these characters, and no user's text may be read as code.
_OPENING = "\\begingroup\\catcode`\\#=12 \\catcode`\\~=12 \\catcode`\\_=12 \\catcode`\\%=12\n"
_UNSAFE_LABEL = re.compile(r"[\\{}\x00-\x1f\x7f]|\^\^")


def marks_package(alignment: Alignment, links: SourceLinks) -> str:
    marks: dict[str, str] = {}
    for item in alignment.objects:
        label = item.object.label
        lines = "\n".join(_lines(alignment, item, links))
        if not lines or _UNSAFE_LABEL.search(label):
            continue
        if marks.setdefault(label, lines) != lines:
            raise Refusal(f"two papers have the label {label}; choose one with --paper")
    if not marks:
        raise Refusal(
            "no statement has Lean that a mark could link to. The links need a commit and a remote "
            "on GitHub, GitLab, Codeberg or Bitbucket, or else --source-url"
        )
    code = files(__package__).joinpath("package.sty").read_text(encoding="utf-8")
    listed = "".join(f"\\span@mark{{{label}}}{{\n{lines}}}\n" for label, lines in marks.items())
    return f"{code}{_OPENING}{listed}\\endgroup\n"


def _lines(alignment: Alignment, item: Item, links: SourceLinks) -> Iterator[str]:
    """One for each declaration, and a last one if the reader should not rely on them."""
    spans = [span for span in alignment.spans_of(item) if span.status != "incoherent"]
    addresses = (links.to_constant(constant) for span in spans for constant in span.constants)
    found = list(dict.fromkeys(filter(None, addresses)))
    caveat = next(filter(None, (_caveat(alignment, span) for span in spans)), None)
    colour = "spanopen" if caveat else "spanwhole"
    for number, address in enumerate(found, 1):
        text = f"Lean\\,{number}" if len(found) > 1 else "Lean"
        yield f"  \\span@line{{{colour}}}{{{address}}}{{\\textbf{{{text}}}}}"
    if found and caveat:
        yield f"  \\span@line{{{colour}}}{{{found[0]}}}{{{caveat}}}"


def _caveat(alignment: Alignment, span: Span) -> str | None:
    standing = span_standing(alignment, span)
    return "changed" if standing.is_changed else _CAVEATS.get(standing.proof)
