"""Commands that read other files: the class, packages, and the parts of the document."""

import re
from posixpath import basename, dirname, join, splitext

from span_lsp.paper.handlers.classes import KNOWN_CLASSES, use_class
from span_lsp.paper.handlers.labels import mention
from span_lsp.paper.model import InputProblem
from span_lsp.paper.tex.checkpoints import start_segment
from span_lsp.paper.tex.cursor import Cursor, Range, key_values
from span_lsp.paper.tex.interpreter import DEPTH_LIMIT, Handler, Interpreter

# Files that come with TeX, or that a build writes, are not expected among the sources.
_TEX_FILES = {"amssym", "epsf", "xy", "xypic", "glyphtounicode", "pdfcolor", "supp-pdf", "pictex"}
_TEX_FILES |= {"prepictex", "postpictex", "pstricks", "tikz", "miniltx", "cyracc", "insbox"}
_TEX_FILES |= {"knuth", "tufte", "zapf", "ushyphex", "random", "binhex", "ulem"}
_TEX_SUFFIXES = {".sty", ".def", ".cfg", ".clo", ".fd", ".ldf", ".aux", ".bbl", ".ind", ".toc"}
_TEX_SUFFIXES |= {".gls", ".nls", ".out", ".pdf_tex", ".pdf_t", ".pstex_t", ".eps_tex"}
# Packages that the reader knows. A copy of one beside the paper is not read.
_KNOWN_PACKAGES = {"blueprint", "amsthm", "amsmath", "ntheorem", "thmtools", "thm-restate"}
_KNOWN_PACKAGES |= {"cleveref", "hyperref", "natbib", "comment", "aliascnt", "mathtools"}


def _path(tex: Interpreter, code: str) -> str | None:
    """The path that an argument spells, if it can be worked out."""
    code = code.replace("\\jobname", splitext(basename(tex.root))[0])
    code = code.replace("\\currfiledir", "").replace("\\_", "_")
    code = re.sub(r"\\(?:subfix|detokenize)\b", "", code) if "\\" in code else code
    path = tex.macros.plain_text(code)
    if path is None or "#" in path:
        return None
    path = path.replace("{", "").replace("}", "").replace('"', "").strip()
    return path if path and path[0] not in "/|~" else None


def _include(tex: Interpreter, cursor: Cursor, argument: Range | None, folder: str | None) -> None:
    """Push an included file. `folder`, as \\import gives it, also serves that file's inputs."""
    name = _path(tex, cursor.text(argument))
    if argument is None or name is None:
        return
    name = join(folder or "", name)
    found = tex.find([name] if name.endswith(".tex") else [f"{name}.tex", name])
    if found is None:
        if not _may_be_absent(tex, cursor, name):
            _report(tex, cursor, argument, f"There is no file {name}")
        return
    path, file = found
    if any(outer.path == path for outer in tex.cursors):
        if not tex.branches:
            _report(tex, cursor, argument, f"{path} includes itself")
    elif len(tex.cursors) >= DEPTH_LIMIT:
        _report(tex, cursor, argument, f"Files are included more than {DEPTH_LIMIT} deep")
    elif tex.in_body and path in tex.skipped:
        tex.counters.values = dict.fromkeys(tex.counters.values)
    elif path not in tex.files or tex.afford(cursor, len(file.text)):
        if cursor.command in ("\\subfile", "\\subfileinclude", "\\includestandalone"):
            folder = dirname(name)
        tex.transcript.cut(cursor)
        is_under_heading = tex.transcript.follows(tex.heading.end)
        if tex.block.passage is None:
            tex.transcript.end_paragraph(cursor, cursor.offset)
        below = path.removesuffix(".tex").removesuffix(cursor.text(argument).removesuffix(".tex"))
        tex.enter(path, file, cursor.folder if folder is None else dirname(below))
        if tex.block.passage is None:
            tex.cursors[-1].then(lambda: _end_paragraph(tex, cursor))
        if not is_under_heading:  # the file may start with the heading's label
            start_segment(tex, tex.cursors[-1])


def _end_paragraph(tex: Interpreter, cursor: Cursor) -> None:
    tex.transcript.end_paragraph(cursor, cursor.offset)


