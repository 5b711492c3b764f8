"""Gives the commands of a formula their arguments, and drops the braces that print nothing."""

import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from span_lsp.paper.normalize.layout import commands
from span_lsp.paper.normalize.synonyms import INFIXES, SWITCHES

VARIABLE = "$"  # before a letter in mathematics: the variable $a$ is not the word "a"
_ARGUMENTS = dict.fromkeys(commands("frac binom overset underset"), 2)
_ARGUMENTS |= dict.fromkeys([*"^_", *SWITCHES.values(), *commands("sqrt pmod mathring")], 1)
_ARGUMENTS |= dict.fromkeys(commands("mathbb mathfrak mathscr boldsymbol overline underline"), 1)
_ARGUMENTS |= dict.fromkeys(commands("hat widehat tilde widetilde bar vec dot ddot check"), 1)


class Atom(NamedTuple):
    """What a command takes as one argument."""

    tokens: list[str]
    inside: "list[Atom] | None" = None  # if it is a group in braces


def flattened(atoms: Iterable[Atom]) -> list[str]:
    return [token for atom in atoms for token in atom.tokens]


def braced(atoms: list[Atom]) -> Atom:
    return Atom(flattened(atoms), atoms)


def settled(atoms: list[Atom], *, is_math: bool) -> list[Atom]:
    """Normalize one group: attach arguments, order scripts, and drop needless braces."""
    if not is_math:
        return _without_braces(atoms)
    for index, atom in enumerate(atoms):
        if _command(atom) in INFIXES:
            sides = [braced(_formula(side)) for side in (atoms[:index], atoms[index + 1 :])]
            return [_applied(INFIXES[_command(atom)], sides)]
    return _formula(atoms)


def _command(atom: Atom) -> str:
    return atom.tokens[0] if len(atom.tokens) == 1 and atom.inside is None else ""


def _formula(atoms: list[Atom]) -> list[Atom]:
    """Normalize a formula. A font switch such as \\bf applies up to the next switch."""
    runs: list[tuple[str, list[Atom]]] = [("", [])]
    for atom in atoms:
        if _command(atom) in SWITCHES:
            runs.append((SWITCHES[_command(atom)], []))
        else:
            runs[-1][1].append(atom)
    out: list[Atom] = []
    for font, run in runs:
        inside = _scripts_in_order(_without_braces(_with_arguments(run)))
        out += [_applied(font, [braced(inside)])] if font else inside
    return out


def _with_arguments(atoms: list[Atom]) -> list[Atom]:
    """Attach arguments to commands, right to left: `x_\\mathbb{R}` is `x_{\\mathbb{R}}`."""
    rest: list[Atom] = []
    chain = 0  # of commands that are each other's arguments, which copying makes quadratic
    for atom in reversed(atoms):
        command = _command(atom)
        count = _ARGUMENTS.get(command, 0)
        chain = chain + 1 if count else 0
        if command == "\\sqrt" and rest and _command(rest[-1]) == "[":
            count = 0
        if 0 < count <= len(rest) and chain < 9:
            rest.append(_applied(command, [rest.pop() for _ in range(count)]))
        else:
            rest.append(atom)
    return rest[::-1]


def _applied(command: str, arguments: list[Atom]) -> Atom:
    first = arguments[0].tokens
    if command == "\\mathrm":
        return Atom([" ", *(token.removeprefix(VARIABLE) for token in first), " "])
    if command == "^" and set(first) == {"\\prime"}:
        return Atom(["'"] * len(first))
    return Atom([command, *(token for one in arguments for token in ("{", *one.tokens, "}"))])


def _is_script(atom: Atom) -> bool:
    return atom.inside is None and atom.tokens[:1] in (["^"], ["_"], ["'"])


def _without_braces(atoms: list[Atom]) -> list[Atom]:
    out: list[Atom] = []
    is_argument = False  # perhaps, of a command that span does not know
    for index, atom in enumerate(atoms):
        if atom.inside is None:
            out.append(atom)
            if atom.tokens != [" "]:
                is_argument = bool(re.fullmatch(r"\\(?!item$)[a-zA-Z]+|\]", _command(atom)))
            continue
        following = atoms[index + 1] if index + 1 < len(atoms) else Atom([])
        if _is_script(following) and (not atom.inside or _is_script(atom.inside[-1])):
            is_shown = True  # {x^a}^b, or {}^a
        elif atom.inside:
            is_shown = is_argument and len(atom.inside) > 1
        else:
            is_shown = is_argument and (
                following.inside is not None or out[-1].tokens[-1:] == ["}"]
            )
        out += [Atom(["{", *atom.tokens, "}"])] if is_shown else atom.inside
    return out


def _scripts_in_order(atoms: list[Atom]) -> list[Atom]:
    """`x^2_i` is `x_i^2`."""
    out: list[Atom] = []
    for is_script, run in groupby(atoms, _is_script):
        out += sorted(run, key=lambda atom: is_script and atom.tokens[0] != "_")
    return out
