"""The literal settings of a lakefile.lean, in the shape of a lakefile.toml."""

from collections.abc import Iterator, Sequence
from typing import Any

from span_lsp.lean.outline.token_tree import TokenTree, index_of, read_items, split_at_commas

_TABLES = ("lean_lib", "lean_exe", "require")
_MODULE_LISTS = ("root", "roots", "globs")
_GLOB_SUFFIXES = {"submodules": ".+", "andSubmodules": ".*"}


def read_settings(text: str) -> dict[str, Any]:
    settings: dict[str, Any] = {key: [] for key in _TABLES}
    for keyword, items in _commands(text.encode(errors="replace")):
        if keyword == "package":
            settings.update(_table(items))
        elif keyword == "require":
            settings[keyword].append(_requirement(items))
        elif keyword in _TABLES:
            settings[keyword].append(_table(items))
    return settings


def _commands(source: bytes) -> list[tuple[str, list[TokenTree]]]:
    """Each starts at the margin, or after an attribute list that does."""
    commands: list[tuple[str, list[TokenTree]]] = [("", [])]
    for item in read_items(source, (0, len(source))):
        keyword, items = commands[-1]
        at_margin = source[max(item.start - 1, 0) : item.start] in (b"", b"\n")
        if keyword == "meta" and items and items[-1].text in ("then", "else"):
            items.append(item)  # what is conditional is a tool, such as doc-gen4
        elif (at_margin and item.text != "{") or (keyword == "@" and items):
            commands.append((item.text, []))
        else:
            items.append(item)
    return commands


def _table(items: Sequence[TokenTree]) -> dict[str, Any]:
    table: dict[str, Any] = {"name": _name(items)}
    fields = next((item.items for item in items[:2] if item.text == "{"), items)
    starts = [at for at in range(1, len(fields)) if fields[at].text == ":="]
    for start, following in zip(starts, [*starts[1:], len(fields) + 1], strict=False):
        key, value = fields[start - 1].text, fields[start + 1 : following - 1]
        table.setdefault(key, list(_modules(value)) if key in _MODULE_LISTS else _path(value))
    if table.get("globs") == []:  # a program makes them, so any module may be among them
        table["globs"] = [f"{root}.*" for root in table.get("roots") or [table["name"]]]
    return table


def _requirement(items: Sequence[TokenTree]) -> dict[str, Any]:
    has_scope = len(items) > 2 and items[1].text == "/"
    source = items[index_of(items, "from") + 1 :]  # `git "url" @ "revision" / "folder"`, or a path
    is_git = bool(source) and source[0].text == "git"
    return {
        "name": _name(items[2 * has_scope :]),
        "path": _path(source),
        "subDir": _path(source[index_of(source, "/") + 1 :]) if is_git else None,
    }


def _name(items: Sequence[TokenTree]) -> str:
    return next((item.value if item.is_string else item.text for item in items), "")


def _path(items: Sequence[TokenTree]) -> str | None:
    """The path that the items start with, if it is literal: `"a" / "b"`."""
    parts = []
    for index, item in enumerate(items):
        if not (item.text == "/" if index % 2 else item.is_string):
            break
        parts.append(item.value if item.is_string else "/")
    return "".join(parts) or None


def _modules(items: Sequence[TokenTree]) -> Iterator[str]:
    """Each of ``#[`A, `B.+, .submodules `C]``, as a lakefile.toml spells it."""
    listed = [each for item in items for each in (item.items if item.text == "[" else [item])]
    for part in split_at_commas(listed):
        texts = ["", *(item.text for item in part), "", ""]
        for tick in (at for at, text in enumerate(texts) if text == "`"):
            suffix = "".join(texts[tick + 2 : tick + 4])
            form = _GLOB_SUFFIXES.get(texts[tick - 1].rpartition(".")[2], "")
            yield texts[tick + 1] + (suffix if suffix in _GLOB_SUFFIXES.values() else form)