def _may_be_absent(tex: Interpreter, cursor: Cursor, name: str) -> bool:
    stem, suffix = splitext(name)
    is_generated = ".lake" in name.split("/") or suffix in _TEX_SUFFIXES
    is_optional = bool(tex.branches) or cursor.command == "\\InputIfFileExists"
    return is_generated or is_optional or stem in _TEX_FILES or stem.endswith(".code")


def _report(tex: Interpreter, cursor: Cursor, argument: Range, cause: str) -> None:
    if tex.in_body:
        written = mention(cursor, cursor.text(argument), *argument)
        tex.segment.problems.append(InputProblem(written, cause))


def _input(tex: Interpreter, cursor: Cursor) -> None:
    cursor.optional()
    argument = cursor.group()
    if argument is None and cursor.command == "\\input":
        bare = re.compile(r"[ \t]*+([^\s\0{}\\]++|\\[a-zA-Z]++[^\s\0{}\\]*+)")
        if name := bare.match(cursor.code, cursor.offset):
            argument, cursor.offset = name.span(1), name.end()
    _include(tex, cursor, argument, None)


def _import(tex: Interpreter, cursor: Cursor) -> None:
    if cursor.command[1:] in tex.macros.current:
        return
    cursor.flag()
    written = cursor.text(cursor.group())
    folder = _path(tex, written) if written else ""
    argument = cursor.group()
    if folder is not None:
        _include(tex, cursor, argument, folder)


def _end_input(tex: Interpreter, cursor: Cursor) -> None:
    """\\endinput. It is ignored in an undecided branch, such as a guard against rereading."""
    source = next(outer for outer in reversed(tex.cursors) if outer.caller is None)
    if len(tex.branches) <= source.undecided:
        leave_file(tex, cursor)


def leave_file(tex: Interpreter, cursor: Cursor, *, all_files: bool = False) -> None:
    """Read no more of the file that the cursor is in."""
    tex.has_ended |= all_files
    for outer in reversed(tex.cursors):
        if outer is not cursor:
            outer.start = outer.offset
        outer.offset = len(outer.code)
        if outer is cursor:
            tex.transcript.cut(outer)
        outer.copied = outer.offset
        if outer.caller is None and not all_files:
            return


def _enter_packages(tex: Interpreter, cursor: Cursor, names: list[str]) -> None:
    """Read local packages, each once and in order, as if each were input here."""
    tex.transcript.cut(cursor)
    found = [tex.find([name]) for name in names]
    for path, file in reversed([package for package in found if package]):
        if path not in tex.files and tex.afford(cursor, 0):
            tex.enter(path, file, cursor.folder)


def _use_package(tex: Interpreter, cursor: Cursor) -> None:
    options = key_values(cursor.text(cursor.optional()))
    names = [_path(tex, name.strip()) or "" for name in cursor.word().split(",")]
    names = [name for name in names if name and name not in tex.packages]
    tex.options |= options
    tex.packages.update(names)
    _enter_packages(tex, cursor, [f"{n}.sty" for n in names if n not in _KNOWN_PACKAGES])


def _document_class(tex: Interpreter, cursor: Cursor) -> None:
    options = key_values(cursor.text(cursor.optional()))
    name = _path(tex, cursor.word()) or ""
    if tex.has_begun or (name in ("subfiles", "standalone") and cursor.path != tex.root):
        # A part that can also be set alone: its preamble is not the paper's.
        if cursor.caller is None and cursor.until("\\begin{document}", len(cursor.code)):
            cursor.is_subdocument = True
            tex.transcript.cut(cursor)
        elif cursor.caller is None:
            leave_file(tex, cursor)
        return
    tex.in_body = False
    tex.options |= options
    tex.packages.add(name)
    use_class(tex, basename(name))
    if basename(name) not in KNOWN_CLASSES:
        _enter_packages(tex, cursor, [f"{name}.cls"])


def _declare_option(tex: Interpreter, cursor: Cursor) -> None:
    option = "" if cursor.flag() else cursor.word()
    code = cursor.group()
    if code and option in tex.options:
        tex.expand(cursor, "#1", [code])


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
