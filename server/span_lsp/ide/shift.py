"""Where a place in one version of a text stands in another."""


class Shift:
    """Takes all that lies between the first and the last difference for one edit."""

    def __init__(self, before: str, after: str) -> None:
        self.is_empty = before == after
        most = min(len(before), len(after))
        self.start = most if self.is_empty else _shared(before, after, most, from_end=False)
        tail = _shared(before, after, most - self.start, from_end=True)
        self.old_end = len(before) - tail
        self.new_end = len(after) - tail

    def forward(self, start: int, end: int) -> tuple[int, int]:
        """A range of the old text in the new. Text typed at either edge stays outside it."""
        growth = self.new_end - self.old_end
        first = start + growth if start >= self.old_end else min(start, self.start)
        last = end if end <= self.start else max(end + growth, self.new_end)
        return first, max(first, last)

    def back(self, offset: int) -> int:
        """An offset of the new text in the old; for new text, where it was put."""
        if offset >= self.new_end:
            return offset - self.new_end + self.old_end
        return min(offset, self.start)

    def meets(self, start: int, end: int) -> bool:
        """Whether the edit is in or next to a range of the old text."""
        return not self.is_empty and self.start <= end and start <= self.old_end


def _shared(one: str, other: str, most: int, from_end: bool) -> int:
    """By bisection, since comparing slices is far quicker than comparing characters."""

    def piece(text: str, start: int, end: int) -> str:
        return text[len(text) - end : len(text) - start] if from_end else text[start:end]

    low, high = 0, most
    while low < high:
        middle = (low + high + 1) // 2
        if piece(one, low, middle) == piece(other, low, middle):
            low = middle
        else:
            high = middle - 1
    return low
