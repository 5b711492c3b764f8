"""The counters and theorem-like environments that document classes come with."""

from itertools import pairwise

from span_lsp.paper.handlers.newtheorem import declare
from span_lsp.paper.model import Macro
from span_lsp.paper.tex.counters import UNKNOWN
from span_lsp.paper.tex.interpreter import Interpreter

HEADINGS = ("chapter", "section", "subsection", "subsubsection", "paragraph", "subparagraph")
_BOOKS = {"book", "report", "scrbook", "scrreprt", "memoir", "amsbook", "extbook", "extreport"}
_BOOKS |= {"svmono", "svmult"}
_SPRINGER = {"llncs", "svjour", "svjour2", "svjour3", "svmono", "svmult"}
_REVTEX = {"revtex4", "revtex4-1", "revtex4-2"}
# These number the sections and the equations of an appendix in ways of their own.
OWN_APPENDIX = {*_REVTEX, "elsarticle", "IEEEtran"}
_COMMON = "lemma corollary proposition definition"
# Classes whose environments all count with `theorem`: what that is numbered within, and the others.
_SHARING = {
    "acmart": ("section", f"{_COMMON} conjecture example"),
    "lipics": ("", f"{_COMMON} example remark"),
    "lipics-v2019": ("", f"{_COMMON} example remark claim note exercise"),
    "lipics-v2021": ("", f"{_COMMON} example remark claim note exercise conjecture observation"),
    **dict.fromkeys(["siamart", "siamltex", "siamart171218"], ("section", _COMMON)),
    **dict.fromkeys(["siamart190516", "siamart220329", "siamart250211"], ("section", _COMMON)),
}
# A copy of one of these beside the paper is not read: its workings are beyond the reader.
KNOWN_CLASSES = {*_BOOKS, *_SPRINGER, *OWN_APPENDIX, *_SHARING, "article", "amsart"}


def start_counters(tex: Interpreter) -> None:
    """Those of the article class, which most others follow."""
    counters = tex.counters
    for name in ("part", "chapter", "section", "equation", "figure", "table", "secnumdepth"):
        counters.declare(name)
    for parent, name in pairwise(HEADINGS[1:]):
        counters.declare(name, parent)
    counters.restyle("part", "\\Roman{part}")
    counters.assign("secnumdepth", 3)


def use_chapters(tex: Interpreter) -> None:
    tex.has_chapters = True
    for name in ("section", "equation", "figure", "table"):
        if tex.macros.current.get(f"the{name}") == Macro(0, None, f"\\arabic{{{name}}}"):
            tex.counters.number_within(name, "chapter")


def use_class(tex: Interpreter, name: str) -> None:
    counters = tex.counters
    if name in _BOOKS:
        use_chapters(tex)
        counters.assign("secnumdepth", {"memoir": 1, "amsbook": 3}.get(name, 2))
    if name.startswith("ams"):
        counters.restyle("part", "\\arabic{part}")
    if name == "amsbook":
        for counter in ("section", "equation", "figure", "table"):
            counters.restyle(counter, f"\\arabic{{{counter}}}")
        counters.detach("equation", "chapter")
    if name in _REVTEX or name == "IEEEtran":
        counters.restyle("section", "\\Roman{section}" if name in _REVTEX else UNKNOWN)
        for counter in ("subsection", "table"):
            counters.restyle(counter, UNKNOWN)
    if name in _SPRINGER:
        _use_springer(tex, name)
    if name in _SHARING:
        within, others = _SHARING[name]
        declare(tex, "theorem", "Theorem", "", within or _lipics_within(tex))
        for environment in others.split():
            declare(tex, environment, environment.capitalize(), "theorem")
        if name.startswith("siam"):
            counters.number_within("equation", "section")


def _lipics_within(tex: Interpreter) -> str:
    return "section" if "numberwithinsect" in tex.options else ""


def _use_springer(tex: Interpreter, name: str) -> None:
    options = tex.options
    within = "section" if "envcountsect" in options else ""
    if "envcountchap" in options:
        within = "chapter"
    if name == "llncs":
        tex.counters.assign("secnumdepth", 2)
    if "nospthms" in options:
        return
    declare(tex, "theorem", "Theorem", "", within)
    declare(tex, "claim", "Claim", None)
    others = f"{_COMMON} case conjecture example exercise note problem property question remark"
    for environment in [*others.split(), "solution"]:
        shared = "theorem" if "envcountsame" in options else ""
        declare(tex, environment, environment.capitalize(), shared, within)
        if "envcountreset" in options:
            tex.counters.reset_with(shared or environment, "section")
    if "envcountreset" in options:
        tex.counters.reset_with("theorem", "section")
