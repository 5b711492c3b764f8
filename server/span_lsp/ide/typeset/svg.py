"""Write a laid-out formula as a small SVG.

VS Code cuts a hover off at 100,000 characters, and ziamath's own SVG takes over 1,000 for a glyph.
"""

from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from ziafont.glyph import SimpleGlyph
from ziafont.svgpath import Lineto, Moveto, Quad
from ziamath.drawable import Drawable, Glyph
from ziamath.mathtable import AssembledGlyph
from ziamath.nodes.mnode import Mnode

from span_lsp.ide.typeset import CannotDraw

_EM = 200  # units, so that whole numbers are finer than a screen's pixels
_MIDDLE = 0.24 * _EM  # above the baseline: where a browser puts the middle of an inline image
_MARGIN = 4
_ESCAPED = '%#<>"&'  # in a URI inside an HTML attribute


class Drawing:
    def __init__(self, root: Drawable, layout_size: float) -> None:
        self.characters: list[str] = []
        self._unit = _EM / layout_size
        self._box = [side * self._unit for side in root.bbox]
        self._outlines: dict[str, int] = {}
        self._uses: list[str] = []
        self._rules = Element("g", transform=f"scale({self._unit:.3f})")
        self._draw(root, 0, 0)

    def data_uri(self, font_size: float, color: str) -> str:
        left, right, bottom, top = self._box
        left = min(left, 0)
        reach = max(top - _MIDDLE, _MIDDLE - bottom) + _MARGIN
        width, height = max(right - left + _MARGIN, 1), 2 * reach
        scale = font_size / _EM
        outlines = "".join(f"<path id='{n}' d='{d}'/>" for d, n in self._outlines.items())
        rules = tostring(self._rules, encoding="unicode") if len(self._rules) else ""
        rules = rules.replace('"', "'").replace("black", color)
        svg = (
            f"<svg xmlns='http://www.w3.org/2000/svg' fill='{color}' "
            f"width='{width * scale:.1f}' height='{height * scale:.1f}' "
            f"viewBox='{left:.0f} {-_MIDDLE - reach:.0f} {width:.0f} {height:.0f}'>"
            f"<defs>{outlines}</defs>{''.join(self._uses)}{rules}</svg>"
        )
        for character in _ESCAPED:  # urllib's `quote` would take a sixth of a hover's time
            svg = svg.replace(character, f"%{ord(character):X}")
        return f"data:image/svg+xml,{svg}"

    def _draw(self, node: Drawable, x: float, y: float) -> None:
        if isinstance(node, Mnode):
            for (right, down), child in zip(node.nodexy, node.nodes, strict=False):
                self._draw(child, x + right, y + down)
        elif not isinstance(node, Glyph):
            node.draw(x, y, self._rules)
        elif node.glyph.index == 0 and not node.char.isspace():
            raise CannotDraw  # the font does not have it
        else:
            self.characters.append(node.char)
            if not node.phantom and (outline := _outline(node.glyph)):
                self._use(outline, x * self._unit, y * self._unit, node.size * self._unit / _EM)

    def _use(self, outline: str, x: float, y: float, scale: float) -> None:
        number = self._outlines.setdefault(outline, len(self._outlines))
        place = f"transform='matrix({scale:.2f} 0 0 {scale:.2f} {x:.0f} {y:.0f})'"
        if round(scale, 2) == 1:
            place = f"x='{x:.0f}'" + f" y='{y:.0f}'" * bool(round(y))
        self._uses.append(f"<use href='#{number}' {place}/>")


@lru_cache(maxsize=2048)
def _outline(glyph: SimpleGlyph) -> str:
    """As path data. A tall bracket or a long arrow is assembled from several glyphs."""
    if not isinstance(glyph, AssembledGlyph):
        return "".join(_segments(glyph, (0, 0)))
    shifts = ((0, offset) if glyph.vert else (offset, 0) for offset in glyph.offsets)
    parts = zip(glyph.glyphs, shifts, strict=True)
    return "".join(segment for part, shift in parts for segment in _segments(part, shift))


def _segments(glyph: SimpleGlyph, shift: tuple[float, float]) -> Iterator[str]:
    scale = _EM / glyph.font.info.layout.unitsperem
    right, up = shift
    x = y = 0
    for step in glyph.operators:
        if isinstance(step, Moveto | Lineto):
            command, points = "M" if isinstance(step, Moveto) else "l", [step.p]
        elif isinstance(step, Quad):
            command, points = "q", [step.p1, step.p2]
        else:
            command, points = "c", [step.p1, step.p2, step.p3]
        if command == "M":
            x = y = 0
        places = [(round((p.x + right) * scale), round(-(p.y + up) * scale)) for p in points]
        if command == "M" or set(places) != {(x, y)}:
            yield command + " ".join(f"{px - x} {py - y}" for px, py in places).replace(" -", "-")
        x, y = places[-1]
