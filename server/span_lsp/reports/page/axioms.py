"""The axioms under each linked name, as Lean gave them."""

from collections.abc import Iterable

from span_lsp.kernel.answers import Answers
from span_lsp.reports.markup import escape, tag

STANDARD = "<code>propext</code>, <code>Classical.choice</code> and <code>Quot.sound</code>"


class Axioms:
    """Lean's answers leave out the three standard axioms, so these are the others."""

    def __init__(self, answers: Answers) -> None:
        self._linked = answers.linked
        users: dict[str, list[str]] = {}
        for key, mention in answers.mentions.items():
            for used in mention.uses:
                users.setdefault(used, []).append(key)
        self._above: dict[str, set[str]] = {}  # for each axiom, what rests on it
        for axiom in sorted(key for key, each in answers.mentions.items() if each.is_axiom):
            self._above[axiom] = seen = {axiom}
            pending = [axiom]
            while pending:
                found = [user for user in users.get(pending.pop(), ()) if user not in seen]
                seen.update(found)
                pending += found

    def beyond_standard(self, names: Iterable[str]) -> str:
        """Markup that lists those under these names; empty if there are none."""
        keys = {self._linked[name] for name in names if name in self._linked}
        found = (axiom for axiom, above in self._above.items() if not above.isdisjoint(keys))
        return ", ".join(tag("code", escape(axiom)) for axiom in found)
