"""A table for a terminal."""

from collections.abc import Collection, Sequence

from span_lsp.reports.terminal import printable, width


def columns(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    """`right` holds the columns that are aligned to the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(width, column)) for column in zip(*cells, strict=True)]

    def padded(index: int, cell: str) -> str:
        room = " " * (widths[index] - width(cell))
        return room + cell if index in right else cell + room

    return ["  ".join(padded(*each) for each in enumerate(row)).rstrip() for row in cells]
