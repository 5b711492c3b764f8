"""`span build`."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace

from span_lsp.analysis import Analysis
from span_lsp.cli.commands.check import add_lea_flags, exit_status, note_lea_flags
from span_lsp.cli.console import json_text, note, palette, shown_path
from span_lsp.cli.lea_layout import analyse_for_lea, lea_path
from span_lsp.cli.project_flags import add_project_flags, locate
from span_lsp.ledger import lea
from span_lsp.project import Project
from span_lsp.reports.check_text import TextReport
from span_lsp.reports.lea_ledger import built_lea, is_untouched, sealed
from span_lsp.reports.lea_summary import lea_summary
from span_lsp.reports.spines import lean_spine, paper_spine
from span_lsp.source import Edit, Location
from span_lsp.workspace.disk import digest, join
from span_lsp.workspace.outputs import write_output
from span_lsp.workspace.writing import exclusively, save_edits

_SPINES = {"paper_spine.json": paper_spine, "lean_spine.json": lean_spine}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--no-spines", action="store_true", help="write only the .lea")
    add_lea_flags(parser)
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    note_lea_flags(arguments)
    root, options = locate(arguments)
    with exclusively(root):
        analysis = analyse_for_lea(root, options)
        ledger = analysis.sources.ledger
        path = ledger.path if ledger.is_lea and not options.ledger else ""
        path = path or lea_path(analysis, options.out)
        written = [path] if _write_lea(analysis, path) else []
        for name, spine in () if arguments.no_spines else _SPINES.items():
            written.append(join(options.out, name))
            write_output(analysis.sources, written[-1], json_text(spine(analysis)))
    for name in written:
        print(f"Wrote {shown_path(os.path.join(root, name))}")
    print(json.dumps(lea_summary(analysis)), end="\n\n")
    if path == ledger.path and analysis.diagnostics:  # whose lines have moved
        analysis = Project(root, analysis.sources.options).analyse()
    sys.stdout.write(TextReport(analysis, palette(sys.stdout), os.getcwd()).render(False))
    return exit_status(analysis, strict=False)


def _write_lea(analysis: Analysis, path: str) -> bool:
    files, ledger = analysis.sources.files, analysis.sources.ledger
    notes = files.text(lea.NOTES_NAME)
    fields = built_lea(analysis, None if notes is None else lea.read_notes(notes))
    before = files.text(path)
    if path != ledger.path:
        is_copy = ledger.is_lea or lea.DERIVED_KEY in fields
        fields = sealed(fields) if is_copy else fields
        if before and not _make_room(analysis, path, before):
            return False
    if (after := lea.lea_text(fields)) != before:
        save_edits(files, [Edit(Location(path, 0, len(before or "")), after)])
    return True


def _make_room(analysis: Analysis, path: str, text: str) -> bool:
    """Whether a .lea that is not the ledger may be replaced."""
    ledger = analysis.sources.ledger
    if not lea.is_derived(text):
        if ledger.is_lea and is_untouched(text):
            return True
        note(f"{path} is curated, so it stays as it is; delete it to build it from {ledger.path}")
        return False
    if not is_untouched(text):
        kept = f"{path}.{digest(text.encode(errors='backslashreplace'))[:8]}.bak"
        write_output(analysis.sources, kept, text)
        note(f"{path} is output only, and its edits had no effect; they are kept in {kept}")
    return True
