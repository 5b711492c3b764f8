r"""A Lean proof uses a linked result that no path of `\uses` leads to.

The blueprint's graph then lacks an edge. span follows the proof through lemmas that are not linked,
and counts only certain uses. It lists the fewest labels that complete the graph, and leaves out any
that would close a cycle. The quick fix writes them into the proof's `\uses`.

This reads many proofs, so `span check` looks for it only with `--infos`, with `--format json`, or
if the ledger's `rules` give it a severity. The editor looks for it while all Lean files are saved.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.undeclared import undeclared_uses
from span_lsp.checks.diagnostic import Check, Diagnostic, Fix
from span_lsp.checks.tags import adding_uses


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for item, missing in undeclared_uses(alignment).items():
        proof = item.object.proofs[0]
        labels = [used.object.label for used in missing]
        listed = ", ".join(labels)
        edit = adding_uses(alignment, proof, labels)
        yield Diagnostic(
            item.id,
            f"the Lean proof of {item.described} uses {listed}, which its \\uses does not lead to",
            proof.opening,
            alignment.spans_of(item)[0],
            fixes=[Fix(f"Add {listed} to \\uses", (edit,))] if edit else (),
        )


CHECK = Check("info", find, is_slow=True)
