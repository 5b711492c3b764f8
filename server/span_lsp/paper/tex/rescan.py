"""What an edit has changed in a file."""

from span_lsp.paper.tex.scanner import TexFile, hide_comments, scan
from span_lsp.source import common_ends


def rescan(old: TexFile, text: str) -> TexFile:
    """The same as `scan(text)`, from the lines that changed."""
    head, tail = common_ends(old.text, text)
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
    head, tail = map(min, common_ends(old.text, new.text), common_ends(old.code, new.code))
    return head, len(old.code) - tail
