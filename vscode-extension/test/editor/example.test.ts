/** The packaged extension on the example. The first test installs the server for the others. */

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { after, before } from "node:test";
import { folderWith, script } from "../scratch";
import { copyOf, EXAMPLE, Host } from "./host";
import { scenario } from "./scenario";
import { eventually, type Workbench } from "./workbench";

const CUBES = "  - paper: thm:cubes\n    lean: Cubes.sumOfCubes_eq\n";
const STATEMENT = "sumOfCubes_eq (n : Nat)";
let host: Host;

before(async () => {
  host = await Host.start();
});
after(() => host.stop());

/** A copy of the example. */
class Example {
  readonly root = copyOf(EXAMPLE);

  replace(file: string, text: string, replacement: string): this {
    const content = readFileSync(`${this.root}/${file}`, "utf8");
    assert.ok(content.includes(text));
    writeFileSync(`${this.root}/${file}`, content.replace(text, replacement));
    return this;
  }

  comesToHold(file: string, pattern: RegExp): Promise<void> {
    return eventually(() => {
      assert.match(readFileSync(`${this.root}/${file}`, "utf8"), pattern);
    });
  }

  use(steps: (window: Workbench, example: this) => Promise<void>): Promise<void> {
    return host.inWindow(this.root, async (window) => {
      await window.status(/span: \d/).waitFor();
      await steps(window, this);
    });
  }
}

scenario("the first start offers the server, installs it, and shows the coverage", () =>
  host.inWindow(new Example().root, async (window) => {
    await window.install();
    await window.status("span: 6/7 linked").waitFor();
  }),
);

scenario("hover and F12 cross from the paper to the Lean, and back", () =>
  new Example().use(async (window) => {
    await window.openFile("main.tex");
    await window.goTo("thm:cubes");
    await window.hover("triangle n * triangle n");
    await window.page.keyboard.press("F12");
    await window.tab("Nicomachus.lean").waitFor();
    await window.status("Ln 15, Col 9").waitFor();
    await window.hover("For every n ∈ ℕ");
    await window.page.keyboard.press("F12");
    await window.tab("main.tex").waitFor();
    await window.status("Ln 46,").waitFor();
    const hover = await window.hover("sumOfCubes_eq");
    await hover.locator("a", { hasText: "span.yaml" }).click();
    await window.tab("span.yaml").waitFor();
  }),
);

scenario("a broken link is underlined as it is typed, and a quick fix mends it", () =>
  new Example().use(async (window) => {
    await window.openFile("span.yaml");
    await window.replace("Cubes.sumOfCubes_eq", "Cubes.sumOfCubes_eqq");
    await window.editor.locator(".squiggly-error").first().waitFor();
    await window.quickFix(/Cubes\.sumOfCubes_eq\b/);
    await window.editor.locator(".squiggly-error").first().waitFor({ state: "detached" });
    await window.editor.locator(".view-line", { hasText: /Cubes\.sumOfCubes_eq$/ }).waitFor();
  }),
);

scenario("a quick fix links an object", () =>
  new Example().replace("span.yaml", CUBES, "").use(async (window) => {
    await window.status("span: 5/7 linked").waitFor();
    await window.openFile("main.tex");
    await window.goTo("thm:cubes");
    await window.quickFix(/Link.*sumOfCubes_eq/);
    await window.status("span: 6/7 linked").waitFor();
  }),
);

scenario("a code lens opens the other side beside, and can be turned off", () =>
  new Example().use(async (window, example) => {
    await window.openFile("Nicomachus.lean");
    await window.lens(/Theorem.2\.1/).click();
    await window.tab("main.tex").waitFor();
    assert.ok(await window.tab("Nicomachus.lean").isVisible());
    await window.lens(/sumOfCubes_eq.*proved/).waitFor();
    mkdirSync(`${example.root}/.vscode`);
    writeFileSync(`${example.root}/.vscode/settings.json`, '{"span.codeLens": false}');
    await window.lens(/sumOfCubes_eq/).waitFor({ state: "detached" });
  }),
);

