"""Say in a line why a declaration is a candidate."""

from collections.abc import Iterator, Sequence

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.suggest.entries import Entry
from span_lsp.alignment.suggest.evidence import WEIGHTS, Evidence
from span_lsp.alignment.suggest.matches import Matches
from span_lsp.alignment.suggest.surroundings import Anchor, Surroundings
from span_lsp.alignment.suggest.words import name_parts, terms

_MOST_REASONS = 3
_MOST_WORDS = 4
_LEAST_WEIGHT = 0.7  # of a reason that is worth giving


def explain(
    item: Item, entry: Entry, evidence: Evidence, matches: Matches, around: Surroundings
) -> str:
    weights: dict[str, float] = {}
    for signal, reason in _reasons(item, entry, evidence, matches, around):
        weights[reason] = weights.get(reason, 0.0) + WEIGHTS[signal] * evidence.get(signal, 0.0)
    given = [reason for reason, weight in weights.items() if weight >= _LEAST_WEIGHT]
    del given[_MOST_REASONS:]
    doubts = _doubts(item, entry, evidence, matches, around)
    return "; ".join([*(given or ["little in common"]), *(f"but {each}" for each in doubts)])


def _reasons(
    item: Item, entry: Entry, evidence: Evidence, matches: Matches, around: Surroundings
) -> Iterator[tuple[str, str]]:
    """Each signal with its wording; first those that a person can check at a glance."""
    held = matches.query(item).all
    parts = [part for part in name_parts(entry.short_name) if terms(part) & held]
    shared = list(dict.fromkeys(part.lower() for part in parts if len(part) > 1))[:_MOST_WORDS]
    if evidence.get("same name"):
        named = "named after it"
    else:
        named = f"name shares {', '.join(shared)}" if shared else "similar name"
    yield from ((f"named in {x}", "the statement quotes its name") for x in ("title", "statement"))
    yield "in table", "the authors' table gives it"
    yield "listed after", "the listing after it declares it"
    yield from ((f"named {x}", "the paper names it nearby") for x in ("beside", "nearby"))
    yield "named with label", "the paper names it where it cites the statement"
    if evidence.get("twin"):
        yield "twin", "linked in another version of the paper"
    yield "cited label", "cites its label"
    yield from ((signal, "cites its number") for signal in ("cited number", "numbered name"))
    yield from ((signal, named) for signal in ("same name", "same full name", "spelling", "name"))
    yield "name in context", named
    yield "doc", "comment reads alike"
    yield from ((each, "similar statement") for each in ("coverage", "conclusion", "formulas"))
    yield "topic", "file or heading is on its topic"
    if anchor := _strongest(around.used_by(entry)):
        yield "uses", f"uses {_match(anchor, matches)}"
    if anchor := _strongest(around.using(entry)):
        yield "used by", f"used by {_match(anchor, matches)}"
    if anchor := _strongest(around.in_file_with(entry)):
        yield "same file", f"same file as {_match(anchor, matches)}"


def _doubts(
    item: Item, entry: Entry, evidence: Evidence, matches: Matches, around: Surroundings
) -> Iterator[str]:
    if taker := matches.taker(item, entry):
        yield f"already linked to {taker.id}"
    elif evidence.get("rival", 0.0) >= 2 and (rival := around.rival(entry)[1]):
        yield f"{rival.id} fits it better"
    if evidence["only states it"] and (proof := matches.catalogue.proof_of(entry)):
        yield f"{proof.declaration.name} is its proof"
    elif evidence["misfit"]:
        yield f"it is a Lean {entry.declaration.keyword}"
    if evidence.get("cited by a step"):
        yield "it may be only a step"
    if evidence["other folder"]:
        yield "not beside this paper"
    if entry.declaration.deprecation:
        yield "deprecated"


def _strongest(anchors: Sequence[Anchor]) -> Anchor | None:
    return max(anchors, key=lambda anchor: anchor.strength, default=None)


def _match(anchor: Anchor, matches: Matches) -> str:
    return f"{anchor.item.id}'s {'link' if matches.is_decided(anchor.item) else 'likely match'}"
