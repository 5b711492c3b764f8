"""Mends what latex2mathml makes, and writes it as the MathML that browsers draw."""

import re
from collections.abc import Sequence
from itertools import pairwise
from xml.etree.ElementTree import Element

from span_lsp.paper.symbols import RELATIONS, styled
from span_lsp.reports.markup import escape, tag

FIRST_HOLE = 0xF0000  # private characters from here on stand for parts that are typeset apart
MARKUP = "markup"  # an element whose text is finished markup
_ATTRIBUTES = {
    *("accent", "accentunder", "depth", "displaystyle", "fence", "form", "height", "largeop"),
    *("linethickness", "lspace", "mathvariant", "maxsize", "minsize", "movablelimits", "rspace"),
    *("scriptlevel", "stretchy", "symmetric", "voffset", "width"),
}
_SCRIPTED = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
_LIMITS = dict(zip(_SCRIPTED[:3], _SCRIPTED[3:], strict=True))
_ROWS = ("mrow", "mstyle", "msqrt", "mpadded", "mphantom", "menclose")
_OPENING, _CLOSING = set("([{⟨⌊⌈⟦"), set(")]}⟩⌋⌉⟧")
_BARS, _SIGNS = set("|‖"), set("+−±∓")
_ORDINARY = set("/.!′″‴∞∂∇∅∀∃¬…⋯#%&⊤⊥ℓ") | _BARS
_LARGE = set("∑∏∐⋃⋂⨁⨂⨆⨄⋁⋀⨀")
_ALPHABETS = {"bold-italic": "BOLD ITALIC", "italic": "ITALIC"}
_ACCENTS = {"^": "ˆ", "~": "˜", "―": "‾"}
_THIN = "0.1667em"


def operator_name(name: str, has_limits: bool) -> Element:
    element = Element("mo", {"name": "", "movablelimits": str(has_limits).lower()})
    element.text = name
    return element


def mend(root: Element, holes: Sequence[Element]) -> None:
    elements = list(root.iter())
    for element in elements:
        _mend_token(element, holes)
    for element in reversed(elements):
        # Browsers take a row with one operator for that operator, and TeX does not.
        if element.tag == "mo" and len(element):
            element.text = "".join(element.itertext())
            del element[:]
            if element.get("lspace") is None:
                element.attrib.update(operator_name("", True).attrib)
        if element.tag in _SCRIPTED and len(element) > 1:
            _mend_scripts(element)
        if element.tag in _ROWS:
            _space(list(element))


def _mend_token(element: Element, holes: Sequence[Element]) -> None:
    text = re.sub(r"&#x([0-9A-Fa-f]{1,5});", lambda m: chr(int(m[1], 16)), element.text or "")
    variant = element.attrib.pop("mathvariant", None)
    if len(text) == 1 and ord(text) >= FIRST_HOLE:
        hole = holes[ord(text) - FIRST_HOLE]
        element.tag, element.text, element.attrib = hole.tag, hole.text, dict(hole.attrib)
        return
    if variant and variant != "normal":
        alphabet = _ALPHABETS.get(variant, variant.upper())
        text = "".join(styled(character, alphabet) or character for character in text)
    if element.tag == "mi" and (text in RELATIONS or text in (";", ":", ",")):
        element.tag = "mo"
    if element.tag == "mi" and (variant == "normal" or "Α" <= text <= "Ω"):
        element.set("mathvariant", "normal")
    if element.tag == "mo" and (text in _ORDINARY or text in _OPENING or text in _CLOSING):
        element.attrib.update(lspace="0", rspace="0")
        is_sized = element.get("minsize") or element.get("fence") == "true"
        element.attrib.setdefault("stretchy", "true" if is_sized else "false")
        element.set("symmetric", "true")
    elif element.tag == "mo" and text in RELATIONS:
        element.attrib.setdefault("stretchy", "false")
    element.text = text


def _mend_scripts(element: Element) -> None:
    base, script = element[0], element[1]
    if element.tag in _LIMITS and (base.text in _LARGE or base.get("movablelimits") == "true"):
        element.tag = _LIMITS[element.tag]
    elif element.tag == "mover" and script.tag == "mo" and base.tag != "mo":
        is_wide = script.text in ("―", "⏞") or len("".join(base.itertext())) > 1
        element.set("accent", "true")
        script.attrib.update(stretchy=str(is_wide).lower())
        script.text = _ACCENTS.get(script.text or "", script.text)
    if element.tag in ("munder", "mover", "munderover") and base.tag == "mstyle" and len(base):
        base[0].attrib.pop("stretchy", None)  # an arrow grows with its label


def _core(element: Element) -> Element:
    while element.tag in _SCRIPTED and len(element):
        element = element[0]
    return element


def _is_operand_end(element: Element) -> bool:
    core = _core(element)
    return core.tag != "mo" or core.text in _CLOSING or core.text in _ORDINARY


def _space(row: Sequence[Element]) -> None:
    """TeX spaces a sign and an operator's name by their neighbours."""
    for before, element in pairwise([None, *row]):
        core, follows_operand = _core(element), before is not None and _is_operand_end(before)
        if core.tag == "mo" and core.text in _SIGNS:
            core.set("form", "infix" if follows_operand else "prefix")
        elif core.get("name") is not None:
            core.attrib.update(lspace=_THIN if follows_operand else "0", rspace="0")
        elif core.tag == "mo" and len(row) == 1:
            core.attrib.update(lspace="0", rspace="0")
        is_operand = core.tag != "mo" or core.get("name") is not None
        if before is not None and is_operand and _core(before).get("name") is not None:
            _core(before).set("rspace", _THIN)


def breakable(row: Element) -> list[list[Element]]:
    """The parts between which a line may break, as browsers break no formula by themselves."""
    parts: list[list[Element]] = [[]]
    depth = 0
    for element in row:
        parts[-1].append(element)
        text = element.text if element.tag == "mo" else None
        depth += (text in _OPENING) - (text in _CLOSING)
        is_sum = text in _SIGNS and element.get("form") == "infix"
        if (text in RELATIONS or is_sum or text == ",") and (depth <= 0 or len(parts[-1]) > 12):
            element.set("form", "infix")
            parts.append([])
    return [part for part in parts if part]


def written(element: Element) -> str:
    """No deeper than what latex2mathml could build."""
    if element.tag == MARKUP:
        return element.text or ""
    content = escape(element.text or "") + "".join(map(written, element))
    attributes = {key: value for key, value in element.attrib.items() if key in _ATTRIBUTES}
    if element.tag == "menclose":
        return tag("mrow", content, "boxed" if element.get("notation") == "box" else "struck")
    return tag(element.tag, content, **attributes)
