"""`span report`."""

from argparse import ArgumentParser, Namespace

from span_lsp.analysis import Analysis
from span_lsp.cli.output import chosen_format, deliver
from span_lsp.cli.project_flags import add_project_flags, analyse

_FORMATS = {".md": "markdown", ".html": "html", ".htm": "html", ".tex": "latex"}
_FORMATS |= {".yaml": "yaml", ".yml": "yaml"}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=list(dict.fromkeys(_FORMATS.values())),
        help="default: by the output's suffix, else markdown; yaml is for formalization.yaml",
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="default: standard output")
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    form = chosen_format(arguments.format, arguments.output, _FORMATS)
    analysis = analyse(arguments)
    deliver(_report(analysis, form), arguments.output, analysis)
    return 0


def _report(analysis: Analysis, form: str) -> str:
    if form == "html":
        from span_lsp.reports.page import render_page

        return render_page(analysis)
    from span_lsp.reports.tables.formalization import alignment_block
    from span_lsp.reports.tables.latex import latex_table
    from span_lsp.reports.tables.markdown import markdown_table

    writers = {"markdown": markdown_table, "latex": latex_table, "yaml": alignment_block}
    return writers[form](analysis)
