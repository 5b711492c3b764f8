"""Commands that read other files: the class, packages, and the parts of the document."""

import re
from posixpath import basename, dirname, join, splitext

from span_lsp.paper.checkpoints import start_segment
from span_lsp.paper.classes import KNOWN_CLASSES, use_class
from span_lsp.paper.cursor import Cursor, Range, key_values
from span_lsp.paper.mentions import mention
from span_lsp.paper.model import InputProblem
from span_lsp.paper.reader import DEPTH_LIMIT, Handler, Reader

# Files that come with TeX, or that a build writes, are not expected among the sources.
_TEX_FILES = {"amssym", "epsf", "xy", "xypic", "glyphtounicode", "pdfcolor", "supp-pdf", "pictex"}
_TEX_FILES |= {"prepictex", "postpictex", "pstricks", "tikz", "miniltx", "cyracc", "insbox"}
_TEX_FILES |= {"knuth", "tufte", "zapf", "ushyphex", "random", "binhex", "ulem"}
_TEX_SUFFIXES = {".sty", ".def", ".cfg", ".clo", ".fd", ".ldf", ".aux", ".bbl", ".ind", ".toc"}
_TEX_SUFFIXES |= {".gls", ".nls", ".out", ".pdf_tex", ".pdf_t", ".pstex_t", ".eps_tex"}
# Packages that the reader knows. A copy of one beside the paper is not read.
_KNOWN_PACKAGES = {"blueprint", "amsthm", "amsmath", "ntheorem", "thmtools", "thm-restate"}
_KNOWN_PACKAGES |= {"cleveref", "hyperref", "natbib", "comment", "aliascnt", "mathtools"}


def _path(reader: Reader, code: str) -> str | None:
    """The path that an argument spells, if it can be worked out."""
    code = code.replace("\\jobname", splitext(basename(reader.root))[0])
    code = code.replace("\\currfiledir", "").replace("\\_", "_")
    code = re.sub(r"\\(?:subfix|detokenize)\b", "", code) if "\\" in code else code
    path = reader.macros.plain_text(code)
    if path is None or "#" in path:
        return None
    path = path.replace("{", "").replace("}", "").replace('"', "").strip()
    return path if path and path[0] not in "/|~" else None


def _include(reader: Reader, cursor: Cursor, argument: Range | None, folder: str | None) -> None:
    """Read a file next. With a folder, that is where the file and its own inputs are."""
    name = _path(reader, cursor.text(argument))
    if argument is None or name is None:
        return
    name = join(folder or "", name)
    found = reader.find([name] if name.endswith(".tex") else [f"{name}.tex", name])
    if found is None:
        if not _may_be_absent(reader, cursor, name):
            _report(reader, cursor, argument, f"There is no file {name}")
        return
    path, file = found
    if any(outer.path == path for outer in reader.cursors):
        if not reader.branches:
            _report(reader, cursor, argument, f"{path} includes itself")
    elif len(reader.cursors) >= DEPTH_LIMIT:
        _report(reader, cursor, argument, f"Files are included more than {DEPTH_LIMIT} deep")
    elif reader.in_body and path in reader.skipped:
        reader.counters.values = dict.fromkeys(reader.counters.values)
    elif path not in reader.files or reader.afford(cursor, len(file.text)):
        if cursor.command in ("\\subfile", "\\subfileinclude", "\\includestandalone"):
            folder = dirname(name)
        reader.transcript.cut(cursor)
        is_under_heading = reader.transcript.follows(reader.heading.end)
        if reader.block.passage is None:
            reader.transcript.end_paragraph(cursor, cursor.offset)
        below = path.removesuffix(".tex").removesuffix(cursor.text(argument).removesuffix(".tex"))
        reader.enter(path, file, cursor.folder if folder is None else dirname(below))
        if reader.block.passage is None:
            reader.cursors[-1].then(lambda: _end_paragraph(reader, cursor))
        if not is_under_heading:  # the file may start with the heading's label
            start_segment(reader, reader.cursors[-1])


def _end_paragraph(reader: Reader, cursor: Cursor) -> None:
    reader.transcript.end_paragraph(cursor, cursor.offset)


def _may_be_absent(reader: Reader, cursor: Cursor, name: str) -> bool:
    stem, suffix = splitext(name)
    is_generated = ".lake" in name.split("/") or suffix in _TEX_SUFFIXES
    is_optional = bool(reader.branches) or cursor.command == "\\InputIfFileExists"
    return is_generated or is_optional or stem in _TEX_FILES or stem.endswith(".code")


