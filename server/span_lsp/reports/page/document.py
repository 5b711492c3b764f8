"""The page around the entries."""

from base64 import b64encode
from collections import Counter
from collections.abc import Iterator
from functools import cache
from hashlib import sha256
from importlib.resources import files
from itertools import groupby

from span_lsp.alignment.graph.graph import paper_graph
from span_lsp.alignment.link.spans import Span
from span_lsp.analysis import Analysis
from span_lsp.paper.render.unicode import to_unicode
from span_lsp.reports.graph.cards import cards
from span_lsp.reports.graph.look import DARK, LIGHT, variables
from span_lsp.reports.graph.svg import THEMING, svg_in_page
from span_lsp.reports.markup import escape, tag
from span_lsp.reports.page.entries import Entries
from span_lsp.reports.page.prose import ReferenceTarget, typeset
from span_lsp.reports.standing import TONES, span_standing
from span_lsp.reports.terminal import counted

_NODES_ON_A_SHEET = 24  # in print
_UNTITLED = "The paper and its formalization"


def render_page(analysis: Analysis, nonce: str | None = None, embedded: bool = False) -> str:
    """Without a nonce, the content security policy names the style and the script by hash.

    An `embedded` page is for VS Code's webview, where a click opens the source.
    """
    graph = paper_graph(analysis)
    entries = Entries(analysis, graph, embedded)
    style, script = _style(), _resource("page.js")
    paper = next((paper for paper in analysis.objects.papers if paper.title), None)
    title = paper.title or "" if paper else _UNTITLED
    macros = paper.macros if paper else {}
    policy = (
        f"default-src 'none'; style-src {_allowed(style, nonce)}; "
        f"script-src {_allowed(script, nonce)}; base-uri 'none'; form-action 'none'"
    )
    return _resource("page.html").format(
        policy=escape(policy),
        name=escape(" ".join(to_unicode(title, macros).split())),
        style=tag("style", style, nonce=nonce),
        mode="embedded" if embedded else "alone",
        title=typeset(title, macros, lambda _: ReferenceTarget(None)),
        summary=_summary(analysis),
        options="".join(tag("option", TONES[tone].capitalize(), value=tone) for tone in TONES),
        findings=entries.loose_findings(),
        entries="\n".join(_sections(analysis, entries)),
        size="one-sheet" if len(graph.nodes) <= _NODES_ON_A_SHEET else "many-sheets",
        graph=svg_in_page(graph.reduced(), cards(analysis, graph)),
        script=tag("script", script, nonce=nonce),
    )


def _summary(analysis: Analysis) -> str:
    spans = analysis.spans
    linked = {item for span in spans if span.lean for item in span.items}
    names = {name for span in spans if span.items for name in span.names}
    sentence = (
        f"{len(linked):,} of {counted(len(analysis.objects), 'statement')} in the paper "
        f"{'is' if len(linked) == 1 else 'are'} linked, "
        f"to {counted(len(names), 'Lean declaration')}."
    )
    counts = Counter(span_standing(analysis, span).tone for span in spans)
    bar, key, done = [], [], 0
    for tone in filter(counts.__getitem__, TONES):
        bar.append(tag("rect", "", f"f-{tone}", x=done, width=counts[tone], height=1))
        key.append(tag("li", f"{tag('b', f'{counts[tone]:,}')} {TONES[tone]}", tone))
        done += counts[tone]
    total = tag("li", f"{len(spans):,} {'entry' if len(spans) == 1 else 'entries'} below:")
    shape = {"viewBox": f"0 0 {done or 1} 1", "preserveAspectRatio": "none", "aria_hidden": "true"}
    return (
        tag("p", sentence)
        + tag("svg", "".join(bar), "bar", **shape)
        + tag("ul", total + "".join(key))
    )


def _sections(analysis: Analysis, entries: Entries) -> Iterator[str]:
    has_several = len({item.paper.root for item in analysis.objects}) > 1

    def heading(span: Span) -> str:
        if not span.items:
            return "Labels that the paper lacks" if span.paper else "In Lean only"
        item = min(span.items, key=lambda item: item.order)
        is_named = has_several and not item.paper.root.endswith(".lean")
        paper = tag("small", escape(item.paper.root)) if is_named else ""
        return entries.typeset(item, item.object.section or "") + paper

    for title, spans in groupby(analysis.spans, heading):
        content = "\n".join(map(entries.entry, spans))
        yield tag("section", (tag("h2", title) if title else "") + content)


def _allowed(text: str, nonce: str | None) -> str:
    if nonce:
        return f"'nonce-{nonce}'"
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


@cache
def _style() -> str:
    light, dark = variables(LIGHT) + "color-scheme:light", variables(DARK) + "color-scheme:dark"
    in_dark_editor = "body.vscode-dark,body.vscode-high-contrast:not(.vscode-high-contrast-light)"
    return (
        f"body{{{light}}}\n"
        f"@media screen and (prefers-color-scheme:dark){{body.alone{{{dark}}}}}\n"
        f"@media screen{{{in_dark_editor}{{{dark}}}}}\n{THEMING}\n{_resource('page.css')}"
    )


@cache
def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
