"""Reads a declaration that was accepted in format 1 as format 2 would have recorded it.

Format 1 has a digest of every definition under a statement, but no texts and no edges. The source
still has both, wherever the digests match.
"""

from span_lsp.alignment.drift.texts import Texts, mentions, modifier
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.lean.module import Constant
from span_lsp.ledger.lock.model import AcceptedDeclaration, Definition, declared_name


def migrated(
    old: AcceptedDeclaration, constant: Constant, lean: LeanIndex, texts: Texts
) -> AcceptedDeclaration:
    old = old._replace(modifier=modifier(constant))
    if constant.module.external or not old.rests_on:
        return old
    project = lean.project
    names = {each.constant: name for name, each in project.foundations(constant).items()}
    if any(name not in old.below for name in names.values()):
        back = {new: name for name, new in texts.renamed().items() if name in old.below}
        names = {
            c: name if name in old.below else back.get(name, name) for c, name in names.items()
        }
    keys = {each: name for each, name in names.items() if name in old.below}
    edges = {
        user: [keys[used] for used in dict.fromkeys(project.rests_on(user)) if used in keys]
        for user in (constant, *keys)
    }
    changed = [each for each, key in keys.items() if old.below[key].digest != project.digest(each)]
    reached = set(keys.values())
    lost = [name for name in old.rests_on if name not in reached]
    for name in lost:
        users = [u for u in edges if mentions(project.essential_text(u), declared_name(name))]
        # A changed text is the likeliest to have used it.
        for user in users or changed[:1] or [constant]:
            edges[user].append(name)
    below = {name: old.below[name] for name in lost}
    for each, key in keys.items():
        text, digest = (
            ("", old.below[key].digest) if each in changed else (project.essential_text(each), "")
        )
        below[key] = Definition(key, text, tuple(edges[each]), modifier(each), digest=digest)
    return old._replace(rests_on=tuple(edges[constant]), below=below)