def _report(reader: Reader, cursor: Cursor, argument: Range, cause: str) -> None:
    if reader.in_body:
        written = mention(cursor, cursor.text(argument), *argument)
        reader.segment.problems.append(InputProblem(written, cause))


def _input(reader: Reader, cursor: Cursor) -> None:
    cursor.optional()
    argument = cursor.group()
    if argument is None and cursor.command == "\\input":
        bare = re.compile(r"[ \t]*+([^\s\0{}\\]++|\\[a-zA-Z]++[^\s\0{}\\]*+)")
        if name := bare.match(cursor.code, cursor.offset):
            argument, cursor.offset = name.span(1), name.end()
    _include(reader, cursor, argument, None)


def _import(reader: Reader, cursor: Cursor) -> None:
    if cursor.command[1:] in reader.macros.current:
        return
    cursor.flag()
    written = cursor.text(cursor.group())
    folder = _path(reader, written) if written else ""
    argument = cursor.group()
    if folder is not None:
        _include(reader, cursor, argument, folder)


def _end_input(reader: Reader, cursor: Cursor) -> None:
    """One that depends on a condition, such as a guard against reading twice, is passed over."""
    source = next(outer for outer in reversed(reader.cursors) if outer.caller is None)
    if len(reader.branches) <= source.undecided:
        leave_file(reader, cursor)


def leave_file(reader: Reader, cursor: Cursor, *, all_files: bool = False) -> None:
    """Read no more of the file that the cursor is in."""
    reader.has_ended |= all_files
    for outer in reversed(reader.cursors):
        if outer is not cursor:
            outer.start = outer.offset
        outer.offset = len(outer.code)
        if outer is cursor:
            reader.transcript.cut(outer)
        outer.copied = outer.offset
        if outer.caller is None and not all_files:
            return


def _enter_packages(reader: Reader, cursor: Cursor, names: list[str]) -> None:
    """Read local packages, each once and in order, as if each were input here."""
    reader.transcript.cut(cursor)
    found = [reader.find([name]) for name in names]
    for path, file in reversed([package for package in found if package]):
        if path not in reader.files and reader.afford(cursor, 0):
            reader.enter(path, file, cursor.folder)


def _use_package(reader: Reader, cursor: Cursor) -> None:
    options = key_values(cursor.text(cursor.optional()))
    names = [_path(reader, name.strip()) or "" for name in cursor.word().split(",")]
    names = [name for name in names if name and name not in reader.packages]
    reader.options |= options
    reader.packages.update(names)
    _enter_packages(reader, cursor, [f"{n}.sty" for n in names if n not in _KNOWN_PACKAGES])


def _document_class(reader: Reader, cursor: Cursor) -> None:
    options = key_values(cursor.text(cursor.optional()))
    name = _path(reader, cursor.word()) or ""
    if reader.has_begun or (name in ("subfiles", "standalone") and cursor.path != reader.root):
        # A part that can also be set alone: its preamble is not the paper's.
        if cursor.caller is None and cursor.until("\\begin{document}", len(cursor.code)):
            cursor.is_subdocument = True
            reader.transcript.cut(cursor)
        elif cursor.caller is None:
            leave_file(reader, cursor)
        return
    reader.in_body = False
    reader.options |= options
    reader.packages.add(name)
    use_class(reader, basename(name))
    if basename(name) not in KNOWN_CLASSES:
        _enter_packages(reader, cursor, [f"{name}.cls"])


def _declare_option(reader: Reader, cursor: Cursor) -> None:
    option = "" if cursor.flag() else cursor.word()
    code = cursor.group()
    if code and option in reader.options:
        reader.expand(cursor, "#1", [code])


COMMANDS: dict[str, Handler] = {
    **dict.fromkeys(["input", "include", "InputIfFileExists", "includestandalone"], _input),
    **dict.fromkeys(["subfile", "subfileinclude"], _input),
    **dict.fromkeys(["import", "subimport", "inputfrom", "subinputfrom"], _import),
    **dict.fromkeys(["includefrom", "subincludefrom"], _import),
    "endinput": _end_input,
    **dict.fromkeys(["usepackage", "RequirePackage", "RequirePackageWithOptions"], _use_package),
    **dict.fromkeys(["documentclass", "documentstyle"], _document_class),
    **dict.fromkeys(["LoadClass", "LoadClassWithOptions"], _document_class),
    "DeclareOption": _declare_option,
}
