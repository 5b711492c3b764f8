"""After any run of edits and changes on disk, the editor shows what a fresh check finds."""

import random

import pytest

from lsp.editor import offset
from sample import WITH_BLUEPRINT, WITH_LEDGER, Sample
from span_lsp.refusal import Refusal

STEPS = 60
SWAPS = [
    ("le_square", "self_le"),
    ("Nat.mul_le_mul h h", "sorry"),
    ("n * n\n", "n + n\n"),
    ("namespace Sq", "namespace Qs"),
    ("import Sq.Basic", "import Sq.Other"),
    ("lem:mono", "lem:monotone"),
    ("at most", "at 𝕝east"),
    ("{#1^2}", "{#1^3}"),
    ("lemma}", "definition}"),
    ("% more", r"\input{extra}"),
    ("entries:", "rules: {unaccepted: error}\nentries: "),
    ("\n", "\n\n"),
]
EXTRAS = {
    "Sq/Other.lean": "theorem Sq.le_square (n : Nat) : n ≤ n * n := sorry\n",
    "More/Deep.lean": "import Sq.Basic\n-- span: id=lem:extra\naxiom extra : 1 = 1\n",
    "extra.tex": r"\begin{lemma}\label{lem:extra} More. \end{lemma}",
    "blueprint/src/extra.tex": r"\begin{lemma}\label{lem:mono} Again. \end{lemma}",
    ".gitignore": "More\n",
}


class Session:
    def __init__(self, sample, files, editor, seed):
        self.sample, self.editor, self.random = sample, editor, random.Random(seed)
        self.pool = {name: text for name, text in (files | EXTRAS).items() if self.may_hold(name)}
        self.branches = [self.on_disk()]

    def may_hold(self, name):
        return not name.startswith("blueprint") or (self.sample.root / "blueprint").exists()

    def on_disk(self):
        paths = sorted(path for path in self.sample.root.rglob("*") if path.is_file())
        return {p.relative_to(self.sample.root).as_posix(): p.read_bytes().decode() for p in paths}

    def some_file(self):
        return self.random.choice([name for name in self.on_disk() if name != "span.lock"])

    def splice_for(self, text):
        swaps = [pair for swap in SWAPS for pair in (swap, swap[::-1]) if pair[0] in text]
        if swaps and self.random.random() < 0.9:
            old, new = self.random.choice(swaps)
            return text.index(old), text.index(old) + len(old), new
        start = self.random.randint(0, len(text))
        return start, min(start + self.random.randint(0, 9), len(text)), self.random.choice("{[% ")

    def type(self):
        name = self.some_file()
        self.editor.splice(name, *self.splice_for(self.editor.open(name)))

    def save(self):
        if self.editor.buffers:
            self.editor.save(self.random.choice(list(self.editor.buffers)))

    def close(self):
        if self.editor.buffers:
            self.editor.close(self.random.choice(list(self.editor.buffers)))

    def write(self):
        text = self.sample.read(name := self.some_file())
        start, end, new = self.splice_for(text)
        self.become(self.on_disk() | {name: text[:start] + new + text[end:]})

    def create(self):
        self.become(self.on_disk() | dict([self.random.choice(list(self.pool.items()))]))

    def delete(self):
        files = self.on_disk()
        del files[self.some_file()]
        self.become(files if len(files) > 3 else self.pool)

    def rename(self):
        files, name = self.on_disk(), self.some_file()
        if name.endswith((".lean", ".tex")):
            files[name.replace(".", "2.")] = files.pop(name)
        self.become(files)

    def accept(self):
        self.sample.run("accept")
        self.editor.touched("span.lock")

    def switch_branch(self):
        self.branches.append(self.on_disk())
        self.become(self.random.choice(self.branches))

    def become(self, files):
        before = self.on_disk()
        for name in before.keys() - files.keys():
            self.sample.delete(name)
        # Only those that the server is told of: it may read one while it is half written.
        self.sample.write({name: text for name, text in files.items() if before.get(name) != text})
        self.editor.touched(*sorted(n for n in {*before, *files} if before.get(n) != files.get(n)))

    def shown(self):
        self.editor.settle()
        held = self.on_disk() | self.editor.buffers
        return {
            (
                name,
                offset(held[name], d["range"]["start"]),
                d["code"],
                d["message"].split("\nhelp:")[0],
            )
            for name, diagnostics in self.editor.diagnostics.items()
            for d in diagnostics
        }

    def fresh(self, folder):
        """None where a check would not run."""
        files = {name: self.editor.buffers.get(name, text) for name, text in self.on_disk().items()}
        try:
            analysis = Sample(folder, files).analyse(cache=False).require_ledger().require_paper()
        except Refusal:
            return None
        if not analysis.sources.modules and not analysis.sources.has_ledger:
            return set()
        return {
            (place.path, place.start, found.code, found.message)
            for found in analysis.problems
            for place in found.places()
        }


@pytest.mark.parametrize("seed", range(6))
def test_the_editor_agrees_with_a_fresh_check(empty, connect, tmp_path, seed):
    files = WITH_BLUEPRINT if seed % 2 else WITH_LEDGER
    empty.write(files)
    empty.run("accept")
    session = Session(empty, files, connect(empty.root), seed)
    moves = [session.type] * 4 + [session.save, session.close, session.close, session.write]
    moves += [session.create, session.create, session.delete, session.rename]
    moves += [session.accept, session.switch_branch]
    compared = 0
    for step in range(STEPS):
        for move in session.random.choices(moves, k=session.random.randint(1, 3)):
            move()
        if (expected := session.fresh(tmp_path / f"fresh {step}")) is None:
            session.editor.settle()
            for name in list(session.editor.buffers):
                session.editor.close(name)
            session.become(session.branches[0])
        else:
            assert session.shown() == expected, f"at step {step}"
            compared += bool(expected)
    assert compared > STEPS // 3
