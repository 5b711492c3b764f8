"""A small project on disk that a test edits, and runs span on."""

import contextlib
import io
import json
import sys
import time
from pathlib import Path
from typing import NamedTuple

from span_lsp.cli.main import main
from span_lsp.project import Project
from span_lsp.workspace.options import Options

PREAMBLE = r"""\documentclass{article}
\usepackage{amsthm}
\newtheorem{theorem}{Theorem}
\newtheorem{lemma}[theorem]{Lemma}
\newtheorem{definition}[theorem]{Definition}
\newcommand{\sq}[1]{#1^2}
"""
BODY = r"""
\begin{definition}[Square]\label{def:square}
The square of $n$ is $\sq{n} = n \cdot n$.
\end{definition}

\begin{lemma}\label{lem:mono}
If $m \le n$ then $\sq{m} \le \sq{n}$.
\end{lemma}
\begin{proof} Multiply. \end{proof}

\begin{theorem}[Growth]\label{thm:grows}
Every number is at most its square.
\end{theorem}
\begin{proof} By Lemma~\ref{lem:mono}. \end{proof}

% more
"""
LEAN = """namespace Sq

def square (n : Nat) : Nat := n * n

theorem mul_self_le {m n : Nat} (h : m ≤ n) : m * m ≤ n * n := Nat.mul_le_mul h h

theorem square_mono {m n : Nat} (h : m ≤ n) : square m ≤ square n := mul_self_le h

/-- Squaring never shrinks. -/
theorem le_square (n : Nat) : n ≤ square n := Nat.le_mul_self n

-- more
end Sq
"""
LEDGER = """# Checked against the preprint.
version: 1
entries:
  - paper: def:square
    lean: Sq.square
  - paper: lem:mono  # used twice
    lean: Sq.square_mono
  - paper: thm:grows
    lean: Sq.le_square
"""
LAKEFILE = 'name = "sq"\n\n[[lean_lib]]\nname = "Sq"\n'
REQUIRE_MATHLIB = '\n[[require]]\nname = "mathlib"\n'


def document(body):
    return f"{PREAMBLE}\\begin{{document}}\n{body}\n\\end{{document}}\n"


WITH_LEDGER = {
    "main.tex": document(BODY),
    "Sq.lean": "import Sq.Basic\n",
    "Sq/Basic.lean": LEAN,
    "lakefile.toml": LAKEFILE,
    "span.yaml": LEDGER,
}
CONTENT = "blueprint/src/content.tex"
WITH_BLUEPRINT = {
    "blueprint/src/web.tex": document(r"\input{content}"),
    CONTENT: BODY.replace("{def:square}", r"{def:square}\lean{Sq.square}\leanok")
    .replace(r"\label{lem:mono}", r"\label{lem:mono}\lean{Sq.square_mono}\leanok")
    .replace("{thm:grows}", r"{thm:grows}\lean{Sq.le_square}\leanok")
    .replace(r"\begin{proof}", r"\begin{proof}\leanok"),
    "Sq.lean": "import Sq.Basic\n",
    "Sq/Basic.lean": LEAN,
    "lakefile.toml": LAKEFILE + REQUIRE_MATHLIB,
}


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


class Sample:
    def __init__(self, root: Path, files):
        self.root = root
        root.mkdir(parents=True, exist_ok=True)
        self.write(files)

    def write(self, files):
        for name, content in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def read(self, name):
        return (self.root / name).read_bytes().decode()

    def replace(self, name, old, new):
        assert old in self.read(name)
        self.write({name: self.read(name).replace(old, new)})

    def delete(self, name):
        """Windows refuses while the server is reading the file. Git waits for that too."""
        for _ in range(200 if sys.platform == "win32" else 0):
            with contextlib.suppress(PermissionError):
                return (self.root / name).unlink()
            time.sleep(0.05)
        return (self.root / name).unlink()

    def project(self, **options):
        return Project(str(self.root), Options(**options))

    def analyse(self, **options):
        return self.project(**options).analyse()

    def run(self, *arguments):
        """The command line, in this process."""
        out, err = io.StringIO(), io.StringIO()
        with (
            contextlib.chdir(self.root),
            contextlib.redirect_stdout(out),
            contextlib.redirect_stderr(err),
        ):
            status = main(arguments)
        return Outcome(status, out.getvalue(), err.getvalue())

    def json(self, *arguments):
        return json.loads(self.run(*arguments).out)

    def check(self, *flags):
        return self.json("check", "--format", "json", *flags)

    def problems(self, *flags):
        """Each error and warning, as "code subject"."""
        found = self.check(*flags)["diagnostics"]
        return sorted(f"{d['code']} {d['subject']}" for d in found if d["severity"] != "info")

    def found(self, code, *flags):
        return [d for d in self.check(*flags)["diagnostics"] if d["code"] == code]

    def verify(self, *flags):
        return Verdicts(self.json("verify", "--format", "json", *flags))

    def link_only(self, names):
        """A ledger with a Lean half-span for each name."""
        self.write({"span.yaml": "entries:\n" + "".join(f"  - lean: {name}\n" for name in names)})


class Verdicts:
    """What `span verify` printed."""

    def __init__(self, report):
        found = self.diagnostics = report["diagnostics"]
        self.problems = sorted(
            f"{d['code']} {d['subject']}" for d in found if d["severity"] != "info"
        )
        self.infos = sorted(f"{d['code']} {d['subject']}" for d in found if d["severity"] == "info")
        linked = [span for span in report["spans"] if span["lean"]]
        self.proofs = {span["lean"][0]: span["proof"] for span in linked}
        self.evidence = {span["lean"][0]: span["evidence"] for span in linked}

    def message(self, subject):
        found = (d for d in self.diagnostics if d["subject"] == subject and d["severity"] != "info")
        return next(found)["message"]
