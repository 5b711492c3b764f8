"""Turn names, prose and formulas into terms that both sides share."""

import re
from functools import lru_cache
from itertools import chain, pairwise
from unicodedata import category, name, normalize

from span_lsp.alignment.suggest.vocabulary import ABBREVIATIONS, FILLERS, SYMBOLS

Terms = frozenset[str]

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|:=|=>|[A-Za-zÀ-ÖØ-öø-ž]+|[0-9]+|[^\s(){}\[\],.:;$_`]")
_SEPARATOR = re.compile(r"[^\w']|_")
_PART = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+")
_ENDING = re.compile(
    r"(?<=...)(?:ations?|ivity|ility|ities|ity|ness|ions?|ings?|ies|ied|ive|ed|ly|al|es|e|y|(?<!s)s)$"
)
_TEXTS_KEPT = 1 << 13  # most texts of an edited file are as they were
_PREFIX = 4  # letters: `cond` abbreviates "conditional"


def words(text: str) -> list[str]:
    """In order, and in one spelling: `measureLE` gives the same as "measures $\\leq$"."""
    return list(chain.from_iterable(map(_token_words, _TOKEN.findall(text))))


def name_parts(spelling: str) -> list[str]:
    """As they are written: `condEntropy_le` has `cond`, `Entropy` and `le`."""
    return _PART.findall(spelling)


@lru_cache(maxsize=_TEXTS_KEPT)
def terms(text: str) -> Terms:
    """Its words, and their beginnings, by which an abbreviation meets what it stands for."""
    return frozenset(chain.from_iterable(map(_with_prefix, set(words(text)))))


@lru_cache(maxsize=_TEXTS_KEPT)
def phrases(text: str) -> Terms:
    """The pairs of neighbouring words."""
    return frozenset(map(" ".join, pairwise(words(text))))


@lru_cache(maxsize=_TEXTS_KEPT)
def path_terms(path: str) -> Terms:
    """Of a file's name and its folder's."""
    return terms(" ".join(path.rpartition(".")[0].split("/")[-2:]))


def letters(text: str) -> str:
    """Without case and separators, so that `cover-by-cubes` is `coverByCubes`."""
    return _SEPARATOR.sub("", normalize("NFKC", text).lower())


def trigrams(spelling: str) -> Terms:
    return frozenset(spelling[start : start + 3] for start in range(max(1, len(spelling) - 2)))


@lru_cache(maxsize=1 << 16)
def _with_prefix(word: str) -> tuple[str, ...]:
    is_long = len(word) >= _PREFIX and word.isalpha()
    return (word, f"{word[:_PREFIX]}~") if is_long else (word,)


@lru_cache(maxsize=1 << 16)
def _token_words(token: str) -> tuple[str, ...]:
    if token in SYMBOLS:
        return (_stem(SYMBOLS[token]),)
    if token.isdigit():
        digits = normalize("NFKC", token)
        return (_stem(SYMBOLS.get(digits, digits)),)
    if len(token) == 1 and not token.isascii():
        return _character_words(token)
    plain = normalize("NFKD", token.removeprefix("\\var")).encode("ascii", "ignore").decode()
    parts = [part.lower() for part in _PART.findall(plain)]
    return tuple(_stem(part) for part in parts if part not in FILLERS)


def _character_words(character: str) -> tuple[str, ...]:
    """`α` is `\\alpha`, and `𝓕` is `\\mathcal F`."""
    plain = normalize("NFKD", character)[0]
    if plain.isascii():
        return _token_words(plain) if plain.isalpha() else ()
    if (described := name(plain, "")).startswith("GREEK"):
        return (_stem(described.split()[-1].lower().replace("lamda", "lambda")),)
    return (character.lower(),) if category(character).startswith("L") else ()


def _stem(word: str) -> str:
    return _ENDING.sub("", ABBREVIATIONS.get(word, word))
