"""Paper objects whose LaTeX lives in the Lean, as LeanArchitect has it."""

from collections.abc import Sequence

from span_lsp.kinds import KINDS, UNKNOWN_KIND
from span_lsp.lean.model import Hint
from span_lsp.lean.module import Module
from span_lsp.paper.assemble.document import read_paper
from span_lsp.paper.model import Mention, Paper, PaperObject, Proof
from span_lsp.paper.normalize.statement import cleaned
from span_lsp.paper.tex.scanner import scan
from span_lsp.source import Location


def paper_in_lean(modules: Sequence[Module], papers: Sequence[Paper]) -> Paper | None:
    """The objects of `@[blueprint]` attributes that no paper has, and of `blueprint_comment`s."""
    linking = [module for module in modules if module.summary.has_links]
    texts = {module.path: scan(_prose_only(module)) for module in linking if module.file.prose}
    prose = read_paper(list(texts), texts.get) if texts else None
    # The numbers depend on where the blueprint includes each module.
    objects = [found._replace(number=None) for found in prose.objects] if prose else []
    objects = [found for found in objects if not any(found.label in p.labels for p in papers)]
    labels = {found.label: [found.location] for found in objects}
    for module in linking:
        for hint in module.file.hints:
            is_known = hint.label in labels or any(hint.label in paper.labels for paper in papers)
            if hint.source == "blueprint" and not is_known:
                objects.append(_object(module, hint))
                labels[hint.label] = [objects[-1].location]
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
        references=prose.references if prose else (),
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


def _object(module: Module, hint: Hint) -> PaperObject:
    place = module.location(hint.extent)
    kind = hint.kind
    if kind is None:
        declared = next((d for d in module.file.declarations if d.name == hint.declaration), None)
        is_result = hint.proof is not None or (declared and declared.kind in ("theorem", "axiom"))
        kind = "theorem" if is_result else "definition" if declared else UNKNOWN_KIND

    def mentions(labels: Sequence[str]) -> tuple[Mention, ...]:
        return tuple(Mention(label, place, "uses") for label in labels)

    return PaperObject(
        label=hint.label,
        kind=kind if kind in KINDS else "lemma" if kind.endswith("lemma") else UNKNOWN_KIND,
        name=kind.capitalize(),
        number=None,
        title=hint.title,
        statement=cleaned(hint.statement or ""),
        environment=kind,
        section=module.name,
        location=place,
        opening=None,
        extent=place,
        tag_offset=place.end,
        uses=mentions(hint.uses),
        proofs=(Proof(place, place, mentions(hint.proof_uses), None),) if hint.proof_uses else (),
    )
