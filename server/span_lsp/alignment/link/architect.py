"""Paper objects whose LaTeX lives in the Lean, as LeanArchitect has it."""

from collections.abc import Sequence

from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.kinds import KINDS, UNKNOWN_KIND
from span_lsp.lean.model import Hint, Use
from span_lsp.lean.module import Module
from span_lsp.paper.assemble.document import read_paper
from span_lsp.paper.model import Mention, Paper, PaperObject, Proof
from span_lsp.paper.normalize.statement import cleaned
from span_lsp.paper.tex.scanner import scan
from span_lsp.source import Location


def paper_in_lean(lean: LeanIndex, papers: Sequence[Paper]) -> Paper | None:
    """The objects of `@[blueprint]` attributes that no paper has, and of `blueprint_comment`s."""
    linking = lean.linking
    texts = {module.path: scan(_prose_only(module)) for module in linking if module.file.prose}
    prose = read_paper(list(texts), texts.get) if texts else None
    # The numbers depend on where the blueprint includes each module.
    objects = [found._replace(number=None) for found in prose.objects] if prose else []
    objects = [found for found in objects if not any(found.label in p.labels for p in papers)]
    labels = {found.label: [found.location] for found in objects}
    nodes = _Nodes(lean)
    for label in nodes.tags:
        if label not in labels and not any(label in paper.labels for paper in papers):
            objects.append(nodes.object(label))
            labels[label] = [objects[-1].location]
    if not objects:
        return None
    files = {module.path: number for number, module in enumerate(linking)}
    macros = papers[0].macros if papers else {}
    objects = [found._replace(macros=macros) for found in objects]
    by_label = {found.label: found for found in objects}

    def rank(location: Location) -> tuple[int, int]:
        return files.get(location.path, 0), location.start

    return Paper(
        root=objects[0].location.path,
        files=tuple(files),
        objects=tuple(sorted(objects, key=lambda found: rank(found.location))),
        labels=labels,
        references=(*(prose.references if prose else ()), *nodes.references()),
        macros=macros,
        problems=(),
        title=None,
        promote=by_label.__getitem__,
        excerpt=by_label.get,
        rank=rank,
    )


def _prose_only(module: Module) -> str:
    """The file with all but its LaTeX blanked, so that offsets stay those of the file."""
    pieces, done = [], 0
    for extent in module.file.prose:
        pieces += [" " * len(module.file.text((done, extent[0]))), module.file.text(extent)]
        done = extent[1]
    return "".join(pieces)


class _Nodes:
    """Declarations that are tagged with one label make one node, and any may carry its text."""

    def __init__(self, lean: LeanIndex) -> None:
        self._lean = lean
        self.tags: dict[str, list[tuple[Module, Hint]]] = {}
        self._labels: dict[str, str] = {}  # by declaration
        for module, hint in lean.hints():
            if hint.source == "blueprint":
                self.tags.setdefault(hint.label, []).append((module, hint))
                self._labels.setdefault(lean.tagged_by(hint, module), hint.label)

    def references(self) -> list[Mention]:
        tags = (tag for tags in self.tags.values() for tag in tags)
        return [_mention(m, use, use.text) for m, hint in tags for use in hint.uses if use.is_label]

    def object(self, label: str) -> PaperObject:
        tags = sorted(self.tags[label], key=lambda tag: not tag[1].statement)
        module, hint = tags[0]
        place = module.location(hint.extent)
        kind = next((each.kind for _, each in tags if each.kind), None) or self._kind(module, hint)
        proof_uses = self._uses(label, in_proof=True)
        return PaperObject(
            label=label,
            kind=kind if kind in KINDS else "lemma" if kind.endswith("lemma") else UNKNOWN_KIND,
            name=kind.capitalize(),
            number=None,
            title=next((each.title for _, each in tags if each.title), None),
            statement=cleaned(hint.statement or ""),
            environment=kind,
            section=module.name,
            location=place,
            opening=None,
            extent=place,
            tag_offset=place.end,
            uses=self._uses(label, in_proof=False),
            notready=next((m.location(each.not_ready) for m, each in tags if each.not_ready), None),
            proofs=(Proof(place, place, proof_uses, None),) if proof_uses else (),
        )

    def _kind(self, module: Module, hint: Hint) -> str:
        if hint.has_proof is not None or hint.proof is not None:
            return "definition" if hint.has_proof is False else "theorem"
        for constant in self._lean.find(self._lean.tagged_by(hint, module)).constants:
            kind = self._lean.of(constant).kind(constant)
            return "theorem" if kind in ("theorem", "axiom") else "definition"
        return UNKNOWN_KIND

    def _uses(self, label: str, *, in_proof: bool) -> tuple[Mention, ...]:
        """A constant stands for its node. One that has none, or has this one, is left out."""
        mentions = []
        for module, hint in self.tags[label]:
            for use in (each for each in hint.uses if each.in_proof == in_proof):
                if use.is_label:
                    mentions.append(_mention(module, use, use.text))
                    continue
                name = self._lean.written_in(hint, module, use.text)
                if (used := self._labels.get(name, label)) != label:
                    mentions.append(_mention(module, use, used))
        return tuple(mentions)


def _mention(module: Module, use: Use, label: str) -> Mention:
    return Mention(label, module.location(use.extent), "uses", editable=use.is_label)
