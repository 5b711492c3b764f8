"""Works out on every core what the checks are about to ask of the Lean."""

from collections.abc import Callable
from functools import partial

from span_lsp.alignment.alignment import Alignment
from span_lsp.lean.db.persistence import Packed
from span_lsp.lean.module import Constant, Module
from span_lsp.workspace.parallel import share_out

_Task = Callable[[], object]


def work_ahead(alignment: Alignment) -> None:
    """Other processes start on the order and the statements, while this one follows the proofs."""
    if not alignment.lean_ends:
        return
    project, sources = alignment.lean.project, alignment.sources
    wants_answers = bool(sources.lock) or sources.options.cache

    def meanwhile() -> None:
        for span in alignment.spans:
            alignment.proof_state(span)
        if sources.lock:
            from span_lsp.alignment.drift.equivalence import paper_statement

            for span in alignment.spans:
                for item in span.items if span.lean else ():
                    paper_statement(item)

    def harvest() -> tuple[dict[int, list[int]] | None, Packed]:
        return vars(alignment).get("later_needs"), project.answers() if wants_answers else {}

    tasks = [lambda: alignment.later_needs, *_statement_tasks(alignment)]
    for later_needs, answers in share_out(tasks, harvest, meanwhile):
        project.adopt(answers)
        if later_needs is not None:
            alignment.later_needs = later_needs


def _statement_tasks(alignment: Alignment) -> list[_Task]:
    """One for each module. The lock shows which definitions the statements will lead to."""
    project = alignment.lean.project
    accepted = [each for record in alignment.sources.lock for each in record.lean]
    below = {name for each in accepted for name in each.rests_on}
    by_module: dict[Module, list[Constant]] = {}
    for name in sorted(below.union(each.name for each in accepted)):
        for constant in project.find(name):
            by_module.setdefault(constant.module, []).append(constant)

    def resolve(constants: list[Constant]) -> None:
        for constant in constants:
            project.statement_text(constant)
            project.rests_on(constant)
            if constant.name in below:
                project.digest(constant)

    return [partial(resolve, each) for each in sorted(by_module.values(), key=len, reverse=True)]
