"""What the Lean reader finds in one file. It depends on that file's text alone."""

from typing import Literal, NamedTuple

Extent = tuple[int, int]  # offsets into the file's UTF-8 bytes

DeclarationKind = Literal[
    "theorem",
    "axiom",
    "definition",  # def, abbrev, opaque, irreducible_def, a `where` helper, a named syntax
    "instance",
    "structure",
    "class",
    "inductive",
    "field",
    "constructor",
    "alias",
    "generated",  # made by an attribute or a macro, and of no kind that the source shows
]
TYPE_KINDS = ("structure", "class", "inductive")


class Open(NamedTuple):
    """One namespace of an `open` command."""

    namespace: str  # as written
    within: str  # the current namespace at the command
    # (name here, name there) of `(a b)` and `renaming`
    only: tuple[tuple[str, str], ...] | None = None
    hiding: tuple[str, ...] = ()
    scoped: bool = False


class Scope(NamedTuple):
    """What is in force at a command, with its `... in` prefixes. Neighbours share one value."""

    namespace: str = ""
    opens: tuple[Open, ...] = ()
    # ("variable" | "include" | "omit", what follows the keyword), in source order
    variables: tuple[tuple[str, Extent], ...] = ()
    is_private: bool = False  # by default: in a `module`, outside every `public section`
    hides_bodies: bool = False  # in a `module`, outside every `@[expose] section`
    debug_options: tuple[str, ...] = ()  # those that are on, such as `debug.byAsSorry`


class Deprecation(NamedTuple):
    successor: str | None  # as written in the attribute, or the alias's target


class Declaration(NamedTuple):
    """For speed, declarations.py counts on the order of these fields."""

    name: str  # fully qualified; a private name as its author would write it
    kind: DeclarationKind
    keyword: str  # as written: "lemma", "abbrev"; for a generated name, what generates it
    extent: Extent  # the whole command, with its doc comment and modifiers
    name_extent: Extent  # of a name that is not written: the keyword or attribute that makes it
    signature: Extent  # after the name: universes, binders and type, up to where Lean ends them
    body: Extent  # the rest, from `:=`, `where` or the first `|`; may be empty
    scope: Scope
    doc: Extent | None = None  # inside the comment's delimiters
    private: bool = False
    protected: bool = False
    origin: str | None = None  # the declaration that generates it: a field's structure, ...
    target: str | None = None  # what an alias names, as written
    deprecation: Deprecation | None = None
    has_simps: bool = False  # `@[simps]` makes lemmas for it, whose names the source does not show


class Export(NamedTuple):
    """`export Source (names)`."""

    within: str
    source: str  # as written
    names: tuple[str, ...]


class Notation(NamedTuple):
    """A notation, an infix, prefix or postfix operator, or a macro."""

    tokens: tuple[str, ...]  # its string literals, trimmed
    pattern: Extent  # between the keyword and `=>`
    expansion: Extent  # after `=>`
    scope: Scope
    reach: Literal["global", "scoped", "local"]
    namespace: str  # that a scoped notation is opened by
    until: int  # the offset where a local notation's section ends
    is_tactic: bool  # or of another category whose words stay free for names in terms


class Use(NamedTuple):
    """An item of a `@[blueprint]` attribute's `uses` or `proofUses`."""

    text: str
    extent: Extent
    is_label: bool  # or else a constant, as written
    in_proof: bool


class Hint(NamedTuple):
    """A link written in the Lean: a `-- span:` comment or a `@[blueprint]` attribute."""

    source: Literal["comment", "blueprint"]
    label: str
    declaration: str  # fully qualified; as written for `attribute [blueprint] name`
    extent: Extent  # the label's text, or the attribute's name if the label is implied
    scope: Scope
    kind: str | None = None  # `kind=`, or `latexEnv`
    title: str | None = None
    statement: str | None = None  # LaTeX
    proof: str | None = None  # LaTeX
    uses: tuple[Use, ...] = ()
    has_proof: bool | None = None  # `hasProof`
    not_ready: Extent | None = None  # `(notReady := true)`


class LeanFile(NamedTuple):
    source: bytes
    imports: tuple[str, ...]
    declarations: tuple[Declaration, ...]  # in source order
    exports: tuple[Export, ...]
    notations: tuple[Notation, ...]
    hints: tuple[Hint, ...]
    prose: tuple[Extent, ...]  # the LaTeX of each `blueprint_comment`
    errors: tuple[Extent, ...]  # what the grammar could not place
    # The modules whose private names it may use: those of `import all` and `open private ... from`
    private_imports: tuple[str, ...] = ()

    def text(self, extent: Extent) -> str:
        return self.source[extent[0] : extent[1]].decode(errors="replace")
