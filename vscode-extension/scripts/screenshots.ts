/** Takes the pictures in docs/images, in a real VS Code, on a copy of the example. */

import * as path from "node:path";
import { copyOf, EXAMPLE, Host, REPOSITORY } from "../test/editor/host";

const STATEMENT = "sumOfCubes_eq (n : Nat)";
const image = (name: string) => path.join(REPOSITORY, "docs", "images", `${name}.png`);

const SETTINGS = {
  "workbench.colorTheme": "Default Light Modern",
  "breadcrumbs.enabled": false,
  "editor.hover.above": false,
  "editor.lightbulb.enabled": "off",
  "editor.stickyScroll.enabled": false,
  "editor.occurrencesHighlight": "off",
  "diffEditor.renderSideBySide": false,
};

async function main(): Promise<void> {
  const host = await Host.start({ settings: SETTINGS });
  try {
    const window = await host.open(copyOf(EXAMPLE), { width: 1000, height: 560, scale: 2 });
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
    await window.hover("View Problem");
    await page.screenshot({ path: image("hover-and-drift") });

    await window.status("span: 6/7").click();
    await window.act("Nicomachus", "Review the Change");
    await window.editor.locator(".char-insert").first().waitFor();
    await page.screenshot({ path: image("review") });
  } finally {
    await host.stop();
  }
}

void main();
