"""`span import`."""

from argparse import ArgumentParser, Namespace

from span_lsp.alignment.tables.candidates import with_candidates
from span_lsp.cli.importing import print_import
from span_lsp.cli.project_flags import add_project_flags, in_project, open_project
from span_lsp.refusal import Refusal


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "files",
        nargs="*",
        metavar="FILE",
        help="Markdown, LaTeX or formalization.yaml (default: span looks for the tables)",
    )
    add("--dry-run", action="store_true", help="check the rows, and write nothing")
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    project = open_project(arguments)
    paths = list(dict.fromkeys(in_project(project.root, path) for path in arguments.files))
    found = project.import_links(paths, dry_run=arguments.dry_run)
    if not found.rows and not found.passed_over:
        where = ", ".join(paths) or "the Markdown files, formalization.yaml or the paper"
        raise Refusal(
            f"no table or list in {where} pairs a statement's label or number with a Lean name; "
            + ("" if paths else "name the file, or ")
            + "link the statements with `span suggest --interactive`"
        )
    found = found._replace(rows=with_candidates(project.analyse(), found.rows))
    print_import(project.root, found, arguments.dry_run)
    is_fruitless = not any(row.is_link for row in found.rows)
    return int(is_fruitless or any(row.is_wrong for row in found.rows))
