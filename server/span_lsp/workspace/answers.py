"""Keeps what a check worked out about each module, until that module or an import of it changes."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from span_lsp.lean.queries.semantics import Semantics
from span_lsp.workspace.disk import digest
from span_lsp.workspace.workspace import Workspace


@contextmanager
def cached_answers(workspace: Workspace, environment: Semantics) -> Iterator[None]:
    """Gives the environment those that still hold, and afterwards stores what it knows."""
    if not (cache := workspace.cache).enabled:
        yield
        return
    modules, stamps, root = environment.modules, workspace.stamps(), workspace.files.disk.root
    # Answers name a module by its place, and which names it sees follows from all the imports.
    outline = [(module.path, module.name, module.summary.imports) for module in modules]
    slot, stamp = f"answers {root}", digest(ascii(outline).encode())
    before, texts = json.loads(cache.load(slot, stamp) or "[[], []]")
    changed = [m for m, old, new in zip(modules, before, stamps, strict=False) if old != new]
    kept = environment.unaffected(dict(texts), changed)
    environment.adopt(kept)
    yield
    if (answers := environment.answers()) != kept or changed:
        cache.store(slot, json.dumps([stamps, list(answers.items())]).encode(), stamp)
