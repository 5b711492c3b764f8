"""Time `span report`, and how long its page takes to open in Chromium.

python benchmarks/page.py [PROJECT...] [--spans N] [--runs N]
"""

import argparse
import random
import shutil
import statistics
import tempfile
import time
from pathlib import Path

from generate import Size, generate
from measuring import SPAN, Run
from playwright.sync_api import Browser, sync_playwright

_PAINTED = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
_SECTION = 100  # statements
_STEPS = {
    "graph": "[value=graph]",
    "all nodes": "#modes [value=layers]",
    "filter": "#switches button",
}


def _generated(folder: Path, spans: int) -> None:
    """With sections, and with proofs that cite a recent result and a distant one."""
    generate(folder, Size(files=0, entries=spans))
    choose = random.Random(0).randint
    opening, *proofs = (folder / "main.tex").read_text(encoding="utf-8").split("\\end{proof}")
    parts = [opening]
    for number, text in enumerate(proofs):
        parts.append(f"\\ref{{thm:{choose(max(0, number - 20), number)}}}\\end{{proof}}")
        parts.append(f"\\section{{Part {number}}}" * (number % _SECTION == _SECTION - 1) + text)
    (folder / "main.tex").write_text("".join(parts), encoding="utf-8")


def _visit(browser: Browser, path: Path) -> list[float]:
    """The seconds until the page is painted, its processor time, and those of each click."""
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable")
    began = time.perf_counter()
    page.goto(path.as_uri())
    page.evaluate(_PAINTED)
    times = [time.perf_counter() - began]
    metrics = tools.send("Performance.getMetrics")["metrics"]
    times += [each["value"] for each in metrics if each["name"] == "ProcessTime"]
    for selector in _STEPS.values():
        began = time.perf_counter()
        page.evaluate("selector => document.querySelector(selector).click()", selector)
        page.evaluate(_PAINTED)
        times.append(time.perf_counter() - began)
    page.close()
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", type=Path)
    parser.add_argument("--spans", type=int, default=3000, help="of a generated project; 0: none")
    parser.add_argument("--runs", type=int, default=5)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        path, projects = Path(temporary, "page.html"), arguments.projects
        if arguments.spans:
            projects.append(Path(temporary, f"{arguments.spans} spans"))
            _generated(projects[-1], arguments.spans)
        for project in projects:
            written = Run([SPAN, "report", "-o", str(path)], project).once().wall
            visits = [_visit(browser, path) for _ in range(arguments.runs)]
            medians = map(statistics.median, zip(*visits, strict=True))
            names = ["open", "open (processor)", *_STEPS]
            steps = (f"{name} {each:.2f} s" for name, each in zip(names, medians, strict=True))
            size = path.stat().st_size / 1e6
            print(f"{project.name}: write {written:.1f} s, {size:.1f} MB, {', '.join(steps)}")


if __name__ == "__main__":
    main()
