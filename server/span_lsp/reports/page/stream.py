"""Takes LaTeX's tokens apart into arguments, environments and cells."""

from collections.abc import Collection, Iterator

from span_lsp.paper.normalize.layout import TokenStream
from span_lsp.paper.tex.expansion import joined
from span_lsp.reports.markup import escape, tag

DEPTH_LIMIT = 30  # what is nested more deeply is shown as source
_NESTING = {"{": 1, "\\begin": 1, "}": -1, "\\end": -1}


class Stream(TokenStream):
    def group(self) -> list[str]:
        """A command's argument: what is in braces, or else one token."""
        if self.skip("{"):
            return self.before("}")
        self.skip(" ", spaces=False)
        return [self.pop()] if self else []

    def option(self) -> list[str] | None:
        return self.before("]") if self.skip("[") else None

    def before(self, *closing: str) -> list[str]:
        """Up to a token that is in no inner group, which is taken too."""
        inside, depth = [], 0
        while self:
            token = self.pop()
            if depth <= 0 and token in closing:
                break
            depth += _NESTING.get(token, 0)
            inside.append(token)
        return inside

    def environment(self) -> list[str]:
        """The body of the environment that has just begun."""
        body = self.before("\\end")
        self.argument()
        return body

    def rest(self) -> list[str]:
        return self.before()

    def with_arguments(self, command: str) -> list[str]:
        """An unknown command, and the groups that follow it."""
        tokens = [command]
        while self.skip("{", spaces=False):
            tokens += ["{", *self.before("}"), "}"]
        return tokens


def pieces(tokens: list[str], separators: Collection[str]) -> Iterator[list[str]]:
    stream = Stream(tokens)
    while stream:
        yield stream.before(*separators)
        stream.skip_break_options("\\\\" if "\\\\" in separators else "")


def grid(tokens: list[str]) -> list[list[list[str]]]:
    """Rows of cells. A last line break begins no row."""
    rows = (row for row in pieces(tokens, ("\\\\", "\\cr")) if set(row) - {" ", "\\hline", "\\par"})
    return [list(pieces(row, ("&",))) for row in rows]


def as_source(tokens: list[str]) -> str:
    return tag("code", escape(joined(tokens).strip()), "source", title="LaTeX that is not typeset")


def environment_source(name: str, body: list[str]) -> str:
    return as_source([f"\\begin{{{name}}}", *body, f"\\end{{{name}}}"])
