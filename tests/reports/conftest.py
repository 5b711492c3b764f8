import pytest

from programs import require_program

EDITOR = """
window.messages = [];
window.acquireVsCodeApi = () => ({
  getState: () => JSON.parse(sessionStorage.state ?? "null"),
  setState: (state) => { sessionStorage.state = JSON.stringify(state); },
  postMessage: (message) => messages.push(message),
});
"""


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
