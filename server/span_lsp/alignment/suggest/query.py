"""What a paper object says about itself, as terms."""

import re
from collections.abc import Mapping
from functools import cached_property, lru_cache

from span_lsp.alignment.suggest.citations import own_labels, own_numbers
from span_lsp.alignment.suggest.words import (
    Terms,
    letters,
    path_terms,
    phrases,
    terms,
    trigrams,
    words,
)
from span_lsp.paper.model import Macro, PaperObject

_LONGEST_STATEMENT = 4000  # characters
_COMMAND = re.compile(r"\\([A-Za-z]+)")
_REFERENCE = re.compile(r"\\(?:[A-Za-z]*ref|cite[a-z]*|begin|end)\*?\{[^{}]*\}")
_LABEL_PREFIX = re.compile(r"^(?:[A-Za-z]+:|(?i:def|defn|lem|lemma|thm|theorem|prop|cor)[-_.])")
_CODE = re.compile(r"\\(?:texttt|lstinline|code)\{([^{}]*)\}|\\verb(.)(.*?)\2")


class Query:
    def __init__(self, found: PaperObject) -> None:
        self.kind = found.kind
        label = _LABEL_PREFIX.sub("", found.label) or found.label
        ending = re.sub(r".*\.(?=\D)", "", label)  # a label may be a qualified Lean name
        title = found.title or ""
        statement = found.statement[:_LONGEST_STATEMENT]
        self.title = _latex_terms(title)
        self.heading = terms(words(label)) | self.title
        self.statement = _latex_terms(statement) | _macro_terms(title + statement, found.macros)
        self.all = self.heading | self.statement
        self.phrases = _latex_phrases(statement) | _latex_phrases(title)
        self.prose = self.all | self.phrases
        self.qualified = letters(label) if "." in label else None
        self.numbers = own_numbers(found)
        self.spellings = {
            letters(each) for each in (found.label, label, ending, title, *self.numbers)
        } - {""}
        self.trigrams = trigrams(letters(ending))
        self.labels = own_labels(found)
        self.place = path_terms(found.location.path) | _latex_terms(found.section or "")
        quoted = [code or verbatim for code, _, verbatim in _CODE.findall(title + statement)]
        self.quoted = {letters(name.rpartition(".")[2]) for name in quoted}
        # What points at one declaration, where the other terms only describe it.
        self.keys = {*(f"={s}" for s in self.spellings | self.quoted), *self.numbers, *self.labels}

    @cached_property
    def weights(self) -> dict[str, float]:
        """For `Catalogue.search`."""
        return {
            **dict.fromkeys(self.prose, 1.0),
            **dict.fromkeys(self.heading, 3.0),
            **dict.fromkeys(self.keys, 5.0),
        }


@lru_cache(maxsize=1 << 12)
def _latex_terms(latex: str) -> Terms:
    return terms(words(_REFERENCE.sub(" ", latex)))


@lru_cache(maxsize=1 << 12)
def _latex_phrases(latex: str) -> Terms:
    return phrases(words(_REFERENCE.sub(" ", latex)))


def _macro_terms(latex: str, macros: Mapping[str, Macro]) -> Terms:
    """A macro's name and its body may each hold the word that the Lean uses."""
    used = [macros[name].body for name in set(_COMMAND.findall(latex)) if name in macros]
    return frozenset().union(*(_latex_terms(re.sub(r"#\d", " ", body)) for body in used))
