import assert from "node:assert/strict";
import { test } from "node:test";
import { hoverColor } from "../../src/themeColor";
import { folderWith } from "../scratch";

const colorOf = (files: Record<string, string>) => hoverColor(`${folderWith(files)}/theme.json`);

test("the hover's own colour wins over the general one, also from an included theme", () => {
  const theme = '{"include": "./base.json", "colors": {"foreground": "#111111"}}';
  const base = '{"colors": {"editorHoverWidget.foreground": "#abcd"}}';
  assert.equal(colorOf({ "theme.json": theme, "base.json": base }), "#aabbcc");
  assert.equal(colorOf({ "theme.json": theme }), "#111111");
});

test("a comment, a token's colour and a theme that includes itself give none", () => {
  const theme = `{"include": "theme.json", "colors": {
    // "foreground": "#222222",
  }, "tokenColors": [{"settings": {"foreground": "#333333"}}]}`;
  assert.equal(colorOf({ "theme.json": theme }), undefined);
});
