/** Takes the pictures in docs/images, in a real VS Code, on a copy of the example. */

import * as path from "node:path";
import type { Locator } from "playwright-core";
import { copyOf, EXAMPLE, Host, REPOSITORY } from "../test/editor/host";

const STATEMENT = "sumOfCubes_eq (n : Nat)";

const SETTINGS = {
  "workbench.colorTheme": "Default Light Modern",
  "workbench.activityBar.location": "hidden",
  "breadcrumbs.enabled": false,
  "editor.fontSize": 13,
  "editor.matchBrackets": "never",
  "editor.renderLineHighlight": "none",
  "editor.lightbulb.enabled": "off",
  "editor.stickyScroll.enabled": false,
  "editor.occurrencesHighlight": "off",
  "diffEditor.renderSideBySide": false,
};

/** As wide as one element, from the top of a second to the bottom of a third. */
async function capture(name: string, wide: Locator, top: Locator, bottom: Locator): Promise<void> {
  const [across, first, last] = await Promise.all(
    [wide, top, bottom].map((part) => part.boundingBox()),
  );
  if (!across || !first || !last) throw new Error(`A part of ${name} is not on the screen.`);
  const y = first.y - 1;
  await wide.page().screenshot({
    path: path.join(REPOSITORY, "docs", "images", `${name}.png`),
    clip: { x: across.x, width: across.width, y, height: last.y + last.height - y + 1 },
  });
}

async function main(): Promise<void> {
  const host = await Host.start({ settings: SETTINGS });
  try {
    const window = await host.open(copyOf(EXAMPLE), { width: 900, height: 560, scale: 2 });
    const { page } = window;
    await window.install();
    await window.openFile("Nicomachus.lean");
    await window.replace(STATEMENT, `${STATEMENT} (h : n < 5)`);
    await page.keyboard.press("Control+s");
    await window.status("span: 6/7 linked 1").waitFor();

    await window.openFile("main.tex");
    await page.keyboard.press("Control+b");
    await window.goTo("thm:cubes");
    await window.lens("changed").waitFor();
    const hover = await window.hover("Show in the report");
    const end = window.editor.locator(".view-line", { hasText: "\\end{theorem}" }).first();
    await capture("hover-and-drift", window.editor, hover, end);

    await window.command("View: Close All Editors");
    await window.status("span: 6/7").click();
    await window.act(/^Cubes.sumOfCubes_eq/, "Review the Change");
    await window.editor.locator(".char-insert").first().waitFor();
    const sidebar = page.locator(".part.sidebar");
    await capture("review", page.locator(".monaco-workbench"), sidebar, window.row("square_step"));
  } finally {
    await host.stop();
  }
}

void main();
