/** What to do about each way in which an installation fails. */

import { lastLine } from "./program";

export function adviceForPython(tooOld: string | undefined): string {
  return (
    `It needs Python 3.11 or later, and ${tooOld ?? "there is none on PATH"}. ` +
    "Install it from https://www.python.org/downloads/ and restart VS Code."
  );
}

export function adviceForVenv(python: string, output: string): string {
  return /ensurepip|No module named venv/.test(output)
    ? `${python} lacks its venv module. Install it (Debian, Ubuntu: sudo apt install python3-venv) and try again.`
    : `${python} could not make an environment (${lastLine(output)}). Mend or reinstall Python and try again.`;
}

export function adviceForPip(output: string, platform = process.platform): string {
  if (output.includes("Python.h")) {
    return "It needs Python's header files. Install them (Debian, Ubuntu: sudo apt install python3-dev) and try again.";
  }
  if (NO_COMPILER.test(output)) {
    return `It needs a C compiler, once, for its Lean reader. ${compilerFor(platform)} and try again.`;
  }
  if (NO_NETWORK.test(output)) {
    return "Its libraries could not be downloaded from PyPI. Check your connection or proxy and try again.";
  }
  if (output.includes("No space left")) return "The disk is full. Make room and try again.";
  return `pip failed (${lastLine(output)}). See the log, or install span-lsp yourself and set span.path.`;
}

const NO_COMPILER =
  /command '[^']*(cc|clang|cl\.exe)[^']*' failed|No such file or directory: '[^']*(cc|clang)'|Microsoft Visual C\+\+|xcrun: error|xcode-select/;
const NO_NETWORK =
  /Retrying \(Retry|ConnectionError|ProxyError|SSLError|timed out|from versions: none/;

function compilerFor(platform: NodeJS.Platform): string {
  if (platform === "darwin") return "Run xcode-select --install in a terminal";
  if (platform === "win32") return "Install the Microsoft C++ Build Tools";
  return "Install one (Debian, Ubuntu: sudo apt install build-essential python3-dev)";
}
