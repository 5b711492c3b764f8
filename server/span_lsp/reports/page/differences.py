"""Two versions of a statement, with the words that differ marked."""

from difflib import SequenceMatcher

from span_lsp.reports.markup import escape, tag

_LONGEST_COMPARISON = 2000  # words


def difference(before: str, after: str, earlier: str) -> str:
    """`earlier` names the first version."""
    words = before.split(), after.split()
    old, new = (side[:_LONGEST_COMPARISON] for side in words)
    blocks = SequenceMatcher(None, old, new, autojunk=False).get_matching_blocks()
    rows = []
    for side, (name, mark) in enumerate([(earlier, "del"), ("Now", "ins")]):
        same = {block[side] + n for block in blocks for n in range(block.size)}
        marked = (
            escape(word) if number in same else tag(mark, escape(word))
            for number, word in enumerate(words[side])
        )
        rows.append(tag("div", tag("span", name) + tag("code", " ".join(marked)), "version"))
    return "".join(rows)
