"""The sample project, in span-lea's layout."""

import json

from sample import BODY, LEAN, document

LEA = "build/main.lea"
LAYOUT = {"latex/main.tex": document(BODY), "lean/Basic.lean": LEAN}
SECOND_PAPER = {
    "latex/extra.tex": document(
        r"\begin{theorem}\label{thm:grows} Again. \end{theorem}"
        r"\begin{lemma}\label{lem:extra} More. \end{lemma}"
    )
}
BOTH_PAPERS = ("--paper", "latex/main.tex", "--paper", "latex/extra.tex")


def entry(label, *names, **more):
    return {"paper_ids": [label] if label else [], "lean_decls": list(names), **more}


def lea(*entries, **more):
    return json.dumps({"schema": "span/1", "entries": list(entries), **more})


LINKS = (
    entry("def:square", "Sq.square"),
    entry("lem:mono", "Sq.square_mono"),
    entry("thm:grows", "Sq.le_square"),
)
WITH_LEA = {**LAYOUT, LEA: lea(*LINKS)}


def entries(project, path=LEA):
    """By first label, or first name."""
    found = json.loads(project.read(path))["entries"]
    return {(each["paper_ids"] or each["lean_decls"])[0]: each for each in found}


def spans(project, *flags):
    return [(*s["paper"], *s["lean"], s["status"]) for s in project.check(*flags)["spans"]]
