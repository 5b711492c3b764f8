"""The namespaces and sections that are open at a point of a file, and what they put in force."""

from collections.abc import Sequence

from span_lsp.lean.identifiers import MAX_NAME_LENGTH, qualify, split_name
from span_lsp.lean.model import Extent, Open, Scope
from span_lsp.lean.outline.token_tree import TokenTree, index_of, names_in, split_at_commas

# Each scope holds its own tuples, so without a limit they would take quadratic memory.
MAX_IN_FORCE = 512


class Scopes:
    def __init__(self) -> None:
        self.current = Scope()
        self.is_module = False
        self._outer: list[Scope] = []
        self._before_prefix: Scope | None = None  # of `... in`

    @property
    def depth(self) -> int:
        return len(self._outer)

    def enter_section(self, name: str) -> None:
        self._outer += [self.current] * len(split_name(name))

    def enter_namespace(self, name: str) -> bool:
        """Tells whether the name is within the limit."""
        if len(self.current.namespace) + len(name) > MAX_NAME_LENGTH:
            self.enter_section(name)
            return False
        for part in split_name(name):
            self._outer.append(self.current)
            namespace = self.current.namespace
            self.current = Scope(f"{namespace}.{part}" if namespace else part, *self.current[1:])
        return True

    def set_namespace(self, name: str) -> None:
        """For `with_weak_namespace`, which opens no scope."""
        namespace = "" if name == "_root_" else qualify(self.current.namespace, name)
        self.current = self.current._replace(namespace=namespace[:MAX_NAME_LENGTH])

    def start_module(self) -> None:
        self.is_module = True
        self.current = self.current._replace(is_private=True, hides_bodies=True)

    def publish(self, names: bool, bodies: bool) -> None:
        """For `public section` and `@[expose] section`."""
        scope = self.current
        self.current = scope._replace(
            is_private=scope.is_private and not names,
            hides_bodies=scope.hides_bodies and not bodies,
        )

    def set_debug_option(self, name: str, is_on: bool) -> None:
        others = [each for each in self.current.debug_options[-MAX_IN_FORCE:] if each != name]
        self.current = self.current._replace(debug_options=(*others, *[name] * is_on))

    def leave(self, name: str) -> None:
        for _ in split_name(name):
            if self._outer:
                self.current = self._outer.pop()

    def start_prefix(self) -> None:
        """What is put in force from now on lasts for one command."""
        if self._before_prefix is None:
            self._before_prefix = self.current

    def end_prefix(self) -> None:
        if self._before_prefix is not None:
            self.current, self._before_prefix = self._before_prefix, None

    def add_variables(self, keyword: str, extent: Extent) -> None:
        scope = self.current
        variables = (*scope.variables[1 - MAX_IN_FORCE :], (keyword, extent))
        self.current = Scope(scope.namespace, scope.opens, variables, *scope[3:])

    def add_opens(self, items: Sequence[TokenTree]) -> None:
        scope = self.current
        opens = (*scope.opens, *_read_opens(items, scope.namespace))
        self.current = Scope(scope.namespace, opens[-MAX_IN_FORCE:], *scope[2:])


def _read_opens(items: Sequence[TokenTree], within: str) -> list[Open]:
    if not items or items[0].text == "private":  # `open private a from M` opens no namespace
        return []
    first = items[0].text
    if first == "scoped":
        return [Open(name, within, scoped=True) for name in names_in(items[1:])]
    second = items[1].text if len(items) > 1 else ""
    if second == "hiding":
        return [Open(first, within, hiding=tuple(names_in(items[2:])))]
    if second == "renaming":
        pairs = [(part[-1].text, part[0].text) for part in split_at_commas(items[2:])]
        return [Open(first, within, only=tuple(pairs))]
    if second == "(":
        return [Open(first, within, only=tuple([(n, n) for n in names_in(items[1].items)]))]
    return [Open(name, within) for name in names_in(items[: index_of(items, "(")])]
