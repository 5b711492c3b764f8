"""A command's document, to a file or to standard output."""

import os
import sys
from collections.abc import Mapping


def chosen_format(wanted: str | None, path: str | None, by_suffix: Mapping[str, str]) -> str:
    """The one asked for, else that of the file's suffix, else the first."""
    suffix = os.path.splitext(path or "")[1].lower()
    return wanted or by_suffix.get(suffix) or next(iter(by_suffix.values()))


def deliver(text: str, path: str | None) -> None:
    if path is None or path == "-":
        sys.stdout.write(text)
        return
    from span_lsp.workspace.disk import Disk
    from span_lsp.workspace.writing import write_file

    write_file(Disk(os.getcwd()), path, text.encode(errors="backslashreplace"))
    print(f"wrote {path}", file=sys.stderr)
