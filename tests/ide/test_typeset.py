import re
from urllib.parse import unquote
from xml.etree.ElementTree import fromstring

import pytest

from span_lsp.ide.typeset import Style
from span_lsp.ide.typeset.statement import statement_html


@pytest.fixture
def html(sample):
    def html(statement):
        sample.replace("main.tex", "Every number is at most its square.", statement)
        objects = sample.analyse().objects
        return statement_html(objects, objects.find("thm:grows")[0], Style("#cccccc", 14))

    return html


def images(html):
    return [fromstring(unquote(svg)) for svg in re.findall(r'svg\+xml,([^"]*)"', html)]


def glyphs(image):
    return image.findall("{http://www.w3.org/2000/svg}use")


@pytest.mark.parametrize(
    "formula, count",
    [
        (r"\sq{x}", 2),
        (r"\frac{a}{b}", 2),
        (r"2^{A_{\mathrm{dem}}\sqrt{n}}", 7),
        (r"\overline{\mathbb{Q}}", 1),
        (r"\sum_{\substack{i\\j}} x", 4),
        (r"\begin{cases} a & \text{if $b$} \\ & c \end{cases}", 6),
        (r"\left(" + r"\dfrac{1}{" * 12 + "x" + "}" * 12 + r"\right)", 15),
    ],
)
def test_each_symbol_is_drawn_in_an_image_of_a_sensible_size(html, formula, count):
    drawn = images(html(f"${formula}$"))
    assert sum(len(glyphs(image)) for image in drawn) == count
    assert all(3 < float(each.get(side)) < 600 for each in drawn for side in ("width", "height"))
    assert not any("black" in value for i in drawn for e in i.iter() for value in e.attrib.values())


def test_brackets_grow_with_what_they_hold(html):
    flat, tall = images(html(r"\[\left(x\right)\] \[\left(\frac{x}{x}\right)^x\]"))
    paths = [image.find(".//{http://www.w3.org/2000/svg}path").get("d") for image in (flat, tall)]
    assert paths[0] != paths[1]


def test_prose_stays_text_on_one_line(html):
    shown = html("By Lemma~\\ref{lem:mono}, <b>[x](y)</b>\n\n\\emph{so}" r" $\text{<i>}$")
    assert "Lemma\u00a02, &lt;b&gt;[x](y)&lt;/b&gt;" in shown and "<em>so</em>" in shown
    assert "\n" not in shown and "<i>" not in shown


def test_a_list_keeps_its_markers(html):
    shown = html(r"\begin{enumerate}[(a)] \item One \item Two \end{enumerate}")
    assert re.findall(r"<p>(\S+)\s+(\w+)", shown) == [("(a)", "One"), ("(b)", "Two")]
