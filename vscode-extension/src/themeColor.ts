/** Reads the colour of a hover's text from a theme's file, since VS Code has no API for it. */

import { readFileSync } from "node:fs";
import * as path from "node:path";

/** Each falls back on the next. */
export const HOVER_COLORS = [
  "editorHoverWidget.foreground",
  "editorWidget.foreground",
  "foreground",
];
const MOST_INCLUDES = 5;

/** As #rrggbb. Undefined if the theme leaves it to VS Code, or cannot be read. */
export function hoverColor(file: string): string | undefined {
  const texts = withIncludes(file, MOST_INCLUDES);
  const values = HOVER_COLORS.flatMap((key) => texts.map((text) => colorIn(text, key)));
  return values.map(opaque).find(Boolean);
}

export function opaque(color: unknown): string | undefined {
  if (typeof color !== "string") return undefined;
  const full = /^#[\da-f]{3,4}$/i.test(color) ? color.replace(/[^#]/g, "$&$&") : color;
  return /^#[\da-f]{6}/i.exec(full)?.[0];
}

/** The files are JSON with comments. `foreground` also occurs under `tokenColors`. */
function colorIn(text: string, key: string): string | undefined {
  const colors = /"colors"\s*:\s*\{([^}]*)/.exec(text)?.[1] ?? "";
  return new RegExp(`"${key}"\\s*:\\s*"([^"]*)"`).exec(colors)?.[1];
}

function withIncludes(file: string, depth: number): string[] {
  let text;
  try {
    text = readFileSync(file, "utf8").replace(/^\s*\/\/.*/gm, "");
  } catch {
    return [];
  }
  const base = /"include"\s*:\s*"([^"]*)"/.exec(text)?.[1];
  return [text, ...(base && depth ? withIncludes(path.join(file, "..", base), depth - 1) : [])];
}
