/** How formulas must look to match a hover's text. They are images, which inherit nothing. */

import * as path from "node:path";
import * as vscode from "vscode";
import { HOVER_COLORS, hoverColor, opaque } from "./themeColor";

interface Theme {
  id?: string;
  label?: string;
  uiTheme: string;
  path: string;
}

/** For each kind of theme: its name in a manifest, its setting, and VS Code's own text colour. */
const KINDS: Record<vscode.ColorThemeKind, [uiTheme: string, setting: string, color: string]> = {
  [vscode.ColorThemeKind.Light]: ["vs", "preferredLightColorTheme", "#616161"],
  [vscode.ColorThemeKind.Dark]: ["vs-dark", "preferredDarkColorTheme", "#cccccc"],
  [vscode.ColorThemeKind.HighContrast]: ["hc-black", "preferredHighContrastColorTheme", "#ffffff"],
  [vscode.ColorThemeKind.HighContrastLight]: [
    "hc-light",
    "preferredHighContrastLightColorTheme",
    "#292929",
  ],
};

export function hoverStyle(): { color: string; fontSize: number } {
  const [uiTheme, preferred, fallback] = KINDS[vscode.window.activeColorTheme.kind];
  const workbench = vscode.workspace.getConfiguration("workbench");
  // When VS Code follows the system's light or dark mode, `colorTheme` may not be the one in use.
  const names = ["colorTheme", preferred].map((setting) => workbench.get<string>(setting));
  const installed = themes().filter((theme) => theme.uiTheme === uiTheme);
  const [theme] = names.flatMap((name) => installed.filter((t) => (t.id ?? t.label) === name));
  const custom = workbench.get<Record<string, unknown>>("colorCustomizations", {});
  const color =
    HOVER_COLORS.map((key) => opaque(custom[key])).find(Boolean) ??
    (theme && hoverColor(theme.path)) ??
    fallback;
  return { color, fontSize: vscode.workspace.getConfiguration("editor").get("fontSize", 14) };
}

/** In a remote window this lacks the themes that are installed only on the local side. */
function themes(): Theme[] {
  return vscode.extensions.all.flatMap(({ extensionPath, packageJSON }) => {
    const { contributes } = packageJSON as { contributes?: { themes?: Theme[] } };
    const own = contributes?.themes ?? [];
    return own.map((theme) => ({ ...theme, path: path.join(extensionPath, theme.path) }));
  });
}
