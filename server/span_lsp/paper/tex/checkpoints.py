"""Saves the interpreter's state at the start of each segment, to resume there after an edit."""

from collections.abc import Callable
from functools import partial

from span_lsp.paper.tex.blocks import NO_HEADING
from span_lsp.paper.tex.cursor import Cursor
from span_lsp.paper.tex.interpreter import Interpreter
from span_lsp.paper.tex.scanner import TexFile
from span_lsp.paper.tex.segments import Checkpoint, Segment, State, copied

_MACRO_LIMIT = 3000  # with more, the copies would take too much memory
# Every other attribute of the reader, its macros and its counters is state.
_NOT_STATE = {"load", "builtin", "skipped", "cursors", "macros", "counters", "formats", "_macros"}
_NOT_STATE |= {"_is_structural", "_enrol", "block", "heading", "transcript", "segment", "segments"}
_NOT_STATE |= {"last_state", "files", "body_files", "spelling"}
# These last across segments, and the reading of an edit allows for them by other means.
_NOT_STATE |= {"budget", "least_budget", "definitions", "branch_count"}


def start_segment(tex: Interpreter, cursor: Cursor) -> None:
    """Start a segment at the current command, unless an environment, \\if or macro is open."""
    if tex.block.parent or tex.conditionals or tex.expiring or not tex.in_body:
        return
    for outer in tex.cursors:
        if outer.caller:
            return
    if not cursor.has_segments:
        cursor.has_segments = True
        cursor.on_leave = partial(_end_file, tex, cursor, cursor.on_leave)
    _start(tex, cursor, len(tex.cursors))


def _end_file(tex: Interpreter, cursor: Cursor, afterwards: Callable[[], None] | None) -> None:
    if not (tex.block.parent or tex.conditionals or tex.expiring):
        cursor.start = cursor.offset = len(cursor.code)
        _start(tex, cursor, len(tex.cursors) + 1)
    if afterwards:
        afterwards()


def _start(tex: Interpreter, cursor: Cursor, depth: int) -> None:
    tex.transcript.copy(cursor, cursor.start)
    tex.segment = segment = Segment()
    tex.segments.append(segment)
    tex.transcript = segment.transcript
    tex.heading = NO_HEADING
    if tex.last_state is None or cursor.seen > cursor.start or tex.restatable:
        return
    if len(tex.macros.current) <= _MACRO_LIMIT:
        tex.last_state = state = _state(tex, tex.last_state)
        place = cursor.path, cursor.start, cursor.offset, depth, cursor.file.vocabulary
        segment.checkpoint = Checkpoint(*place, cursor.undecided, cursor.is_subdocument, state)


def _holders(tex: Interpreter) -> list[object]:
    return [tex, tex.macros, tex.counters]


def _state(tex: Interpreter, earlier: State) -> State:
    return [
        copied({name: v for name, v in vars(holder).items() if name not in _NOT_STATE}, before)
        for holder, before in zip(_holders(tex), earlier or [{}, {}, {}], strict=True)
    ]


def resume(tex: Interpreter, checkpoint: Checkpoint, piece: TexFile) -> None:
    """Set a new interpreter to a checkpoint's state, to read the piece of a file from there."""
    for holder, attributes in zip(_holders(tex), checkpoint.state, strict=True):
        vars(holder).update(copied(attributes, {}))
    tex.last_state = checkpoint.state
    piece.vocabulary = checkpoint.vocabulary
    cursor = Cursor(checkpoint.path, piece, tex.handlers)
    cursor.undecided, cursor.is_subdocument = checkpoint.undecided, checkpoint.is_subdocument
    # The files around it count towards the limit on depth.
    tex.cursors += [Cursor("", TexFile("", ""), ()) for _ in range(checkpoint.depth - 1)]
    tex.cursors.append(cursor)
    if not checkpoint.opened:
        start_segment(tex, cursor)  # no command starts the first segment of a file
