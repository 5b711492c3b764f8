import os
import unicodedata

import pytest

from programs import link
from sample import document
from span_lsp.lean.lakefile import Requirement, read_lakefile
from span_lsp.workspace.ignoring import is_ignored, read_patterns
from span_lsp.workspace.options import find_project


def modules(sample):
    return {module.path: module.name for module in sample.analyse().sources.modules}


def test_the_project_is_found_from_below(sample, tmp_path):
    assert find_project(str(sample.root / "Sq")) == str(sample.root)
    sample.delete("span.yaml")
    assert find_project(str(sample.root / "Sq")) == str(sample.root / "Sq")
    (tmp_path / ".git").mkdir()
    assert find_project(str(sample.root / "Sq")) == str(tmp_path)


def test_ignored_and_hidden_folders_are_left_out(sample):
    sample.write(dict.fromkeys(["out/A.lean", ".lake/B.lean", "Sq/gen/C.lean", "gen/D.lean"], ""))
    sample.write({".gitignore": "/out/\r\n", "Sq/.gitignore": "gen\n"})
    assert list(modules(sample)) == ["Sq.lean", "Sq/Basic.lean", "gen/D.lean"]


@pytest.mark.parametrize(
    ("patterns", "folder", "expected"),
    [
        ("build", "a/build", True),
        ("/build", "a/build", False),
        ("a/*/c", "a/b/c", True),
        ("a/*/c", "a/b/b/c", False),
        ("a/**/c", "a/c", True),
        ("a/**", "a", False),
        ("*.old\n!keep.old", "keep.old", False),
        ("_minted-*", "paper/_minted-main", True),
        ("# build", "# build", False),
    ],
)
def test_gitignore_patterns(patterns, folder, expected):
    assert is_ignored(folder, read_patterns(".", patterns)) == expected


def test_symbolic_links_neither_loop_nor_double(sample, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (tmp_path / "elsewhere/Far.lean").write_text("")
    for name, target in [("loop", "."), ("up", ".."), ("twin", "Sq"), ("far", "../elsewhere")]:
        link(sample.root / name, target)
    assert list(modules(sample)) == ["Sq.lean", "Sq/Basic.lean", "far/Far.lean"]
    link(sample.root / "Self.lean", "Self.lean")
    assert "Self.lean: cannot be read" in sample.run("check").err


def test_named_sources_narrow_the_search(sample):
    sample.write({"old/main.tex": sample.read("main.tex"), "old/X.lean": ""})
    sample.replace("span.yaml", "entries:", "paper: main.tex\nlean: [Sq]\nentries:")
    assert sample.problems() == []
    assert list(modules(sample)) == ["Sq.lean", "Sq/Basic.lean"]
    sample.replace("span.yaml", "[Sq]", "[Sq/Basic]")
    assert list(modules(sample)) == ["Sq/Basic.lean"]
    sample.replace("span.yaml", "[Sq/Basic]", "[Sq, Gone]")
    assert sample.run("check")[::2] == (2, "error: span.yaml:4:12: `Gone` does not exist\n")


def test_a_lakefile_in_a_subfolder_names_the_modules(empty):
    lakefile = (
        'import Lake\npackage p where\n  srcDir := "src"\nlean_lib «My» where\n  srcDir := "a"\n'
    )
    empty.write({"formal/lakefile.lean": lakefile, "formal/src/a/My/X.lean": "", "Loose.lean": ""})
    assert modules(empty) == {"Loose.lean": "Loose", "formal/src/a/My/X.lean": "My.X"}


def test_with_no_lakefile_the_imports_name_the_modules(empty):
    empty.write({"src/A/B.lean": "", "src/C.lean": "import A.B\n"})
    assert modules(empty)["src/A/B.lean"] == "A.B"


def test_a_lakefile_in_lean():
    lakefile = read_lakefile(
        "lakefile.lean",
        """require "leanprover-community" / "mathlib" @ git "v4"
require near from ".." / "near"
require «far-away» from git
  "https://example.org/far" @ "main"
-- require commented from git "x"
meta if get_config? env = some "dev" then
require «doc-gen4» from git "x"
@[default_target]
lean_lib Mine where
  globs := #[.andSubmodules `Mine, `Extra]
lean_exe tool { root := `Main }
""",
    )
    assert lakefile.requirements == (
        Requirement("mathlib", None),
        Requirement("near", "../near"),
        Requirement("far-away", None),
    )
    assert lakefile.libraries[0].globs == ("Mine.*", "Extra")
    assert lakefile.executables[0].roots == ("Main",)


def test_a_broken_lakefile_is_named(sample):
    sample.replace("lakefile.toml", "[[lean_lib]]", "[[lean_lib]")
    status, _, said = sample.run("check")
    assert status == 2 and "lakefile.toml:3:" in said


def test_nothing_to_check_is_not_success(empty):
    assert empty.run("check").status == 2
    empty.write({"main.tex": document("Prose.")})
    assert "main.tex: no paper objects" in empty.run("check").err
    empty.write({"main.tex": document(r"\input{body}")})
    assert "main.tex:8:8:" in empty.run("check").err


def test_a_path_with_decomposed_accents_is_found(sample):
    name = unicodedata.normalize("NFD", "résumé.tex")
    sample.write({name: r"\begin{lemma}\label{lem:far} Yes. \end{lemma}"})
    sample.replace("main.tex", "% more", r"\input{résumé}")
    assert sample.problems() == []
    assert sample.check()["summary"]["paper_objects"] == 4
    assert name in sample.analyse().sources.papers[0].files


def test_a_file_past_the_size_limit_is_refused(sample):
    os.truncate(sample.root / "Sq.lean", 2**29)
    assert sample.run("check")[::2] == (2, "error: Sq.lean: larger than the limit of 256 MiB\n")
