"""The counters and theorem-like environments that document classes come with."""

from itertools import pairwise

from span_lsp.paper.counters import UNKNOWN
from span_lsp.paper.declarations import declare
from span_lsp.paper.model import Macro
from span_lsp.paper.reader import Reader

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


def start_counters(reader: Reader) -> None:
    """Those of the article class, which most others follow."""
    counters = reader.counters
    for name in ("part", "chapter", "section", "equation", "figure", "table", "secnumdepth"):
        counters.declare(name)
    for parent, name in pairwise(HEADINGS[1:]):
        counters.declare(name, parent)
    counters.restyle("part", "\\Roman{part}")
    counters.assign("secnumdepth", 3)


def use_chapters(reader: Reader) -> None:
    reader.has_chapters = True
    for name in ("section", "equation", "figure", "table"):
        if reader.macros.current.get(f"the{name}") == Macro(0, None, f"\\arabic{{{name}}}"):
            reader.counters.number_within(name, "chapter")


def use_class(reader: Reader, name: str) -> None:
    counters = reader.counters
    if name in _BOOKS:
        use_chapters(reader)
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
        _use_springer(reader, name)
    if name in _SHARING:
        within, others = _SHARING[name]
        declare(reader, "theorem", "Theorem", "", within or _lipics_within(reader))
        for environment in others.split():
            declare(reader, environment, environment.capitalize(), "theorem")
        if name.startswith("siam"):
            counters.number_within("equation", "section")


def _lipics_within(reader: Reader) -> str:
    return "section" if "numberwithinsect" in reader.options else ""


def _use_springer(reader: Reader, name: str) -> None:
    options = reader.options
    within = "section" if "envcountsect" in options else ""
    if "envcountchap" in options:
        within = "chapter"
    if name == "llncs":
        reader.counters.assign("secnumdepth", 2)
    if "nospthms" in options:
        return
    declare(reader, "theorem", "Theorem", "", within)
    declare(reader, "claim", "Claim", None)
    others = f"{_COMMON} case conjecture example exercise note problem property question remark"
    for environment in [*others.split(), "solution"]:
        shared = "theorem" if "envcountsame" in options else ""
        declare(reader, environment, environment.capitalize(), shared, within)
        if "envcountreset" in options:
            reader.counters.reset_with(shared or environment, "section")
    if "envcountreset" in options:
        reader.counters.reset_with("theorem", "section")
