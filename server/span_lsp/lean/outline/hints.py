"""Links written in the Lean: `span:` comments, and LeanArchitect's `@[blueprint]`."""

import re
from collections.abc import Sequence

from span_lsp.lean.model import Declaration, Extent, Hint, Use
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.token_tree import (
    TokenTree,
    options_in,
    read_items,
    split_at_commas,
)

_MARK = rb"(?m)^[ \t]*(?:--[ \t]*)?span:"
_KEY = rb'(?<![^\s,:])(id|kind|title|statement)[ \t]*=[ \t]*("[^"]*")?'


def add_comment_hints(facts: OutlineBuilder, declaration: Declaration) -> None:
    """Gives the declaration the `-- span:` comments that await one, and its doc comment's."""
    extents, facts.hint_comments = facts.hint_comments, []
    if declaration.doc and facts.source.find(b"span:", *declaration.doc) >= 0:
        extents.append(declaration.doc)
    for start, end in extents:
        if mark := re.search(_MARK, facts.source[start:end]):
            _add_comment_hint(facts, declaration.name, _read_keys(facts, start + mark.end(), end))


def _read_keys(facts: OutlineBuilder, start: int, end: int) -> dict[str, Extent]:
    """Where each value is. One without quotes runs to the next key."""
    keys = list(re.compile(_KEY).finditer(facts.source, start, end))
    limits = [key.start() for key in keys[1:]]
    values: dict[str, Extent] = {}
    for key, limit in zip(keys, [*limits, end], strict=False):
        if key[2]:
            first, last = key.start(2) + 1, key.end(2) - 1
        else:
            first = key.end()
            value = facts.source[first:limit].rstrip()
            if key[1] in (b"id", b"kind"):
                value = re.split(rb"\s+[\w-]+=|\s--|\n", value, maxsplit=1)[0].rstrip()
            value = value.rstrip(b",")
            last = first + len(value)
            if len(value) > 1 and value[:1] + value[-1:] in (b"''", b"{}"):
                first, last = first + 1, last - 1
        if first < last:
            values.setdefault(key[1].decode(), (first, last))
    return values


def _add_comment_hint(facts: OutlineBuilder, name: str, values: dict[str, Extent]) -> None:
    if "id" in values:
        texts = {key: " ".join(facts.text(extent).split()) for key, extent in values.items()}
        facts.hints.append(
            Hint(
                "comment",
                texts["id"],
                name,
                values["id"],
                facts.scopes.current,
                texts.get("kind"),
                texts.get("title"),
                texts.get("statement"),
            )
        )


def add_blueprint_hint(
    facts: OutlineBuilder, declaration: Declaration, head: TokenTree, arguments: Sequence[TokenTree]
) -> None:
    label = next((item for item in arguments if item.is_string), None)
    texts: dict[str, str] = {}
    uses: list[Use] = []
    has_proof, not_ready = None, None
    for option in arguments:
        for key, (value, *_) in options_in([option]):
            if key in ("uses", "proofUses"):
                listed = (part[0] for part in split_at_commas(value.items))
                uses += [
                    Use(
                        item.value if item.is_string else item.text,
                        _inside(item),
                        item.is_string,
                        key != "uses",
                    )
                    for item in listed
                    if item.is_string or item.is_name  # `-name` takes a use away
                ]
            elif key == "latexLabel" and value.is_string:
                label = value
            elif value.is_string or value.is_doc:
                texts[key] = value.value
            elif key == "hasProof":
                has_proof = value.text == "true"
            elif key == "notReady":
                not_ready = (option.start, option.end) if value.text == "true" else None
    facts.hints.append(
        Hint(
            "blueprint",
            label.value if label else declaration.name,
            declaration.name,
            _inside(label or head),
            facts.scopes.current,
            texts.get("latexEnv"),
            texts.get("title"),
            texts.get("statement"),
            texts.get("proof") or _proof_comments(facts, declaration, head),
            tuple(uses),
            has_proof,
            not_ready,
        )
    )


def _inside(item: TokenTree) -> Extent:
    """Without the quotes of a string."""
    if item.is_string:
        return item.start + 1, max(item.start + 1, item.end - 1)
    return item.start, item.end


def _proof_comments(facts: OutlineBuilder, declaration: Declaration, head: TokenTree) -> str | None:
    """The doc comments between the tactics, which LeanArchitect takes for the proof's text."""
    if declaration.kind != "theorem" or head.start > declaration.body[0]:
        return None
    if facts.source.find(b"/--", *declaration.body) < 0:
        return None
    comments = []
    pending = read_items(facts.source, declaration.body)[::-1]
    while pending:
        item = pending.pop()
        pending += reversed(item.items)
        if item.is_doc:
            comments.append(item.value)
    return "\n\n".join(comments) or None
