"""Drops the words that only introduce a reference or a citation."""

from span_lsp.kinds import PREFIXES
from span_lsp.paper.theorem_kinds import PROOF, kind_of_name

CITATION = "\\cite"
# What \cref or an author may print before a number, besides the name of a kind of theorem.
_NAMES = """
    section subsection subsubsection paragraph chapter part appendix appendices equation formula
    formulae inequality inequalities identity identities display figure table algorithm listing
    item point case step clause line condition property properties hypotheses corollaries fact
    observation problem question exercise construction setting setup footnote diagram
    gleichung abschnitt kapitel abbildung équation chapitre ecuación sección equazione sezione
"""
_SHORT_NAMES = "eq eqn sec sect ch chap app fig tab alg defn rmk"
_SHORT = {*_SHORT_NAMES.split(), *PREFIXES} - {"not"}
_LONG = {*_NAMES.split(), "§"}
# All that an aside such as "(see also \cite{a}, e.g.)" may hold besides its citations.
_FILLER_WORDS = "see also cf compare e g for example instance and"
_FILLERS = {*_FILLER_WORDS.split(), *",;.:", CITATION}
_CLOSINGS = {"(": ")", "[": "]", "{": "}"}


def is_reference(word: str) -> bool:
    return word.startswith("\\ref{")


def without_names(words: list[str]) -> list[str]:
    """`Lemmas \\ref{a} and (\\ref{b})` becomes `\\ref{a} \\ref{b}`, as `\\cref{a,b}` does."""
    out: list[str] = []
    for word in words:
        if word == ")" and out[-2:-1] == ["("] and is_reference(out[-1]):
            word = out.pop()
            out.pop()
        if is_reference(word):
            _drop_name(out)
            _drop_conjunction(out)
        out.append(word)
    return out


def _drop_name(words: list[str]) -> None:
    if words[-1:] == ["."] and len(words) > 1 and words[-2].lower().removesuffix("s") in _SHORT:
        if words[-2].lower() not in _LONG and not kind_of_name(words[-2]):  # else a sentence ends
            del words[-2:]
    elif words:
        word = words[-1].lower()
        is_listed = any(name in _LONG or name in _SHORT for name in (word, word.removesuffix("s")))
        if word.isalpha() and {kind_of_name(word), kind_of_name(word[:-1])} - {None, PROOF}:
            is_listed = True
        if is_listed:
            words.pop()


def _drop_conjunction(words: list[str]) -> None:
    """Between two references, a list needs no word and a range is a dash."""
    for between in ([",", "and"], ["and"], [","], ["to"], ["through"], ["-", "-"]):
        count = len(between)
        if words[-count:] == between and len(words) > count and is_reference(words[-count - 1]):
            words[-count:] = [] if between[0] in (",", "and") else ["-"]
            return


def without_citations(words: list[str]) -> list[str]:
    """Drops each citation, with the brackets, the footnote or the "see" that only hold it."""
    out: list[str] = []
    index = 0
    while index < len(words):
        if words[index] != CITATION:
            out.append(words[index])
            index += 1
            continue
        start, end, last = len(out), index, index
        while start > 0 and out[start - 1].lower() in _FILLERS:
            start -= 1
        while end < len(words) and words[end].lower() in _FILLERS:
            last = end if words[end] == CITATION else last
            end += 1
        before = [word.lower() for word in out[start:]]
        index = last + 1
        if start > 0 and [_CLOSINGS.get(out[start - 1])] == words[end : end + 1]:
            is_footnote = out[start - 2 : start] == ["\\footnote", "{"]
            del out[start - 1 - is_footnote :]
            index = end + 1
        elif cues := [at for at, word in enumerate(before) if word in ("see", "cf", "compare")]:
            mark = before[cues[0] - 1] if cues[0] else ""
            del out[start + cues[0] - (mark in (",", ";")) :]
            index += mark == "." and words[index : index + 1] == ["."]  # a sentence of its own
        elif out[-1:] == ["\\footnote"]:  # braces around a single token have been dropped
            out.pop()
    return out
