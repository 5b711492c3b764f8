"""What the authors themselves say of a statement's Lean, which outweighs any likeness."""

from collections.abc import Mapping, Sequence
from functools import cached_property

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.challenges import is_challenge
from span_lsp.alignment.link.choosing_papers import lean_homes
from span_lsp.alignment.link.kind_fit import kind_fits
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.suggest.catalogue import Catalogue
from span_lsp.alignment.suggest.entries import Entry
from span_lsp.alignment.suggest.evidence import WEIGHTS, Evidence
from span_lsp.alignment.suggest.naming import Namings
from span_lsp.kinds import RESULTS
from span_lsp.workspace.discovery import BLUEPRINT
from span_lsp.workspace.manuscripts import are_versions, is_put_away

_LATER_NAME = 0.75  # what each further name of a place counts for
_MISFITTING = 0.7  # what a name of another kind counts for, such as an equivalence for a theorem
_EXPLICIT = ("named in title", "listed after", "named beside", "in table")

Tabled = Mapping[str, Sequence[str]]  # by a statement's id, the names in the authors' tables


class Pointers:
    def __init__(self, alignment: Alignment, catalogue: Catalogue, tabled: Tabled) -> None:
        self._tabled = tabled
        self._alignment = alignment
        self._catalogue = catalogue
        self._homes = lean_homes(alignment.sources)
        self._namings = Namings(alignment)
        self._pointed: dict[Item, dict[Entry, Evidence]] = {}
        self._twins: dict[Item, list[Item]] = {}

    def evidence(self, item: Item, entry: Entry) -> Evidence:
        home = self._homes.get(item.paper.root)
        placed = {
            "other folder": bool(home) and not entry.path.startswith(f"{home}/"),
            "put away": entry.path in self._put_away,
            "restated": self._is_restated(entry),
            # A blueprint often realizes a result by a definition; in a ledger that is a mismatch.
            "misfit in ledger": not item.paper.root.startswith(BLUEPRINT)
            and not kind_fits(item.object.kind, entry.declaration.kind),
        }
        return self.pointed(item).get(entry, {}) | placed

    def pointed(self, item: Item) -> dict[Entry, Evidence]:
        """The declarations that the authors name for it, or that its twin is linked to."""
        if item not in self._pointed:
            found = self._pointed[item] = self._named(item)
            spans = [span for twin in self.twins(item) for span in self._alignment.spans_of(twin)]
            for name in (name for span in spans for name in span.names):
                for entry in self._catalogue.called(name):
                    if entry.declaration.name == name:
                        found.setdefault(entry, {})["twin"] = 1.0
        return self._pointed[item]

    def twins(self, item: Item) -> list[Item]:
        """The same statement in other versions of the paper, if those share its Lean."""
        if item not in self._twins:
            home = self._homes.get(item.paper.root)
            self._twins[item] = [
                other
                for other in self._alignment.objects.find(item.object.label)
                if other.paper is not item.paper
                and self._homes.get(other.paper.root) == home
                and are_versions(item.paper, other.paper)
            ]
        return self._twins[item]

    def _is_restated(self, entry: Entry) -> bool:
        """Whether it is one of Comparator's pair, and the library has that name too."""
        return self._is_paired(entry) and not all(
            map(self._is_paired, self._catalogue.called(entry.short_name))
        )

    def _is_paired(self, entry: Entry) -> bool:
        homes = self._alignment.lean.project.db.homes.get(entry.declaration.name, ())
        return len(homes) > 1 and any(is_challenge(self._alignment, home) for home in homes)

    def _named(self, item: Item) -> dict[Entry, Evidence]:
        """Each declaration counts once, where it counts most."""
        found: dict[Entry, Evidence] = {}
        seen: dict[str, list[str]] = {}
        tabled = ((name, "in table") for name in self._tabled.get(item.id, ()))
        for name, where in (*self._namings.of(item), *tabled):
            entries = self._catalogue.called(name)
            # A result's text also names the definitions that it is about.
            fitting = [e for e in entries if kind_fits(item.object.kind, e.declaration.kind)]
            fitting = [e for e in fitting if not e.declaration.origin]
            is_meant = where in _EXPLICIT and item.object.kind in RESULTS
            entries = fitting or [e for e in entries if is_meant and not e.declaration.origin]
            if entries and name not in (names := seen.setdefault(where, [])):
                strength = _LATER_NAME ** len(names) * (1 if fitting else _MISFITTING)
                names += [name] if fitting else []
                for entry in entries:
                    held = sum(WEIGHTS[key] * each for key, each in found.get(entry, {}).items())
                    if WEIGHTS[where] * strength > held:
                        found[entry] = {where: strength}
        return found

    @cached_property
    def _put_away(self) -> set[str]:
        """The files in an archive, or in none of the project's libraries."""
        modules = self._alignment.lean.modules
        has_library = any(module.in_library for module in modules)
        return {
            m.path for m in modules if is_put_away(m.path) or (has_library and not m.in_library)
        }
