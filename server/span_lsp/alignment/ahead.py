"""Works out on every core what the checks are about to ask of the Lean."""

from collections.abc import Callable
from functools import partial

from span_lsp.alignment.alignment import Alignment
from span_lsp.lean.analysis.answers import Packed
from span_lsp.lean.module import Constant, Module
from span_lsp.workspace.parallel import share_out

_Task = Callable[[], object]


def work_ahead(alignment: Alignment) -> None:
    """Another process starts on the order, and this one on what all the proofs need."""
    if not alignment.lean_ends:
        return
    project, sources = alignment.lean.project, alignment.sources
    linked = [c for span in alignment.spans for c in span.constants if not c.module.external]
    has_answers = sources.options.cache  # those that the order needs are of use only to later runs

    def answer(task: _Task) -> None:
        nonlocal has_answers
        has_answers = True
        task()

    def meanwhile() -> None:
        for constant in linked:
            project.look_for_holes(constant.module)
        if sources.lock:
            from span_lsp.alignment.sameness import paper_statement

            for span in alignment.spans:
                for item in span.items if span.lean else ():
                    paper_statement(item)

    def harvest() -> tuple[dict[int, list[int]] | None, Packed]:
        return vars(alignment).get("later_needs"), project.answers() if has_answers else {}

    questions = [partial(project.proof, c) for c in linked] + _statement_tasks(alignment)
    tasks: list[_Task] = [lambda: alignment.later_needs, *(partial(answer, q) for q in questions)]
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
