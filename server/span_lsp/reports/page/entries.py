"""One span on the page: the paper's statements beside the Lean ones."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from span_lsp.alignment.graph.coverage import WHOLE
from span_lsp.alignment.graph.graph import Graph
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import LeanEnd, Span
from span_lsp.analysis import Analysis
from span_lsp.checks.diagnostic import Diagnostic, Difference
from span_lsp.reports.markup import anchor, escape, tag
from span_lsp.reports.page.prose import ReferenceTarget, typeset
from span_lsp.reports.places import place_of
from span_lsp.reports.plain_text import one_line
from span_lsp.reports.standing import span_standing
from span_lsp.source import Location

# The entry itself says these, or they are of use to the authors only.
_UNSAID = ("paper-only", "lean-only", "unaccepted", "missing-leanok")
_ABSENT = {
    "missing": "No declaration has this name.",
    "ambiguous": "Several declarations have this name.",
    "unverified": "Not in the project; it may be in a dependency that is not on disk.",
}
_KEYWORDS = """
    theorem lemma def abbrev structure class inductive instance axiom opaque alias where extends
    deriving fun let have if then else match with by
"""
_KINDS = dict.fromkeys(_KEYWORDS.split(), "keyword") | {"sorry": "hole"}
_LEAN_WORD = re.compile(r"--.*|[\w.'!?]+")
_LONGEST_COMPARISON = 2000  # words


class Entries:
    def __init__(self, analysis: Analysis, graph: Graph, embedded: bool) -> None:
        self._analysis = analysis
        self._embedded = embedded
        self._anchored: set[Item] = set()
        self._findings: dict[Span | None, list[Diagnostic]] = {}
        for found in analysis.diagnostics:
            if found.code not in _UNSAID:
                self._findings.setdefault(found.span, []).append(found)
        items = analysis.objects.items
        self._related: dict[tuple[Item, str], list[Item]] = {}
        for edge in graph.edges:
            source, target = items[edge.source], items[edge.target]
            relation = "Statement needs" if edge.type == "statement" else "Proof cites"
            self._related.setdefault((target, relation), []).append(source)
            self._related.setdefault((source, "Used by"), []).append(target)

    def typeset(self, item: Item, latex: str) -> str:
        def target(label: str) -> ReferenceTarget:
            if cited := self._analysis.objects.cited(item.paper, label):
                name = one_line(cited, cited.object.name)
                return ReferenceTarget(item.paper.numbers.get(label), name, anchor(cited.id))
            return ReferenceTarget(item.paper.numbers.get(label))

        return typeset(latex, item.object.macros, target)

    def loose_findings(self) -> str:
        """The problems that belong to no span."""
        return "".join(map(self._finding, self._findings.get(None, ())))

    def entry(self, span: Span) -> str:
        standing, findings = span_standing(self._analysis, span), self._findings.get(span, [])
        paper = [self._object(item) for item in span.items]
        paper += [
            _absent(end.label, "No one object of the paper has this label.")
            for end in span.paper
            if not end.item
        ]
        lean = [self._declaration(end) for end in span.lean]
        unlinked = "Not formalized." if span.links else "No declaration is linked to this."
        badges = tag("span", escape(standing.status_words), f"badge {standing.tone}")
        if standing.proof_words:
            tone = "good" if standing.proof in WHOLE else "open"
            badges += tag("span", standing.proof_words, f"badge {tone}")
        if self._analysis.sources.lock and span.has_both_legs and not standing.is_changed:
            is_accepted = self._analysis.drift.review(span).is_accepted
            badges += tag("span", "accepted" if is_accepted else "not yet accepted", "badge absent")
        right = [
            tag("div", badges, "badges"),
            *(lean or ([] if span.note else [tag("p", unlinked, "nothing")])),
            tag("p", tag("b", "Note. ") + escape(span.note), "note") if span.note else "",
        ]
        sides = [
            tag("div", "".join(paper) or tag("p", "Not in the paper.", "nothing"), "paper"),
            tag("div", "".join(right), "lean"),
            *(self._finding(each) for each in findings if each.code != "unverified-declaration"),
        ]
        needs_attention = standing.tone == "bad" or any(f.severity != "info" for f in findings)
        words = " ".join(one_line(item, item.object.statement) for item in span.items)
        return tag(
            "article",
            "".join(sides),
            "entry",
            data_marks=standing.tone + " attention" * needs_attention,
            data_nodes=" ".join(anchor(item.id) for item in span.items),
            data_words=words,
        )

    def _object(self, item: Item) -> str:
        found = item.object
        heading = tag("b", self.typeset(item, item.heading))
        heading += f" ({self.typeset(item, found.title)})" if found.title else ""
        where = tag("code", escape(item.id)) + self._source(found.location)
        where += tag("a", "in the graph", "locate", href="#graph", data_node=anchor(item.id))
        parts = [
            tag("h3", heading),
            tag("div", self.typeset(item, found.statement), "statement"),
            tag("p", where, "where"),
            *self._relations(item),
        ]
        name = None if item in self._anchored else anchor(item.id)
        self._anchored.add(item)
        return tag("div", "".join(parts), "object", id=name)

    def _relations(self, item: Item) -> Iterator[str]:
        for relation in ("Statement needs", "Proof cites", "Used by"):
            if others := self._related.get((item, relation)):
                links = (
                    tag("a", escape(_short(other)), href=f"#{anchor(other.id)}", title=other.id)
                    for other in others
                )
                yield tag("p", f"{relation} {', '.join(links)}", "relations")

    def _declaration(self, end: LeanEnd) -> str:
        if (constant := end.constant) is None:
            return _absent(end.name, _ABSENT[end.state])
        if constant.module.external:
            where = tag("span", escape(f"{constant.module.name}, a dependency"))
        else:
            where = self._source(constant.location)
        if end.is_generated:
            where += tag("span", f"generates {tag('code', escape(end.name))}")
        lines = self._analysis.lean.display(constant).split("\n")
        code = tag("pre", "".join(_highlighted(f"{line}\n", constant.name) for line in lines))
        return tag("div", code + tag("p", where, "where"), "declaration")

    def _source(self, location: Location) -> str:
        place = place_of(self._analysis, location)
        text = escape(f"{place.path}:{place.line}")
        if not self._embedded:
            return tag("span", text, "file")
        return tag("a", text, "file", href="#", **place.attributes)

    def _finding(self, found: Diagnostic) -> str:
        parts = [tag("b", found.code), " ", escape(found.headline)]
        if found.difference:
            parts += _difference(found.difference)
        else:
            parts += [tag("div", escape(line)) for line in found.details]
        return tag("div", "".join(parts), f"finding {found.severity}")


def _short(item: Item) -> str:
    return one_line(item, item.heading) if item.object.number else item.id


def _absent(name: str, cause: str) -> str:
    return tag("div", tag("pre", escape(name)) + tag("p", cause, "where"), "declaration lost")


def _highlighted(line: str, name: str) -> str:
    parts, done = [], 0
    for found in _LEAN_WORD.finditer(line):
        word = found[0]
        kind = "comment" if word.startswith("--") else "name" if word == name else _KINDS.get(word)
        if kind:
            parts += [escape(line[done : found.start()]), tag("span", escape(word), kind)]
            done = found.end()
    classes = "line context" if line.startswith("variable ") else "line"
    return tag("span", "".join(parts) + escape(line[done:]), classes)


def _difference(difference: Difference) -> Iterator[str]:
    words: Sequence[list[str]] = [text.split() for text in difference]
    old, new = (side[:_LONGEST_COMPARISON] for side in words)
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    for side, (name, mark) in enumerate([("Accepted", "del"), ("Now", "ins")]):
        same = {block[side] + n for block in blocks for n in range(block.size)}
        marked = (
            escape(word) if number in same else tag(mark, escape(word))
            for number, word in enumerate(words[side])
        )
        yield tag("div", tag("span", name) + tag("code", " ".join(marked)), "version")
