"""What a person may type at the prompt."""

import re
from typing import Literal, NamedTuple

Verb = Literal["link", "view", "search", "more", "none", "skip", "undo", "quit", "help"]

KEYS = "1 (or 1 2) link | /text search | n not formalized | s skip | q quit | ? help"
HELP = """\
  1, or 1 3   link these candidates, and accept their statements as the paper's
  v 2         view a candidate whole; v alone views the paper's statement
  m           show more candidates
  /text       search the declarations; a full name may be a dependency's
  /           return from a search to the suggestions
  n           record that the object is not formalized
  Enter, s    skip it for now
  u           undo the last answer, and go back to that object
  q           quit; each decision is already saved"""

_WORDS: dict[str, Verb] = {
    **dict.fromkeys(["", "s", "skip"], "skip"),
    **dict.fromkeys(["m", "more"], "more"),
    **dict.fromkeys(["n", "none"], "none"),
    **dict.fromkeys(["u", "undo", "b", "back"], "undo"),
    **dict.fromkeys(["q", "quit", "exit"], "quit"),
}
_NUMBERS = re.compile(r"(v(?:iew)?)?((?:[\s,]*+[0-9]{1,4}+)*+)[\s,]*")


class Answer(NamedTuple):
    verb: Verb
    numbers: tuple[int, ...] = ()
    text: str = ""


def read_answer(line: str) -> Answer:
    """Only numbers link, so a slip of the hand decides nothing."""
    line = line.strip()
    if verb := _WORDS.get(line.lower()):
        return Answer(verb)
    if (found := _NUMBERS.fullmatch(line.lower())) and (found[1] or found[2]):
        numbers = tuple(dict.fromkeys(map(int, re.findall("[0-9]+", found[2]))))
        return Answer("view" if found[1] else "link", numbers)
    if line.startswith("/") or (len(line) > 2 and line != "help"):
        return Answer("search", text=line.removeprefix("/").strip())
    return Answer("help")
