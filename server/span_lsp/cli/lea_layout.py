"""The project that `build` and `init-ledger` write a .lea for."""

from span_lsp.analysis import Analysis
from span_lsp.cli.console import show_progress
from span_lsp.project import Project
from span_lsp.workspace.discovery import LEA_LEAN, LEA_PAPER, lea_name
from span_lsp.workspace.disk import join
from span_lsp.workspace.options import Options


def analyse_for_lea(root: str, options: Options) -> Analysis:
    """With no ledger, keep to latex/main.tex and lean/, unless that would hide a link."""
    analysis = _analyse(root, options)
    roots = [paper.root for paper in analysis.objects.papers]
    has_layout = analysis.sources.files.disk.listing(LEA_LEAN) is not None
    if analysis.sources.has_ledger or not has_layout:
        return analysis
    linked = [span for span in analysis.spans if span.links]
    papers = {item.paper.root for span in linked for item in span.items}
    paths = [c.module.path for span in linked for c in span.constants if not c.module.external]
    if not options.papers and LEA_PAPER in roots and papers <= {LEA_PAPER}:
        options = options._replace(papers=(LEA_PAPER,))
    if not options.lean and all(path.startswith(f"{LEA_LEAN}/") for path in paths):
        options = options._replace(lean=(LEA_LEAN,))
    return _analyse(root, options)


def lea_path(analysis: Analysis, out: str) -> str:
    """Where span-lea keeps the ledger of these sources."""
    roots = [paper.root for paper in analysis.objects.papers]
    return join(out, lea_name(roots, analysis.sources.named_lean))


def _analyse(root: str, options: Options) -> Analysis:
    return Project(root, options, show_progress).analyse().require_ledger().require_paper()
