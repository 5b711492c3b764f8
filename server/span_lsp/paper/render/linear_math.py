"""Writes two-dimensional notation on one line, with the brackets that keep its meaning."""

import re
from unicodedata import combining, normalize

from span_lsp.paper.symbols import ACCENTS, ALPHABETS, RELATIONS, SCRIPTS, styled

_SCRIPT_CHARACTERS = "".join(
    character for table in SCRIPTS.values() for character in table.values()
)
_OPENING, _CLOSING = "([{⟨⌊⌈", ")]}⟩⌋⌉"
_LOOSE = {*RELATIONS, *"+-−±∓,;:\n"}  # bind less tightly than a fraction's bar
MATRIX_FENCES = {
    "pmatrix": "()",
    "bmatrix": "[]",
    "Bmatrix": "{}",
    "vmatrix": "||",
    "Vmatrix": "‖‖",
}


class Quotient(str):
    """Needs parentheses next to anything that binds as tightly."""


class Root(Quotient):
    """Needs them only before something that could be taken to be under its bar."""


class Word(str):
    """Must not run into a letter or a digit: an operator's name, or a command left as it is."""


class Script(str):
    """Belongs to what stands before it."""


def join(atoms: list[str]) -> str:
    """The atoms of a formula as text."""
    solid = [index for index, atom in enumerate(atoms) if atom.strip(" ")]
    pieces = list(atoms)
    for before, index, after in zip([-1, *solid], solid, [*solid[1:], -1], strict=False):
        atom = atoms[index]
        left = atoms[before][-1] if before >= 0 else ","
        if isinstance(atom, Quotient):
            left = atoms[before].rstrip(" ")[-1] if before >= 0 else ","
            right = atoms[after].lstrip(" ")[0] if after >= 0 else ","
            is_free = left in _LOOSE or left in _OPENING or isinstance(atom, Root)
            if not (is_free and (right in _LOOSE or right in _CLOSING or right == ".")):
                pieces[index] = f"({atom})"
        elif isinstance(atom, Script):
            pieces[before + 1 : index] = [""] * (index - before - 1)
            is_bare = atom[0] in "^_" and atom[-1] != "}"
            follows_word = before >= 0 and isinstance(atoms[before], Word)
            if (is_bare or follows_word) and _is_operand(atoms, after):
                pieces[index] += " "
        elif isinstance(atom, Word):
            lead = " " if left.isalnum() and atom[0] != "\\" else ""
            pieces[index] = lead + atom + (" " if _is_operand(atoms, after) else "")
    return "".join(pieces)


def _is_operand(atoms: list[str], index: int) -> bool:
    return index >= 0 and atoms[index][0].isalnum() and not isinstance(atoms[index], Script)


def grouped(text: str) -> str:
    """A formula in parentheses, unless it is one symbol, one number or in brackets already."""
    text = text.strip()
    base = re.sub(r"[_^](?:\{(?:[^{}]|\{[^{}]*+\})*+\}|[^{])", "", text)
    base = "".join(c for c in base if not combining(c) and c not in _SCRIPT_CHARACTERS)
    if len(base) == 1 or base.isdigit() or _is_enclosed(base):
        return text
    return f"({text})"


def _is_enclosed(text: str) -> bool:
    if text[:1] in "|‖":
        return len(text) > 2 and text.find(text[0], 1) == len(text) - 1
    depth = 0
    for index, character in enumerate(text):
        depth += (character in _OPENING) - (character in _CLOSING)
        if depth <= 0:
            return index == len(text) - 1
    return False


def fraction(numerator: str, denominator: str) -> str:
    top = numerator.strip() if numerator.strip().isalnum() else grouped(numerator)
    return Quotient(f"{top}/{grouped(denominator)}")


def root(degree: str, radicand: str) -> str:
    sign = script("^", degree) + "√" if degree else "√"
    return f"({sign}{grouped(radicand)})" if degree else Root(sign + grouped(radicand))


def script(side: str, text: str) -> str:
    """A superscript (^) or a subscript (_): in small letters if all exist, else in braces."""
    text = re.sub(r"(?<!\w) | (?!\w)", "", " ".join(text.split()))
    table = SCRIPTS[side]
    if all(character in table for character in text):
        return Script("".join(table[character] for character in text))
    return Script(f"{side}{text}" if len(text) == 1 else f"{side}{{{text}}}")


def accented(name: str, text: str) -> str:
    """One character takes the accent. Over more, the command stays, to show how far it reaches."""
    base = text.strip()
    if sum(not combining(character) for character in base) != 1:
        return f"\\{name}{{{text}}}" if base or name not in "~^" else name
    marked = normalize("NFC", base.replace("ı", "i") + ACCENTS[name])
    return text.replace(base, marked)


def in_alphabet(name: str, text: str) -> str:
    letters = [styled(c, ALPHABETS[name]) if c.isalnum() else c for c in text]
    if None in letters or "\\" in text:
        return f"\\{name}{{{text}}}"
    return "".join(letter or "" for letter in letters)


def grid(environment: str, rows: list[list[str]]) -> str:
    """A matrix, or the cases of a definition, with semicolons between its rows."""
    is_cases = "cases" in environment
    fences = "{}" if is_cases else MATRIX_FENCES.get(environment, "[]")
    lines = [
        ", ".join(cell.rstrip(",;") for cell in row if cell) if is_cases else ", ".join(row)
        for row in rows
    ]
    return fences[0] + "; ".join(lines) + fences[1]
