"""Reword advice for the editor, where the `span` command may not be on PATH."""

import re

_ACTIONS = {
    "accept": "the quick fix “Accept”",
    "check --fix": "the quick fix",
    "check": "the list of problems",
    "link": "the quick fix “Link”",
    "review": "the quick fix “Review”",
    "unlink": "the quick fix “Unlink”",
    "verify --fix": "the quick fix “Record Lean's answers”",
    "verify": "“Verify with Lean”",
}
_COMMAND = re.compile(rf"(?:\b(run|see) )?`span ({'|'.join(_ACTIONS)})(?! --without)(?: [^`]*)?`")


def for_editor(text: str) -> str:
    """A command that has no counterpart in the editor stays as it is."""
    return _COMMAND.sub(lambda found: "use " * bool(found[1]) + _ACTIONS[found[2]], text)
