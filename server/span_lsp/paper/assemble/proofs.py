"""Works out what each proof is a proof of."""

import re
from collections.abc import Callable, Mapping
from functools import cache, partial

from span_lsp.kinds import RESULTS, UNKNOWN_KIND
from span_lsp.paper.tex.blocks import Label, Passage

# In a title, what follows one of these words is a means of the proof and not its subject.
_MEANS = r"(?is)\b(?:using|via|assuming|given|from|by|modulo|following|see|cf|based on)\b.*"
_RESTATING = (
    r"(?i)(?:restatement of |= ?)?(?:\w+[~ ])?\\\w*ref\*?\{([^{}]*)\}"
    r"(?:,? \(?(?:restated|again)\)?)?"
)


def attribute_proofs(
    passages: list[Passage], labels: Mapping[str, Label], is_tagged: bool
) -> dict[Passage, Passage | None]:
    """The subject of every proof: what \\proves or the title names, else the result before."""
    subjects: dict[Passage, Passage | None] = {}
    headings = cache(partial(_headings, passages))
    # For the top level and for the inside of each proof: the last statement, and the last result.
    latest: dict[Passage | None, Passage] = {}
    results: dict[Passage | None, Passage] = {}
    restatable: dict[str | None, Passage] = {}
    proved: set[Passage | None] = set()
    for passage in passages:
        level = passage.enclosing and _level(passage)
        if passage.role != "proof":
            if passage.role == "theorem" and passage.command:
                restatable[passage.command] = passage
            if not passage.labels and (original := restated(passage, labels, restatable)):
                latest[level] = results[level] = original
                continue
            if passage.role == "theorem":
                latest[level] = passage
            is_awaited = level in results and results[level] not in proved
            if passage.kind in RESULTS and (passage.role == "theorem" or not is_awaited):
                latest[level] = results[level] = passage
            continue
        is_named, subject = _named_subject(passage, labels, headings)
        if not is_named:
            subject, result = latest.get(level), results.get(level)
            if passage.enclosing and passage.enclosing.role == "theorem":
                subject = passage.enclosing if passage.enclosing.is_whole else subject
            elif subject and result and not _takes_proof(subject, result in proved, is_tagged):
                subject = result
        subjects[passage] = subject
        proved.add(subject)
    return subjects


def _headings(passages: list[Passage]) -> dict[str, Passage]:
    """Theorems by the words that a proof's title may call them by."""
    headings: dict[str, Passage] = {}
    for passage in passages:
        if passage.role == "theorem" and passage.number:
            headings.setdefault(f"{passage.printed} {passage.number}".lower(), passage)
        if passage.role == "theorem" and passage.title:
            headings.setdefault(passage.title.lower(), passage)
    return headings


def restated(
    passage: Passage, labels: Mapping[str, Label], restatable: Mapping[str | None, Passage]
) -> Passage | None:
    """The theorem that one with no label of its own states again."""
    if passage.role == "restatement":
        return restatable.get(passage.command)
    name = passage.cited
    if passage.title and (reference := re.fullmatch(_RESTATING, passage.title)):
        name = reference[1]
    owner = labels[name].owner if name and name in labels else None
    return owner if isinstance(owner, Passage) and owner.role == "theorem" else None


def _takes_proof(statement: Passage, is_result_proved: bool, is_tagged: bool) -> bool:
    """Whether a proof after a definition or a remark is of that, not of an earlier result."""
    if statement.kind in RESULTS or statement.kind == UNKNOWN_KIND or is_result_proved:
        return True
    # leanblueprint gives a proof to whatever node comes before it.
    return is_tagged and statement.kind not in ("remark", "example")


def _level(passage: Passage) -> Passage | None:
    """The innermost proof that a passage stands in, or None at the top level."""
    outer = passage.enclosing
    while outer and not (outer.role == "proof" and outer.is_whole):
        outer = outer.enclosing
    return outer


def supported(passage: Passage, subjects: Mapping[Passage, Passage | None]) -> Passage | None:
    """For a statement inside a proof, the nearest labelled one that is being proved."""
    proof = _level(passage)
    while proof:
        if (subject := subjects[proof]) and subject.labels:
            return None if subject is passage else subject
        proof = _level(proof)
    return None


def _named_subject(
    proof: Passage, labels: Mapping[str, Label], headings: Callable[[], Mapping[str, Passage]]
) -> tuple[bool, Passage | None]:
    """Whether a proof names its subject, and that subject if the paper has it."""
    if not (proof.title or proof.proves or proof.named or proof.cited):
        return False, None
    title = proof.title or ""
    subject = re.sub(_MEANS, "", title) if title else ""
    named = [found.text for found in proof.named[:10] if found.text in subject or subject == title]
    named += [proof.cited] if proof.cited else []
    for name in [proof.proves.text] if proof.proves else named:
        label = labels.get(name)
        if label is None:
            return True, None
        owner = label.owner if isinstance(label.owner, Passage) else label.passage
        if owner and owner.role != "proof":
            return True, owner
    if subject and not named:
        words = re.sub(r"(?:proof )?of (?:the )?", "", subject.lower().replace("~", " "), count=1)
        if passage := headings().get(words.strip(" .")):
            return True, passage
    return False, None
