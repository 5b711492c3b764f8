"""What an edit has changed in a file."""

from span_lsp.paper.scanner import TexFile, hide_comments, scan

_BLOCKS = (16384, 512, 16, 1)


def rescan(old: TexFile, text: str) -> TexFile:
    """The same as `scan(text)`, from the lines that changed."""
    head, tail = _common(old.text, text)
    start = text.rfind("\n", 0, head) + 1
    end = text.find("\n", len(text) - tail)
    end = len(text) if end < 0 else end
    lines = TexFile(text[start:end], "")
    if old.has_listings or lines.has_listings:
        return scan(text)
    rest = old.code[end + len(old.text) - len(text) :]
    file = TexFile(text, "".join([old.code[:start], hide_comments(lines.text), rest]))
    file.has_listings = False
    return file


def changed_range(old: TexFile, new: TexFile) -> tuple[int, int]:
    """The range of the old file outside which both the text and the code are the same."""
    head, tail = map(min, _common(old.text, new.text), _common(old.code, new.code))
    return head, len(old.code) - tail


def _common(old: str, new: str) -> tuple[int, int]:
    """How many characters are the same at the start, and of the others, at the end."""
    size = min(len(old), len(new))
    head = tail = 0
    for block in _BLOCKS:
        while head + block <= size and new.startswith(old[head : head + block], head):
            head += block
    for block in _BLOCKS:
        while head + tail + block <= size:
            if not new.endswith(old[-tail - block : len(old) - tail], 0, len(new) - tail):
                break
            tail += block
    return head, tail
