import pytest

from span_lsp.ide.slots import slot_at

ENTRY = "entries:\n  - paper: thm:a\n"


def slot(path, marked):
    text = marked.replace("$0", "")
    found = slot_at(path, text, marked.index("$0"))
    return found and (found.takes, found.typed, text[found.start : found.end], found.label)


@pytest.mark.parametrize(
    "marked, expected",
    [
        ("entries:\n  - paper: $0", ("label", "", "", None)),
        ("entries:\n- paper: [a, le$0m:b]", ("label", "le", "lem:b", "a")),
        (ENTRY + "    lean: A.b$0'\n  - paper: thm:z\n", ("name", "A.b", "A.b'", "thm:a")),
        (ENTRY + '    lean: "A.$0b"', ("name", "A.", "A.b", "thm:a")),
        (ENTRY + "    lean: 'A.$0b'", ("name", "A.", "A.b", "thm:a")),
        (ENTRY + "    lean: [A.a,  # first\n      B$0", ("name", "B", "B", "thm:a")),
        (ENTRY + "    lean:\n      - A.a\n      - $0", ("name", "", "", "thm:a")),
        (ENTRY + "    lean:\n    - B$0", ("name", "B", "B", "thm:a")),
        (ENTRY + "  - lean: B$0\n    paper: thm:b\n", ("name", "B", "B", "thm:b")),
        ("entries:\n  - {paper: thm:a, lean: B$0}", ("name", "B", "B", "thm:a")),
        (ENTRY + "  - pap$0", None),
        (ENTRY + "    le$0", None),
        (ENTRY + "    lean:$0", None),
        (ENTRY + "    lean: [A.a] $0", None),
        (ENTRY + "    note: see lean: $0", None),
        (ENTRY + "    # lean: $0", None),
        ("paper: ma$0", None),
        ("lean:\n  - Sq$0", None),
    ],
)
def test_in_the_ledger(marked, expected):
    assert slot("span.yaml", marked) == expected


@pytest.mark.parametrize(
    "marked, expected",
    [
        (r"\lean{$0}", ("name", "", "")),
        (r"\leanref{A.a, B.$0b}", ("name", "B.", "B.b")),
        ("\\uses{a, % why\n  lem:$0", ("label", "lem:", "lem:")),
        (r"\proves{$0", ("label", "", "")),
        (r"\lean{A.a} $0", None),
        (r"% \lean{$0}", None),
        ("\\uses{a\n\nLater, th$0", None),
        (r"\ref{$0}", None),
    ],
)
def test_in_latex(marked, expected):
    assert slot("main.tex", marked) == (expected and (*expected, None))


def test_in_lean():
    assert slot("A.lean", "-- span: id=th$0") == ("label", "th", "th", None)
    assert slot("A.lean", "theorem a : Nat.$0") is None
