"""Names that Lean makes but the outline does not list, such as `S.rec` and `f.eq_1`."""

import re
from functools import lru_cache

from span_lsp.lean.identifiers import MAX_NAME_LENGTH, qualify, split_last, split_name
from span_lsp.lean.model import Declaration, LeanFile
from span_lsp.lean.outline.to_additive import guess_namespace, renewed

__all__ = ["generates", "possible_origins", "split_name"]

# What Lean adds, after a `.`, to the name of each kind of declaration.
_OF_TYPE = (
    r"rec|recOn|casesOn|brecOn|binductionOn|i?below|noConfusion|noConfusionType"
    r"|(?:rec|brecOn|below)_\d+|toCtorIdx|ctorIdx|ctorElim|ctorElimType|ofNat"
)
_OF_CONSTRUCTOR = r"inj|injEq|sizeOf_spec|noConfusion|elim"
_OF_DEFINITION = (
    r"eq_\d+|eq_def|eq_unfold|induct|induct_unfolding|mutual_induct|fun_cases|fun_cases_unfolding"
    r"|fixpoint_induct|partial_correctness|congr_simp|match_\d+|_?proof_\d+"
)
_AUXILIARY = {
    "structure": _OF_TYPE,
    "class": _OF_TYPE,
    "inductive": _OF_TYPE,
    "constructor": _OF_CONSTRUCTOR,
    "definition": _OF_DEFINITION,
    "instance": _OF_DEFINITION,
}
# The projections that `@[simps]` names most often. Others are looked for in the file.
_PROJECTION = (
    r"apply|symm|coe|val|fst|snd|to[A-Z]\w*|invFun|carrier|obj|map|app|hom|inv|left|right|unop|down"
    r"|as|pt|base|str|functor|inverse|(?:co)?unit(?:Iso)?|re|im|\w[₀-₉]*"
)
# These go before the definition's name.
_PREFIX_PROJECTION = "(?:coe_|val_inv_|val_)?"
_ASSIGNED_FIELD = r"(?m)(?:^|[{,]|where) {0,80}+([\w']{1,80}+)[^\n,{:]{0,80}+:="
_MAX_INSTANCE_WORDS = 16
_TRANSLATING = ("to_additive", "to_dual")


@lru_cache(maxsize=1024)
def possible_origins(name: str) -> tuple[str, ...]:
    """The declarations that could have made this name. `generates` tells whether one did."""
    if len(name) > MAX_NAME_LENGTH:
        return ()
    namespace, last = split_last(name)
    origins = [namespace] if namespace else []
    for stem in (last, re.sub(f"^{_PREFIX_PROJECTION}", "", last)):
        words = stem.split("_")
        origins += [qualify(namespace, "_".join(words[:end])) for end in range(len(words), 0, -1)]
    if re.match("inst[A-Z]", last):
        origins += [qualify(namespace, shorter) for shorter in _shorter_instance_names(last)]
    origins += [_with_translated_namespace(attribute, name) for attribute in _TRANSLATING]
    origins += [renewed(attribute, name) for attribute in _TRANSLATING]
    return tuple([origin for origin in dict.fromkeys(origins) if origin and origin != name])


def _shorter_instance_names(last: str) -> list[str]:
    """What the reader may have made of it, since the source hides some of a type's constants."""
    words = _instance_words(last)[:_MAX_INSTANCE_WORDS]
    ends = range(len(words), 0, -1)
    heads = ["inst" + "".join(words[:end]) for end in ends]
    with_gap = [
        "inst" + "".join(words[:gap] + words[start:end])
        for end in ends
        for start in range(2, end)
        for gap in range(1, start)
    ]
    stems = sorted(dict.fromkeys(heads + with_gap), key=len, reverse=True)
    return stems + [f"{head}_{number}" for head in heads for number in (1, 2, 3)]


def _instance_words(last: str) -> list[str]:
    return re.findall("[A-Z][^A-Z]*", last.partition("_")[0])


def _with_translated_namespace(attribute: str, name: str) -> str:
    *namespace, last = split_name(name)
    return ".".join([*(guess_namespace(attribute, part) for part in namespace), last])


def generates(declaration: Declaration, file: LeanFile, name: str) -> bool:
    """Whether Lean makes this name for the declaration, which is in the file."""
    namespace, last = split_last(name)
    own_namespace, own_last = split_last(declaration.name)
    if namespace == declaration.name:
        return bool(re.fullmatch(_AUXILIARY.get(declaration.kind, "(?!)"), last))
    if (
        declaration.keyword in _TRANSLATING
        and renewed(declaration.keyword, name) == declaration.name
    ):
        return True
    if declaration.keyword in _TRANSLATING and last == own_last:
        # The reader translated a namespace that Lean leaves alone, since it is no constant.
        return namespace == split_last(declaration.origin or "")[0]
    if namespace != own_namespace:
        return False
    if declaration.has_simps and _is_projection_lemma(declaration, file, last):
        return True
    return _is_unnamed_instance(declaration, file) and _is_instance_name(declaration, file, last)


def _is_projection_lemma(definition: Declaration, file: LeanFile, last: str) -> bool:
    own = re.escape(split_last(definition.name)[1])
    if not (match := re.fullmatch(f"{_PREFIX_PROJECTION}{own}((?:_[^_]+)*)", last)):
        return False
    fields = [split_last(each.name)[1] for each in file.declarations if each.kind == "field"]
    assigned = re.findall(_ASSIGNED_FIELD, file.text(definition.body))
    known = {word for name in (*fields, *assigned) for word in name.split("_")}
    return all(word in known or re.fullmatch(_PROJECTION, word) for word in match[1].split("_")[1:])


def _is_unnamed_instance(declaration: Declaration, file: LeanFile) -> bool:
    if declaration.kind != "instance":
        return False
    return (
        declaration.keyword in ("deriving", *_TRANSLATING)
        or file.text(declaration.name_extent) == "instance"
    )


def _is_instance_name(instance: Declaration, file: LeanFile, last: str) -> bool:
    """Lean adds the project's name if all the constants are imported, and hidden constants."""
    own = split_last(instance.name)[1]
    if not re.fullmatch(r"inst[^_]+(?:_[a-z][^_]*)*(?:_\d+)?", last):
        return False
    if re.fullmatch(f"{re.escape(own)}(?:_[a-z][^_]*)+", last):
        return True
    # A type of nothing but capitalized constants hides none.
    if re.fullmatch(r"(?:[\s:()]|[A-Z][A-Za-z.]++)*+", file.text(instance.signature)):
        return False
    return own in _shorter_instance_names(last)