scenario("symbols, references and the ledger's links lead across the project", () =>
  new Example().use(async (window) => {
    await window.quickOpen("#closed-form", "lem:closed-form");
    await window.tab("main.tex").waitFor();
    await window.goTo("lem:closed-form");
    await window.page.keyboard.press("Shift+F12");
    for (const file of ["span.yaml", "Triangle.lean"]) {
      await window.editor.locator(".ref-tree .monaco-list-row", { hasText: file }).waitFor();
    }
    await window.page.keyboard.press("Escape");
    await window.openFile("span.yaml");
    await window.followLink("Cubes.sumOfCubes_eq");
    await window.tab("Nicomachus.lean").waitFor();
  }),
);

scenario("renaming a label changes the paper, the ledger and the lock", () =>
  new Example().use(async (window, example) => {
    await window.openFile("main.tex");
    await window.goTo("lem:neighbours");
    await window.page.keyboard.press("F2");
    await window.editor.locator(".rename-box input:focus").fill("lem:adjacent");
    await window.page.keyboard.press("Enter");
    await example.comesToHold("paper/main.tex", /ref\{lem:adjacent\}[^]*label\{lem:adjacent\}/);
    await example.comesToHold("span.yaml", /paper: lem:adjacent/);
    await example.comesToHold("span.lock", /label: lem:adjacent/);
  }),
);

scenario("the view shows what is ready to work on", () =>
  new Example().replace("span.yaml", CUBES, "").use(async (window, example) => {
    await window.status("span: 5/7 linked").click();
    await window.page.getByRole("button", { name: "Show What Is Ready to Work On" }).click();
    await window.row("Ready to state").waitFor();
    await window.row("Nicomachus").waitFor();
    await window.row("Closed form").waitFor({ state: "detached" });

    example.replace("span.yaml", "entries:\n", `entries:\n${CUBES}`);
    await window.page.getByText("Nothing is ready to state or to prove.").waitFor();
    await window.page.locator(".sidebar").getByRole("button", { name: "Show All" }).first().click();
    await window.row("Closed form").waitFor();
  }),
);

scenario("the view lists by section, filters, links, opens both sides and accepts", () =>
  new Example().replace("span.yaml", CUBES, "").use(async (window, example) => {
    await window.status("span: 5/7 linked").click();
    await window.row("The sum of the first cubes").waitFor();
    await window.row("Closed form").waitFor();
    await window.page.getByRole("button", { name: "Show Only What Needs Attention" }).click();
    await window.row("Closed form").waitFor({ state: "detached" });

    await window.act("Nicomachus", "Link to a Declaration…");
    await window.options.first().filter({ hasText: "Cubes.sumOfCubes_eq" }).waitFor();
    await window.page.keyboard.type("cubes_eq");
    await window.options.filter({ hasText: "two_mul_triangle" }).waitFor({ state: "detached" });
    await window.page.keyboard.press("Enter");
    await example.comesToHold("span.yaml", /paper: thm:cubes\n +lean: Cubes.sumOfCubes_eq/);
    await window.page.getByText("Nothing needs attention.").waitFor();

    await window.page.locator(".sidebar").getByRole("button", { name: "Show All" }).first().click();
    await window.act("Nicomachus", "Open Both Sides");
    await window.tab("main.tex").waitFor();
    await window.tab("Nicomachus.lean").waitFor();

    example.replace("paper/main.tex", "Two consecutive", "Two adjacent");
    await window.row(/Neighbours.*paper changed/).waitFor();
    await window.act("Neighbours", "Accept");
    await example.comesToHold("span.lock", /Two adjacent/);
    await window.row("paper changed").waitFor({ state: "detached" });
  }),
);

scenario("new links are accepted together and a change is not, unless it is selected", () =>
  new Example()
    .replace("span.yaml", "note: Quoted, and not formalized.", "lean: Cubes.triangle_succ")
    .replace("paper/main.tex", "Two consecutive", "Two adjacent")
    .replace("paper/main.tex", "C_n = \\tri{n}^2", "C_n = \\tri{n}^3")
    .use(async (window, example) => {
      await window.status("span: 7/7 linked").click();
      await window.command("span: Accept All New Links");
      await window.page.getByRole("dialog").getByRole("button", { name: "Accept" }).click();
      await example.comesToHold("span.lock", /name: Cubes.triangle_succ/);
      await example.comesToHold("span.lock", /Two consecutive/);
      await window.row("Nicomachus").click({ position: { x: 60, y: 10 } });
      await window.row("Neighbours").click({ position: { x: 60, y: 10 }, modifiers: ["Control"] });
      await window.act("Neighbours", "Accept");
      await example.comesToHold("span.lock", /Two adjacent[^]*T_\{n\}\^3/);
    }),
);

