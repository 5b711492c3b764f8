import re

import pytest

from programs import require_program
from span_lsp.reports.page.document import render_page

EDITOR = """
window.messages = [];
window.acquireVsCodeApi = () => ({
  getState: () => JSON.parse(sessionStorage.state ?? "null"),
  setState: (state) => { sessionStorage.state = JSON.stringify(state); },
  postMessage: (message) => messages.push(message),
});
"""
WHITE, DARK = "rgb(255, 255, 255)", "rgb(23, 25, 29)"


@pytest.fixture
def drifted(sample):
    sample.replace("span.yaml", "Sq.square\n", "Sq.square\n    note: <b>Over ℕ</b>\n")
    sample.run("accept")
    sample.replace("main.tex", "Every number", "No number")
    sample.replace("Sq/Basic.lean", "Nat.mul_le_mul h h", "sorry")
    return sample


def test_the_page_shows_drift_proof_state_and_notes(drifted):
    page = render_page(drifted.analyse())
    assert "<del>Every</del>" in page
    assert "<ins>No</ins>" in page
    assert "Sq.square_mono → Sq.mul_self_le" in page
    assert "&lt;b&gt;Over ℕ&lt;/b&gt;" in page
    assert re.findall('<article[^>]* data-marks="([^"]*)"', page) == [
        "proved",
        "ready next unfinished attention",
        "changed attention",
    ]


def test_missing_ends_are_shown(sample):
    sample.replace("span.yaml", "lem:mono", "lem:gone")
    sample.replace("span.yaml", "Sq.le_square", "Sq.gone")
    page = render_page(sample.analyse())
    assert "<pre>lem:gone</pre>" in page
    assert "<pre>Sq.gone</pre>" in page
    assert "No declaration is linked to this." in page


def test_a_nonce_replaces_the_hashes(sample):
    page = render_page(sample.analyse(), nonce="abc", embedded=True)
    assert re.findall("<(?:script|style)[^>]*>", page) == [
        '<style nonce="abc">',
        '<script type="application/json" id="layouts">',
        '<script nonce="abc">',
    ]
    assert "sha256-" not in page
    assert not re.search(r"<[^>]* (style|on\w+|src)=", page)


@pytest.fixture(scope="module")
def browser():
    chromium = require_program("chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page, which must raise no error, break no policy and fetch nothing."""
    page, trouble = browser.new_page(viewport={"width": 1000, "height": 400}), []
    path = tmp_path / "page.html"
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda request: request.url == path.as_uri() or trouble.append(request.url))
    page.add_init_script(EDITOR)

    def show(html):
        path.write_text(html, encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert trouble == []


def headings(page):
    return page.locator(".entry:visible h3 b").all_inner_texts()


def background(page):
    return page.evaluate("getComputedStyle(document.body).backgroundColor")


@pytest.mark.external
def test_search_filter_and_graph(drifted, visit):
    page = visit(render_page(drifted.analyse()))
    assert headings(page) == ["Definition 1", "Lemma 2", "Theorem 3"]
    page.fill("#search", "SQUARE_mono nat")
    assert headings(page) == ["Lemma 2"]
    page.fill("#search", "")
    page.select_option("#filter", "changed")
    assert headings(page) == ["Theorem 3"]
    assert page.inner_text("#count") == "1 of 3"
    page.click("button[value=graph]")
    assert page.locator(".node:visible").count() == 1
    page.select_option("#filter", "")
    page.hover("[data-id='o-def:square']")
    assert page.locator(".edge.traced").count() == 1
    page.click("[data-id='o-def:square']")
    assert page.inner_text("#panel h3") == "Definition 1 (Square)"
    assert page.evaluate("messages") == []


@pytest.mark.external
def test_themes_print_and_mathematics(sample, visit):
    wide = r"\begin{align*} a &= " + "x + " * 16 + r"y \\ &= z \end{align*}"
    sample.replace("main.tex", "Every number", wide + r"$\text{<script>alert(1)</script>}$")
    page = visit(render_page(sample.analyse()))
    base, script = (each.bounding_box() for each in page.locator("msup >> nth=0 >> *").all())
    assert script["y"] < base["y"]
    assert page.locator(".display").evaluate("e => e.scrollWidth <= e.clientWidth")
    assert page.inner_text(".words") == "<script>alert(1)</script>"
    assert background(page) == WHITE
    page.emulate_media(color_scheme="dark")
    assert background(page) == DARK
    page.emulate_media(media="print")
    assert background(page) == WHITE
    assert page.is_visible("#column .graph")
    assert not page.is_visible("#search")


@pytest.mark.external
def test_in_an_editor(drifted, visit):
    html = render_page(drifted.analyse(), nonce="abc", embedded=True)
    page = visit(html)
    page.evaluate("document.body.classList.add('vscode-dark')")
    assert background(page) == DARK
    page.click(".lean a.file >> nth=0")
    page.click("button[value=graph]")
    page.click("#column [data-id='o-lem:mono']")
    page.click("#panel .paper a.file")
    _, lean, paper = page.evaluate("messages")
    assert lean == {"type": "open", "path": "Sq/Basic.lean", "line": 3, "column": 5}
    line = drifted.read(paper["path"]).splitlines()[paper["line"] - 1]
    assert line[paper["column"] - 1 :] == "lem:mono}"
    page.click("button[value=statements]")
    page.fill("#search", "square")
    page.select_option("#filter", "attention")
    page.evaluate("new Promise(done => { addEventListener('scroll', done); scrollTo(0, 333); })")
    page = visit(html)
    assert (page.input_value("#search"), page.input_value("#filter")) == ("square", "attention")
    assert headings(page) == ["Lemma 2", "Theorem 3"]
    assert page.evaluate("scrollY") == 333
