"""What is being typed at a cursor. It looks at the text alone, which may not parse yet."""

import re
from typing import Literal, NamedTuple

_REACH = 4000  # how far from the cursor a tag or an entry may start
_TAG = re.compile(r"\\(lean|leanref|uses|proves)\s*(?:\[[^][]*\])?\{((?:[^{}\\\n]|\n(?!\s*\n))*)\Z")
_COMMENT = re.compile(r"(?<!\\)%.*")
_HINT = re.compile(r"--\s*span:.*\bid=(\S*)\Z")
_KEY = re.compile(r"(?:^[ -]*|[{,]\s*)(paper|lean|note|external|kind|allow)\s*:(?=\s)")
_VALUE = re.compile(r"""(?:\A|[\[,]|\n *-(?= ))\s*(["']?)([^\s,\[\]{}"]*)\Z""")
_REST = re.compile(r"""[^\s,\[\]{}"%\\]*""")


class Slot(NamedTuple):
    takes: Literal["label", "name"]
    start: int
    end: int  # of the word, which may go on after the cursor
    typed: str
    syntax: Literal["tag", "hint", "ledger"]
    label: str | None = None  # of the ledger entry that it is in


def slot_at(path: str, text: str, offset: int) -> Slot | None:
    if path.endswith(".yaml"):
        return _in_ledger(text, offset)
    head = text[max(offset - _REACH, 0) : offset]
    line = head.rpartition("\n")[2]
    if path.endswith(".lean") and (hint := _HINT.search(line)):
        return _slot("label", text, offset, hint[1], "hint")
    tag = None if _COMMENT.search(line) else _TAG.match(head, max(head.rfind("\\"), 0))
    if tag is None:
        return None
    typed = _COMMENT.sub("", tag[2]).rpartition(",")[2].lstrip()
    is_name = tag[1].startswith("lean")
    if "\n" in typed or (is_name and " " in typed):
        return None
    return _slot("name" if is_name else "label", text, offset, typed, "tag")


def _slot(
    takes: Literal["label", "name"],
    text: str,
    offset: int,
    typed: str,
    syntax: Literal["tag", "hint", "ledger"],
) -> Slot:
    rest = _REST.match(text, offset)
    return Slot(takes, offset - len(typed), rest.end() if rest else offset, typed, syntax)


def _in_ledger(text: str, offset: int) -> Slot | None:
    *above, line = text[max(offset - _REACH, 0) : offset].split("\n")
    if re.search(r"(^|\s)#", line):
        return None
    lines = [*(re.sub(r"(^|\s)#.*", "", each) for each in above), line]
    keyed = (n for n in reversed(range(len(lines))) if _KEY.search(_ended(lines, n)))
    if (number := next(keyed, None)) is None:
        return None
    key = [*_KEY.finditer(_ended(lines, number))][-1]
    value = "\n".join(lines[number:])[key.end() :]
    # At the top level, `paper` and `lean` name files.
    if key[1] not in ("paper", "lean") or key.start(1) == 0:
        return None
    is_listed = value.count("[") > value.count("]")
    is_below = len(line) - len(line.lstrip()) >= key.start(1) and line.lstrip().startswith("- ")
    if not (is_listed or ("\n" not in value and "[" not in value) or is_below):
        return None
    if (word := _VALUE.search(value)) is None:
        return None
    slot = _slot("label" if key[1] == "paper" else "name", text, offset, word[2], "ledger")
    if word[1] == "'" and text[offset : slot.end].endswith("'"):
        slot = slot._replace(end=slot.end - 1)
    return slot._replace(label=_entry_label(text, offset))


def _ended(lines: list[str], number: int) -> str:
    """A key may end its line, but not stand right before the cursor."""
    return lines[number] + "\n" * (number < len(lines) - 1)


def _entry_label(text: str, offset: int) -> str | None:
    start = max(offset - _REACH, 0)
    entry = re.compile(r"^ *- +\{? *\w+ *:\s", re.MULTILINE)
    starts = [found.start() for found in entry.finditer(text, start, offset + _REACH)]
    first = max((each for each in starts if each <= offset), default=start)
    last = min((each for each in starts if each > offset), default=offset + _REACH)
    label = re.search(r"""\bpaper\s*:\s+[-\[\s"']*([^\s,\]}"']+)""", text[first:last])
    return label[1] if label else None
