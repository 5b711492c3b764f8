"""The name that `to_additive` or `to_dual` gives to a declaration's counterpart."""

import re
from functools import lru_cache

from span_lsp.lean.identifiers import qualify, split_last, split_name
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.to_additive_words import PHRASES, WORDS

TRANSLATING = frozenset(WORDS)

# Lean translates a namespace only if it is a constant with a counterpart, which one file
# cannot know. These are Mathlib's namespaces for which the words alone mislead.
_NAMESPACES = {
    "to_additive": {"Prod": "Prod", "prod": "prod"},
    "to_dual": {"Limits": "Limits"},
}

_WORD = re.compile(
    r"_|'|(?:LE|LT|GE|GT|WF|Coe(?:TC|T|HTCT))(?=[A-Z_']|$)|[A-Z]+[^A-Z_']*|[^A-Z_']+"
)
_LONGEST_PHRASE = 6


def translate(facts: OutlineBuilder, attribute: str, name: str, given: str | None) -> str:
    """`given` is the attribute's argument, which replaces as many components as it has."""
    namespace, last = split_last(name)
    namespace = _translate_namespace(facts, attribute, namespace)
    if given is None:
        return qualify(namespace, guess(attribute, last))
    kept = split_name(namespace)
    return qualify(".".join(kept[: max(0, len(kept) + 1 - len(split_name(given)))]), given)


def _translate_namespace(facts: OutlineBuilder, attribute: str, namespace: str) -> str:
    original = translated = ""
    for part in split_name(namespace) if namespace else ():
        original = qualify(original, part)
        if known := facts.translations.get((attribute, original)):
            translated = known
        elif facts.index_of(original) is not None:
            translated = qualify(translated, part)
        else:
            translated = qualify(translated, guess_namespace(attribute, part))
    return translated


@lru_cache(maxsize=1024)
def guess_namespace(attribute: str, component: str) -> str:
    return _NAMESPACES[attribute].get(component) or guess(attribute, component)


def guess(attribute: str, component: str) -> str:
    replacements, phrases = WORDS[attribute], PHRASES[attribute]
    words: list[str] = []
    for word in _WORD.findall(component):
        if replacement := replacements.get(word.lower()):
            first, *rest = replacement.split("+")
            words += [_cased_like(word, first), *rest]
        else:
            words.append(word)
    starts = _phrase_starts(attribute)
    result = []
    position = 0
    while position < len(words):
        word, end = words[position], position + 1
        if word.lower() in starts:
            phrase = ""
            for last, following in enumerate(words[position : position + _LONGEST_PHRASE]):
                if following == "_" and word[0].isupper():
                    break
                phrase += following
                if short := phrases.get(_lower_start(phrase)):
                    word, end = _cased_like(phrase, short), position + last + 1
                    break
        result.append(word)
        position = end
    return "".join(result)


@lru_cache
def _phrase_starts(attribute: str) -> frozenset[str]:
    lowered = [phrase.lower() for phrase in PHRASES[attribute]]
    return frozenset(phrase[:end] for phrase in lowered for end in range(1, len(phrase) + 1))


def _lower_start(word: str) -> str:
    rest = word.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    return word[: len(word) - len(rest)].lower() + rest


def _cased_like(model: str, word: str) -> str:
    return word if "A" <= model[0] <= "Z" else _lower_start(word)
