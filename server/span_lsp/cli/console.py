"""Results to standard output; progress and failures to standard error."""

import json
import os
import re
import sys
from typing import Any, TextIO

from span_lsp.reports.terminal import CONTROLS, Palette, printable
from span_lsp.workspace.disk import path_from


def palette(stream: TextIO) -> Palette:
    if os.environ.get("NO_COLOR"):
        return Palette(False)
    is_terminal = stream.isatty() and os.environ.get("TERM") != "dumb"
    return Palette(is_terminal or bool(os.environ.get("FORCE_COLOR")))


def json_text(value: Any) -> str:
    text = json.dumps(value, indent=2, ensure_ascii=False)
    return re.sub(CONTROLS, lambda control: f"\\u{ord(control[0]):04x}", text) + "\n"


def shown_path(path: str) -> str:
    """An absolute path, as it is typed from the current folder."""
    return printable(path_from(os.getcwd(), path))


def note(text: str) -> None:
    print(printable(f"note: {text}"), file=sys.stderr)


def warn(text: str) -> None:
    print(printable(f"warning: {text}"), file=sys.stderr)


def show_progress(title: str, done: int, total: int) -> None:
    """One line that updates itself on a terminal, and a single line in a log."""
    if sys.stderr.isatty():
        sys.stderr.write(
            "\r\x1b[K" + (f"{title}: {done:,} of {total:,} files" if done < total else "")
        )
        sys.stderr.flush()
    elif done == 0:
        print(f"{title}: {total:,} files", file=sys.stderr, flush=True)
