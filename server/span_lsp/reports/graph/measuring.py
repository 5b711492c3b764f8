"""How much room text takes in a drawing, with no font to ask."""

from unicodedata import combining, decomposition, east_asian_width


def breadth(text: str) -> float:
    """About how many ems some text takes. Fonts differ, so this errs on the wide side."""
    return sum(map(_breadth, text))


def _breadth(character: str) -> float:
    if character.isascii():
        is_wide = character.isupper() or character in "mw=+<>%@&"
        return 0.36 if character in " .,:;'|!iljtfr()[]/" else 0.8 if is_wide else 0.6
    if combining(character):
        return 0
    if decomposition(character).startswith(("<sub>", "<super>")):
        return 0.42
    return 1 if east_asian_width(character) in "WF" else 0.68


def wrapped(text: str, ems: float, limit: int) -> list[str]:
    """At most so many lines, with an ellipsis if that is not all."""
    lines: list[str] = []
    while text and len(lines) < limit:
        end, used = 0, 0.0
        while end < len(text) and (used := used + _breadth(text[end])) <= ems:
            end += 1
        if end < len(text) and (space := text.rfind(" ", 0, end + 1)) > end // 2:
            end = space
        lines.append(text[: max(end, 1)])
        text = text[max(end, 1) :].lstrip()
    return [*lines[:-1], lines[-1] + " …"] if text else lines
