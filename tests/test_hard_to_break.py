"""A hostile project is refused with its cause, under a cap on memory, and none of it runs."""

import os
import subprocess
import sys

import pytest

from sample import BODY, document

MEMORY = 512 * 2**20
ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60))
DOUBLING = {f"in{n}.tex": rf"\input{{in{n + 1}}}" * 2 for n in range(40)} | {"in40.tex": "Text."}
NO_PROGRAMS = """
import sys
from span_lsp.cli.main import run

def forbid(event, _):
    if event.startswith(("subprocess", "os.exec", "os.system", "os.posix_spawn", "socket.")):
        raise SystemExit(f"forbidden: {event}")

sys.addaudithook(forbid)
run()
"""


def capped(sample, *arguments):
    """Only Linux holds a process to a cap on its memory."""

    def limit():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    cap = {"preexec_fn": limit} if sys.platform == "linux" else {"timeout": 300}
    command = [sys.executable, "-m", "span_lsp", *arguments]
    return subprocess.run(command, cwd=sample.root, capture_output=True, encoding="utf-8", **cap)


def ending_with(latex):
    return {"main.tex": document(BODY + latex)}


@pytest.mark.parametrize(
    ("files", "status", "cause"),
    [
        ({"span.yaml": ALIASES}, 2, "with its aliases expanded"),
        ({"span.lock": "spans: " + "[" * 500}, 2, "levels deep"),
        (ending_with(r"\def\again{\label{x}\again}\again"), 1, "bad-input"),
        (ending_with(r"\input{in0}") | DOUBLING, 1, "bad-input"),
        (ending_with(r"\begin{quote}" * 5000), 1, "bad-input"),
    ],
    ids=["alias bomb", "deep lock", "macro loop", "doubling inputs", "deep environments"],
)
def test_a_hostile_file_is_named(sample, files, status, cause):
    sample.write(files)
    done = capped(sample, "check", "--strict")
    assert (done.returncode, cause in done.stdout + done.stderr) == (status, True)
    assert "Traceback" not in done.stderr


def test_a_ledger_past_the_size_limit_is_refused(sample):
    sample.write({"span.yaml": "#" * (64 * 2**20 + 1)})
    assert capped(sample, "check").stderr == "error: span.yaml: larger than the limit of 64 MiB\n"


def test_deep_brackets_in_lean_hide_nothing(sample):
    deep = "(" * 100_000 + "n" + ")" * 100_000
    sample.replace("Sq/Basic.lean", ": Nat := n * n", f": Nat := {deep}")
    assert capped(sample, "accept").returncode == 0
    assert "3 coherent" in capped(sample, "check").stdout


@pytest.mark.parametrize(
    "command", ["check", "check --fix", "accept", "report", "suggest", "graph"]
)
def test_no_program_runs_and_only_the_lock_is_written(sample, command):
    sample.write({"lakefile.lean": 'lean_lib Sq\n#eval IO.FS.writeFile "ran" ""\n'})
    sample.write(ending_with(r'\immediate\write18{touch ran} \input{|"touch ran"}'))
    before = set(os.listdir(sample.root))
    arguments = [sys.executable, "-c", NO_PROGRAMS, *command.split()]
    done = subprocess.run(arguments, cwd=sample.root, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert set(os.listdir(sample.root)) - before == (
        {"span.lock"} if command == "accept" else set()
    )
