"""Names that users write in links, and names that Lean makes but the reader does not list."""

import re

from span_lsp.lean.model import Declaration, LeanFile
from span_lsp.lean.spelling import MAX_NAME_LENGTH, normal_form, qualify, split_last, split_name

__all__ = ["canonical_name", "generates", "possible_origins", "split_name"]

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
_PROJECTIONS = """
    apply symm coe val fst snd toFun invFun carrier obj map app hom inv left right unop down as
    pt π ι X d f base str toEquiv functor inverse unitIso counitIso unit counit re im
"""
_TRANSLATING = ("to_additive", "to_dual")


def canonical_name(text: str) -> str:
    """The spelling that `Declaration.name` has for the name that a user wrote."""
    return qualify("", normal_form(text.strip()))


def possible_origins(name: str) -> list[str]:
    """The declarations that could have made this name. `generates` tells whether one did."""
    if len(name) > MAX_NAME_LENGTH:
        return []
    namespace, last = split_last(name)
    origins = [namespace] if namespace else []
    cuts = [index for index, character in enumerate(last) if character == "_"]
    origins += [qualify(namespace, last[:cut]) for cut in reversed(cuts) if cut]
    if last.startswith("coe_"):
        origins += [qualify(namespace, last[4:end]) for end in [len(last), *cuts[:0:-1]]]
    if last.startswith("inst"):
        origins += [qualify(namespace, last[: of.start()]) for of in re.finditer("Of[A-Z]", last)]
    origins += [_with_translated_namespace(attribute, name) for attribute in _TRANSLATING]
    return [origin for origin in dict.fromkeys(origins) if origin != name]


def _with_translated_namespace(attribute: str, name: str) -> str:
    from span_lsp.lean.translation import guess_namespace

    *namespace, last = split_name(name)
    return ".".join([*(guess_namespace(attribute, part) for part in namespace), last])


def generates(declaration: Declaration, file: LeanFile, name: str) -> bool:
    """Whether Lean makes this name for the declaration, which is in the file."""
    namespace, last = split_last(name)
    own_namespace, own_last = split_last(declaration.name)
    if namespace == declaration.name:
        return bool(re.fullmatch(_AUXILIARY.get(declaration.kind, "(?!)"), last))
    if declaration.keyword in _TRANSLATING and last == own_last:
        # The reader translated a namespace that Lean leaves alone, since it is no constant.
        return namespace == split_last(declaration.origin or "")[0]
    if namespace != own_namespace:
        return False
    if declaration.has_simps and _is_projection_lemma(declaration, file, last):
        return True
    return _is_unnamed_instance(declaration, file) and _is_instance_name(declaration, file, last)


def _is_projection_lemma(definition: Declaration, file: LeanFile, last: str) -> bool:
    own = split_last(definition.name)[1]
    if last == f"coe_{own}":
        return True
    rest = last.removeprefix("coe_") if not last.startswith(f"{own}_") else last
    if not rest.startswith(f"{own}_"):
        return False
    fields = [split_last(each.name)[1] for each in file.declarations if each.kind == "field"]
    assigned = re.findall(
        r"(?m)(?:^|[{,]|where)[ \t]*([\w']+)[^\n,{:]{0,80}:=", file.text(definition.body)
    )
    known = {
        word for text in (*_PROJECTIONS.split(), *fields, *assigned) for word in text.split("_")
    }
    return known.issuperset(rest[len(own) + 1 :].split("_"))


def _is_unnamed_instance(declaration: Declaration, file: LeanFile) -> bool:
    return declaration.kind == "instance" and file.text(declaration.name_extent) == "instance"


def _is_instance_name(instance: Declaration, file: LeanFile, last: str) -> bool:
    """Lean adds `Of...` for some hypotheses, and the project's name if all else is imported."""
    own = split_last(instance.name)[1]
    match = re.fullmatch(r"((?:Of[A-Z][^_]*)?)(?:_[a-z][^_]*)*", last[len(own) :])
    if not last.startswith(own) or not match:
        return False
    signature = file.text(instance.signature).lower()
    return all(
        word.lower() in signature for word in re.findall("[A-Z][a-z]*", match[1].replace("Of", ""))
    )
