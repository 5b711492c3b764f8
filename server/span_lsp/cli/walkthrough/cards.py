"""What the walk shows of an object and of a candidate."""

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.objects import Item
from span_lsp.alignment.suggest.statements import full_statement
from span_lsp.cli.suggestions import headline, line_of
from span_lsp.cli.walkthrough.screen import Card
from span_lsp.ide.wording import rendered
from span_lsp.lean.module import Constant


def object_card(alignment: Alignment, item: Item) -> Card:
    place = item.object.location
    remarks = [f"{place.path}:{line_of(alignment, place)}"]
    if linked := [name for span in alignment.spans_of(item) for name in span.names]:
        remarks.append(f"linked to {', '.join(linked)}")
    return Card(headline(item), remarks, rendered(item, item.object.statement), "v")


def candidate_card(
    alignment: Alignment, number: int, constant: Constant, remark: str, *, whole: bool = False
) -> Card:
    state = alignment.lean.of(constant).proof(constant).state
    caveat = f"  (uses {state})" if state in ("sorry", "axiom") else ""
    remarks = [remark] if remark else []
    text = full_statement(alignment.lean, constant)
    if whole or not remark:
        remarks.append(f"{constant.module.path}:{line_of(alignment, constant.location)}")
    if whole and constant.doc:
        text = f"/-- {constant.doc} -/\n{text}"
    return Card(f"[{number}] {constant.name}{caveat}", remarks, text, f"v {number}")
