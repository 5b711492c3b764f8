"""Starts segments, and keeps the reader's state there so that reading can be taken up again."""

from collections.abc import Callable
from functools import partial

from span_lsp.paper.blocks import NO_HEADING
from span_lsp.paper.cursor import Cursor
from span_lsp.paper.reader import Reader
from span_lsp.paper.scanner import TexFile
from span_lsp.paper.segments import Checkpoint, Segment, State, copied

_MACRO_LIMIT = 3000  # with more, the copies would take too much memory
# Every other attribute of the reader, its macros and its counters is state.
_NOT_STATE = {"load", "builtin", "skipped", "cursors", "macros", "counters", "formats", "_macros"}
_NOT_STATE |= {"_is_structural", "_enrol", "block", "heading", "transcript", "segment", "segments"}
_NOT_STATE |= {"last_state", "files", "body_files"}
# These last across segments, and the reading of an edit allows for them by other means.
_NOT_STATE |= {"budget", "least_budget", "definitions", "branch_count"}


def start_segment(reader: Reader, cursor: Cursor) -> None:
    """Start one at the command just read, or at the top of a file, if nothing is open there."""
    if reader.block.parent or reader.conditionals or reader.expiring or not reader.in_body:
        return
    for outer in reader.cursors:
        if outer.caller:
            return
    if not cursor.has_segments:
        cursor.has_segments = True
        cursor.on_leave = partial(_end_file, reader, cursor, cursor.on_leave)
    _start(reader, cursor, len(reader.cursors))


def _end_file(reader: Reader, cursor: Cursor, afterwards: Callable[[], None] | None) -> None:
    if not (reader.block.parent or reader.conditionals or reader.expiring):
        cursor.start = cursor.offset = len(cursor.code)
        _start(reader, cursor, len(reader.cursors) + 1)
    if afterwards:
        afterwards()


def _start(reader: Reader, cursor: Cursor, depth: int) -> None:
    reader.transcript.copy(cursor, cursor.start)
    reader.segment = segment = Segment()
    reader.segments.append(segment)
    reader.transcript = segment.transcript
    reader.heading = NO_HEADING
    if reader.last_state is None or cursor.seen > cursor.start or reader.restatable:
        return
    if len(reader.macros.current) <= _MACRO_LIMIT:
        reader.last_state = state = _state(reader, reader.last_state)
        place = cursor.path, cursor.start, cursor.offset, depth, cursor.file.vocabulary
        segment.checkpoint = Checkpoint(*place, cursor.undecided, cursor.is_subdocument, state)


def _holders(reader: Reader) -> list[object]:
    return [reader, reader.macros, reader.counters]


def _state(reader: Reader, earlier: State) -> State:
    return [
        copied({name: v for name, v in vars(holder).items() if name not in _NOT_STATE}, before)
        for holder, before in zip(_holders(reader), earlier or [{}, {}, {}], strict=True)
    ]


def resume(reader: Reader, checkpoint: Checkpoint, piece: TexFile) -> None:
    """Make a new reader read a piece of a file that starts at a checkpoint."""
    for holder, attributes in zip(_holders(reader), checkpoint.state, strict=True):
        vars(holder).update(copied(attributes, {}))
    reader.last_state = checkpoint.state
    piece.vocabulary = checkpoint.vocabulary
    cursor = Cursor(checkpoint.path, piece, reader.handlers)
    cursor.undecided, cursor.is_subdocument = checkpoint.undecided, checkpoint.is_subdocument
    # The files around it count towards the limit on depth.
    reader.cursors += [Cursor("", TexFile("", ""), ()) for _ in range(checkpoint.depth - 1)]
    reader.cursors.append(cursor)
    if not checkpoint.opened:
        start_segment(reader, cursor)  # no command starts the first segment of a file
