"""A candidate's statement, for someone who is to judge it."""

from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.alignment.suggest.entries import named_statement
from span_lsp.lean.module import Constant


def full_statement(lean: LeanIndex, constant: Constant) -> str:
    """`theorem main : MainStatement` shows nothing without the definition, which then follows."""
    environment = lean.of(constant)
    shown = environment.display(constant)
    name = named_statement(constant.declaration, constant.module.file)
    stated = environment.resolve(name, constant) if name else None
    if stated and environment.is_proposition_definition(stated):
        return f"{shown}\n{environment.display(stated)}"
    return shown
