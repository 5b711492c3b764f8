"""What the reader has found so far in one file."""

from span_lsp.lean.identifiers import normal_form, qualify, split_last
from span_lsp.lean.model import Declaration, Export, Extent, Hint, LeanFile, Notation
from span_lsp.lean.outline.scopes import Scopes


class OutlineBuilder:
    def __init__(self, source: bytes) -> None:
        self.source = source
        self.may_have_hint_comments = b"span:" in source
        self.scopes = Scopes()
        self.imports: list[str] = []
        self.name_hints: dict[str, dict[str, str]] = {}  # for `to_additive` and `to_dual`
        self.private_imports: list[str] = []
        self.declarations: list[Declaration] = []
        self.exports: list[Export] = []
        self.notations: list[Notation] = []
        self.hints: list[Hint] = []
        self.prose: list[Extent] = []
        self.errors: list[Extent] = []
        self.hint_comments: list[Extent] = []  # that await their declaration
        self.syntaxes: list[Notation] = []  # that may get `macro_rules`, the latest first
        self.local_notations: list[tuple[int, int]] = []  # (depth of scopes, index) while in force
        self.translations: dict[tuple[str, str], str] = {}  # by attribute and name
        self.instance_counts: dict[str, int] = {}  # how often a generated name was wanted
        self.guessed: list[int] = []  # the declarations that a written one of that name replaces
        self._indexes: dict[str, int] = {}
        self._indexed = 0

    def text(self, extent: Extent) -> str:
        return self.source[extent[0] : extent[1]].decode(errors="replace")

    def name(self, extent: Extent) -> str:
        return normal_form(self.text(extent))

    def index_of(self, name: str) -> int | None:
        """Where the latest declaration of this full name is."""
        declarations = self.declarations
        for index in range(self._indexed, len(declarations)):
            self._indexes[declarations[index].name] = index
        self._indexed = len(declarations)
        return self._indexes.get(name)

    def resolve(self, name: str) -> int | None:
        """Where the declaration is that this name means in the current namespace."""
        namespace = self.scopes.current.namespace
        while (index := self.index_of(qualify(namespace, name))) is None and namespace:
            namespace = split_last(namespace)[0]
        return index

    def add_guess(self, declaration: Declaration) -> None:
        self.guessed.append(len(self.declarations))
        self.declarations.append(declaration)

    def file(self) -> LeanFile:
        declarations = self.declarations
        if self.guessed:
            guessed = set(self.guessed)
            taken = {each.name for i, each in enumerate(declarations) if i not in guessed}
            dropped = set()
            for index in self.guessed:
                if declarations[index].name in taken:
                    dropped.add(index)
                taken.add(declarations[index].name)
            if dropped:
                declarations = [each for i, each in enumerate(declarations) if i not in dropped]
        return LeanFile(
            self.source,
            tuple(self.imports),
            tuple(declarations),
            tuple(self.exports),
            tuple(self.notations),
            tuple(self.hints),
            tuple(self.prose),
            tuple(self.errors),
            tuple(self.private_imports),
        )
