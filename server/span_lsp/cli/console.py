"""Results to standard output; progress and failures to standard error."""

import json
import os
import re
import sys
from typing import Any, TextIO

from span_lsp.reports.terminal import CONTROLS, Palette, printable
from span_lsp.workspace.disk import path_from


def is_terminal(stream: TextIO) -> bool:
    """On Windows `isatty` is true of NUL too, and a console obeys escape sequences only if told."""
    if sys.platform == "win32" and stream.isatty():
        import ctypes
        import msvcrt

        kernel, obey_escapes = ctypes.windll.kernel32, 0x4
        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno())), ctypes.c_ulong()
        if not kernel.GetConsoleMode(handle, ctypes.byref(mode)):
            return False
        if stream.writable():
            kernel.SetConsoleMode(handle, mode.value | obey_escapes)
    return stream.isatty()


def palette(stream: TextIO) -> Palette:
    if os.environ.get("NO_COLOR"):
        return Palette(False)
    has_colours = is_terminal(stream) and os.environ.get("TERM") != "dumb"
    return Palette(has_colours or bool(os.environ.get("FORCE_COLOR")))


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
    if is_terminal(sys.stderr):
        sys.stderr.write(
            "\r\x1b[K" + (f"{title}: {done:,} of {total:,} files" if done < total else "")
        )
        sys.stderr.flush()
    elif done == 0:
        print(f"{title}: {total:,} files", file=sys.stderr, flush=True)
