"""The pending changes, by the edit that made them. One edit may touch hundreds of spans."""

import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple
from unicodedata import normalize

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.drift.challenges import Mismatch, pending_mismatches
from span_lsp.alignment.link.spans import LeanEnd, Span
from span_lsp.lean.identifiers import canonical_name
from span_lsp.lean.module import Constant
from span_lsp.ledger.lock import LOCK_NAME
from span_lsp.ledger.scalars import quote
from span_lsp.refusal import Refusal
from span_lsp.source import Location

if TYPE_CHECKING:
    from span_lsp.alignment.drift.drift import Change
    from span_lsp.alignment.drift.matching import LostLink

Side = Literal["paper", "lean", "link"]
_WORD = r"\\[A-Za-z]+|\\.|[^\W\d][\w']*|\d+|\S"
_MOST_WORDS = 2000  # the diff takes quadratic time


class Edited(NamedTuple):
    """A statement, a definition or a link that is not what was accepted."""

    side: Side
    name: str  # a label or a Lean name
    before: str  # "" if the lock does not have the text
    after: str  # "" if it is gone
    location: Location
    extent: Location  # all of its text
    spans: Sequence[Span] = ()  # those that it touches
    is_challenge: bool = False  # `before` is the solution; only `accept --change` takes it

    @property
    def key(self) -> str:
        return cause_key(self.side, self.name)


class Cause(NamedTuple):
    edits: Sequence[Edited]  # several if the same words were changed in each

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(each.key for each in self.edits)

    @property
    def spans(self) -> list[Span]:
        return list(dict.fromkeys(span for each in self.edits for span in each.spans))

    @property
    def title(self) -> str:
        first, others = self.edits[0], len(self.edits) - 1
        name = f"the link of {first.name}" if first.side == "link" else first.name
        return f"{name} and {others} more" if others else name


def cause_key(side: Side, name: str) -> str:
    """A label and a Lean name may be spelled alike."""
    return f"{side}:{name}"


def pending_causes(alignment: Alignment) -> list[Cause]:
    """In the order of the paper."""
    found: dict[str, Edited] = {}
    touched: dict[str, dict[Span, None]] = {}
    for span in alignment.spans:
        role = None
        for change in alignment.drift.review(span).changes:
            if role and change.end is role.end and change.what == "paper":
                before, after = f"{role.before}: {change.before}", f"{role.after}: {change.after}"
                change = change._replace(before=before, after=after)
            role = change if change.what == "role" else None
            for each in edits_of(change):
                # A linked statement is recorded as it is written, so it reads best.
                if each.key not in found or change.what in ("paper", "lean"):
                    found[each.key] = each
                touched.setdefault(each.key, {})[span] = None
    for span, end, mismatch in pending_mismatches(alignment):
        if alignment.drift.matching.declaration(span, end):
            each = challenge_edit(mismatch)
            found[each.key] = each
            touched.setdefault(each.key, {})[span] = None
    edits = [each._replace(spans=list(touched[key])) for key, each in found.items()]
    edits += [link_edit(alignment, link) for link in lost_links(alignment)]
    groups: dict[object, list[Edited]] = {}
    for each in edits:
        groups.setdefault(_signature(each) if len(edits) > 1 else None, []).append(each)
    return [Cause(group) for group in groups.values()]


def edits_of(change: "Change") -> Iterator[Edited]:
    end, written = change.end, change.end.written.location
    for cited in change.citations:
        now = cited.now
        place = end.item.object.location if not isinstance(end, LeanEnd) and end.item else written
        places = (now.location, now.extent) if now else (place, place)
        yield Edited("paper", cited.label, cited.before, now.text if now else "", *places)
    for shift in change.shifts:
        constant = shift.constant or (end.constant if isinstance(end, LeanEnd) else None)
        yield Edited("lean", shift.name, shift.before, shift.after, *_places(constant, written))
    if isinstance(end, LeanEnd):
        if change.what == "lean":
            places = _places(end.constant, written)
            yield Edited("lean", end.name, change.before, change.after, *places)
    elif change.what != "cited" and (item := end.item):
        places = item.object.location, item.object.extent
        yield Edited("paper", item.id, change.before, change.after, *places)


def chosen_edits(causes: Sequence[Cause], wanted: Sequence[str]) -> list[Edited]:
    """By name, or by key where a name has changes on two sides."""
    edits = [each for cause in causes for each in cause.edits]
    chosen = []
    for word in (normalize("NFC", each) for each in wanted):
        found = [each for each in edits if each.name in (word, canonical_name(word))]
        found = found or [each for each in edits if each.key == word]
        found = found or [e for e in edits if e.is_challenge and e.name.startswith(f"{word} in ")]
        if not found:
            raise Refusal(f"{word} has no pending change; `span check` lists those that do")
        if len(found) > 1:
            keys = " or ".join(each.key for each in found)
            raise Refusal(f"{word} has more than one pending change; say {keys}")
        chosen += found
    return chosen


def lost_links(alignment: Alignment) -> list["LostLink"]:
    """Less those whose objects may be in a file that was not read."""
    sources = alignment.sources
    if sources.failures or not sources.lock:
        return []
    is_told = sources.ledger.rules.get("bad-input") != "off"
    papers = alignment.objects.papers
    is_partial = sources.options.papers or (is_told and any(paper.problems for paper in papers))
    return [link for link in alignment.drift.matching.lost_links if link.item or not is_partial]


def link_edit(alignment: Alignment, link: "LostLink") -> Edited:
    accepted = {old.name: old.statement for old in link.record.lean}
    ends = [end for end in (link.span.lean if link.span else ()) if end.name not in accepted]
    before = " ".join(f"{name} {accepted[name]}".strip() for name in link.names)
    after = " ".join(
        f"{end.name} {alignment.lean.statement_text(end.constant)}" if end.constant else end.name
        for end in ends
    )
    if ends:
        place = ends[0].written.location
    elif link.item:
        place = link.item.object.location
    else:
        line = f"- label: {quote(link.label)}\n"
        start = max(alignment.text(LOCK_NAME).find(line), 0)
        place = Location(LOCK_NAME, start + len("- label: "), start + len(line) - 1)
    spans = [link.span] if link.span else []
    return Edited("link", link.label, before, after, place, place, spans)


def challenge_edit(found: Mismatch) -> Edited:
    places = _places(found.posed, found.posed.location)
    return Edited(
        "lean", found.name, found.solved_text, found.posed_text, *places, is_challenge=True
    )


def _places(constant: Constant | None, fallback: Location) -> tuple[Location, Location]:
    if constant is None or constant.module.external:
        return fallback, fallback
    return constant.location, constant.module.location(constant.declaration.extent)


def _signature(edit: Edited) -> object:
    """Equal for two edits that change the same words into the same words."""
    if edit.is_challenge:
        return edit.key
    if edit.side == "link" and not edit.after:
        return "unlinked"
    old, new = re.findall(_WORD, edit.before), re.findall(_WORD, edit.after)
    if not old or not new or old == new or max(len(old), len(new)) > _MOST_WORDS:
        return edit.key
    from difflib import SequenceMatcher

    hunks = SequenceMatcher(None, old, new, autojunk=False).get_opcodes()
    words = ((tuple(old[a:b]), tuple(new[c:d])) for tag, a, b, c, d in hunks if tag != "equal")
    return edit.side, frozenset(words)
