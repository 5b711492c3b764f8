"""Lay out one MathML formula with ziamath, and make an image of it."""

import re
import threading
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element, fromstring, tostring

from ziamath.nodes.mrow import Mrow
from ziamath.operators import get_params
from ziamath.zmath import Math

from span_lsp.ide.typeset import CannotDraw, Style
from span_lsp.ide.typeset.svg import Drawing
from span_lsp.reports.markup import escape

_LAYOUT_SIZE = 24  # ziamath's own size, for which its smallest script size is set
_SCALE = 1.12  # the math font looks smaller than an editor's font of the same size
_ENCLOSURES = {
    "boxed": "box",
    "overlined": "top",
    "underlined": "bottom",
    "struck": "updiagonalstrike",
}
_ALIGNMENTS = {"left": "left", "centre": "center", "right": "right"}
_SCRIPTS = {"munder": "msub", "mover": "msup", "munderover": "msubsup"}
_BINARY = set("×∩∪⊕⊗∘·⋅∧∨⊔⊓±∓÷")
_ITALICS = str.maketrans("ϵϑϰϕϱϖ", "𝜖𝜗𝜘𝜙𝜚𝜛")  # ziamath would leave these upright
_LENGTHS = ("lspace", "rspace", "width", "height", "depth", "minsize", "maxsize")
_EMS = re.compile(r"(-?[\d.]+)em")
_UNDRAWN = set("-\u2061\u2062\u2063\u200b")  # a hyphen becomes a rule, and the others are invisible

_font_lock = threading.Lock()  # ziamath reads its font through one file position


class _Row(Mrow, tag="mrow"):
    """Replaces ziamath's row, which lays out its children twice to size its brackets.

    That doubles the time with each level of nesting. Few rows have a bracket that grows.
    """

    def _get_height_nostretch(self, line: list[Element], **kwargs: Any) -> tuple[float, float]:
        if any(_grows(_base(child)) for child in line):
            return super()._get_height_nostretch(line, **kwargs)
        return 0, 0


def image(math: Element, style: Style) -> str:
    """An `<img>` that sits on the baseline of the text around it."""
    bare = Element(math.tag, math.attrib)  # without the text that follows it
    bare.extend(math)
    return _image(tostring(bare, encoding="unicode"), style)


@lru_cache(maxsize=2048)
def _image(mathml: str, style: Style) -> str:
    math = fromstring(mathml)
    alt = "".join(math.itertext())
    _adapt(math, math.attrib.setdefault("displaystyle", "false") == "true")
    wanted = "".join(math.itertext())
    try:
        with _font_lock:
            drawing = Drawing(Math(math, _LAYOUT_SIZE).node, _LAYOUT_SIZE)
    except Exception as error:  # ziamath has no error class of its own
        raise CannotDraw from error
    # A formula that lacks a symbol would say something else.
    lost = Counter(wanted) - Counter(drawing.characters)
    if any(not character.isspace() and character not in _UNDRAWN for character in lost):
        raise CannotDraw
    source = drawing.data_uri(style.font_size * _SCALE, style.color)
    return f'<img align="absmiddle" alt="{escape(alt)}" src="{source}">'


def _adapt(element: Element, is_display: bool) -> None:
    """Say in MathML's attributes what the page leaves to its style sheet and to the browser."""
    role = element.attrib.pop("class", "")
    if element.tag == "mtext":
        parts = list(_text_parts(element))
        element.clear()
        element.tag = "mrow"
        element.extend(parts)
        return
    if element.tag == "mrow" and role in _ENCLOSURES:
        element.tag = "menclose"
        element.set("notation", _ENCLOSURES[role])
    elif element.tag == "mtd":
        element.set("columnalign", _ALIGNMENTS.get(role, "center"))
    elif element.tag == "mtable":
        element.set("columnspacing", {"aligned": "0em 1em", "tight": "0.2em"}.get(role, "0.7em"))
        element.set("rowspacing", "0.05em" if role == "tight" else "0.3em")
    elif element.tag == "mn":
        element.attrib.setdefault("mathvariant", "normal")
    elif element.tag == "mi" and element.text in _BINARY:
        element.tag = "mo"
    elif element.tag == "mi" and element.text and "mathvariant" not in element.attrib:
        element.text = element.text.translate(_ITALICS)
    elif element.tag in _SCRIPTS and not is_display and _has_movable_limits(element[0]):
        element.tag = _SCRIPTS[element.tag]
    is_display = element.get("displaystyle", str(is_display).lower()) == "true"
    for name in _LENGTHS:
        if ems := _EMS.fullmatch(element.get(name, "")):
            element.set(name, f"{float(ems[1]) * 0.75}em")  # ziamath's em is a third too long
    for child in element:
        _adapt(child, is_display)
    if not len(element) and element.tag in ("mrow", "mtd"):
        element.append(Element("mspace"))  # ziamath gives an empty row a huge negative height


def _text_parts(element: Element) -> Iterator[Element]:
    """The page puts HTML, and further formulas, into the text of a formula."""
    yield _text(element.text)
    for child in element:
        if child.tag == "math":
            child.tag = "mrow"
            _adapt(child, is_display=False)
            yield child
        else:
            yield from _text_parts(child)
        yield _text(child.tail)


def _text(text: str | None) -> Element:
    element = Element("mtext" if text else "mspace")
    element.text = text and re.sub(r"[^\S\u2003]", " ", text)
    return element


def _has_movable_limits(operator: Element) -> bool:
    """Whether running text sets its limits beside it, as for a sum."""
    usual = get_params(operator.text or "", "prefix")
    return (usual | operator.attrib).get("movablelimits") == "true"


def _base(element: Element) -> Element:
    is_scripted = element.tag in ("msub", "msup", "msubsup") and len(element)
    return _base(element[0]) if is_scripted else element


def _grows(element: Element) -> bool:
    if element.tag != "mo":
        return False
    usual = get_params((element.text or "").strip(), element.get("form", "infix"))
    return (usual | element.attrib).get("stretchy", "false") != "false"
