"""The one error that reaches users."""


class Refusal(Exception):
    """span cannot do what was asked. The line and column count from 1."""

    def __init__(
        self, cause: str, path: str | None = None, line: int | None = None, column: int = 1
    ) -> None:
        super().__init__(cause, path, line, column)
        self.cause = cause
        self.path = path
        self.line = line
        self.column = column

    def __str__(self) -> str:
        if self.path is None:
            return self.cause
        place = self.path if self.line is None else f"{self.path}:{self.line}:{self.column}"
        return f"{place}: {self.cause}"

    @property
    def position(self) -> tuple[int, int]:
        """Counted from 0. With no line, the top of the file."""
        return (self.line or 1) - 1, self.column - 1

    @classmethod
    def at(cls, cause: str, path: str, text: str, offset: int) -> "Refusal":
        line_start = text.rfind("\n", 0, offset) + 1
        return cls(cause, path, text.count("\n", 0, offset) + 1, offset - line_start + 1)
