"""On ordinary papers: how many rows of the authors' tables import, and the first suggestion.

    python benchmarks/papers.py [--misses] CLONE[:PAPER]...

Each clone has no span.yaml, and is only read. The authors' choice for a statement is what their
tables link it to.
"""

import os
import sys

from span_lsp.alignment.suggest.ranker import Ranker
from span_lsp.project import Project
from span_lsp.workspace.options import Options


def measure(source: str, lists_misses: bool) -> tuple[int, int]:
    """How many first suggestions are the authors' choice, and of how many."""
    folder, _, paper = source.partition(":")
    project = Project(os.path.abspath(folder), Options(papers=(paper,) if paper else ()))
    found = project.import_links(dry_run=True)
    analysis = project.analyse([link.item.id for link in found.links if link.item.is_labelled])
    ranker, right = Ranker(analysis), 0
    for item, names, _ in found.links:
        ranked = [each.constant.name for each in ranker.for_item(analysis.objects.named(item.id))]
        if ranked[:1] and ranked[0] in names:
            right += 1
        elif lists_misses:
            print(f"  {item.id}: wanted {names[0]}, got {', '.join(ranked[:3])}")
    links, wrong = sum(r.is_link for r in found.rows), sum(r.is_wrong for r in found.rows)
    print(
        f"{os.path.basename(folder)}: {links} rows imported, {wrong} stale or ambiguous, "
        f"{len(found.rows) - links - wrong} unplaced; "
        f"first suggestion {right} of {len(found.links)}"
    )
    return right, len(found.links)


if __name__ == "__main__":
    sources = [each for each in sys.argv[1:] if each != "--misses"]
    counts = [measure(source, "--misses" in sys.argv) for source in sources]
    print(f"first suggestion: {sum(c[0] for c in counts)} of {sum(c[1] for c in counts)}")
