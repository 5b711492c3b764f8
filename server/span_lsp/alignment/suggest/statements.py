"""A candidate's statement, for someone who is to judge it."""

import re

from span_lsp.alignment.declarations import Declarations
from span_lsp.lean.module import Constant

_ONLY_A_NAME = re.compile(r":\s*([\w.'!?]+)\s*\Z")


def full_statement(lean: Declarations, constant: Constant) -> str:
    """`theorem main : MainStatement` shows nothing without the definition, which then follows."""
    environment = lean.of(constant)
    shown = environment.display(constant)
    found = _ONLY_A_NAME.search(shown) if constant.declaration.kind == "theorem" else None
    stated = environment.resolve(found[1], constant) if found else None
    if stated and environment.is_proposition_definition(stated):
        return f"{shown}\n{environment.display(stated)}"
    return shown