scenario("a change is reviewed in the diff editor, with the other side, and accepted", () =>
  new Example().use(async (window, example) => {
    await window.openFile("Nicomachus.lean");
    await window.replace(STATEMENT, `${STATEMENT} (h : n < 5)`);
    await window.page.keyboard.press("Control+s");
    await window.goTo("sumOfCubes_eq");
    await window.quickFix("Review the change");
    const side = (name: string) =>
      window.editor.locator(`.editor.${name} .lines-content > .view-lines`);
    await side("modified")
      .filter({ hasText: /n\s<\s5/ })
      .waitFor();
    await side("modified")
      .filter({ hasText: /For\severy/ })
      .waitFor();
    await window.editor.locator(".char-insert").first().waitFor();
    assert.doesNotMatch((await side("original").textContent()) ?? "", /n\s<\s5/);
    await window.page.locator(".editor-actions").getByRole("button", { name: "Accept" }).click();
    await example.comesToHold("span.lock", /n < 5/);
    await window.tab("Nicomachus.lean").waitFor();
    await window.editor.locator(".squiggly-error").first().waitFor({ state: "detached" });
  }),
);

scenario(
  "the report follows edits and the theme, opens sources, and runs only its own script",
  () =>
    new Example().use(async (window, example) => {
      await window.command("span: Show Report");
      const body = window.report.locator("body");
      await window.report.locator("svg").first().waitFor({ state: "attached" });
      example.replace("paper/main.tex", "Two consecutive", "Two adjacent");
      await body.filter({ hasText: "Two adjacent" }).waitFor();

      const refused = await eventually(() =>
        body.evaluate((element) => {
          const script = document.createElement("script");
          script.textContent = "document.body.dataset.ran = 'yes'";
          element.append(script);
          return element.dataset.ran === undefined;
        }),
      );
      assert.ok(refused);

      const isTextLight = () =>
        body.evaluate((element) => parseInt(getComputedStyle(element).color.slice(4)) > 128);
      assert.ok(await isTextLight());
      await window.command("Preferences: Toggle between Light/Dark Themes");
      await eventually(async () => {
        assert.ok(!(await isTextLight()));
      });

      await window.report.getByText("Nicomachus.lean:15").first().click();
      await window.tab("Nicomachus.lean").waitFor();
      await window.status("Ln 15, Col 9").waitFor();
    }),
);

scenario("a server in the workspace's environment is used, and restarted after a crash", () => {
  const example = new Example();
  const record = `${folderWith()}/pid`;
  mkdirSync(`${example.root}/.venv/bin`, { recursive: true });
  const wrapper = script(`echo $$ > ${record}; exec ${host.privateServer()} "$@"`);
  writeFileSync(`${example.root}/.venv/bin/span`, wrapper, { mode: 0o755 });
  return example.use(async (window) => {
    process.kill(Number(readFileSync(record, "utf8")), "SIGKILL");
    example.replace("span.yaml", CUBES, "");
    await window.status("span: 5/7 linked").waitFor();
  });
});

scenario("a server that cannot start is given up on, and its last words are in the log", () => {
  const span = script(`[ "$1" = lsp ] || exec echo span-lsp 1.2.3; echo out of luck >&2; exit 1`);
  const folder = folderWith({ "paper.tex": "", "Main.lean": "", "venv/bin/span": span });
  return host.inWindow(folder, async (window) => {
    await window.status("span: stopped").waitFor();
    await window.notification("did not start").waitFor();
    assert.equal(await window.notification(/./).count(), 1);
    await window.notification("The log says why").getByRole("button", { name: "Show Log" }).click();
    await window.page
      .locator(".panel .view-line", { hasText: /out\sof\sluck/ })
      .first()
      .waitFor();
  });
});

scenario("several workspace folders are served together", () => {
  const roots = [
    new Example().root,
    new Example().replace("span.yaml", CUBES, "").root,
    folderWith(),
  ];
  const folders = JSON.stringify({ folders: roots.map((path) => ({ path })) });
  const workspace = `${folderWith({ "both.code-workspace": folders })}/both.code-workspace`;
  return host.inWindow(workspace, async (window) => {
    await window.status("span: 11/14 linked").click();
    await window.row("6/7 linked").waitFor();
    await window.row("5/7 linked").waitFor();
  });
});
