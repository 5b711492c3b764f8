import pytest

from paper.papers import DECLARATIONS, document, read, read_files, stated


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Main Theorem", "theorem"),
        (r"Th\'eor\`eme", "theorem"),
        ("Hauptsatz", "theorem"),
        ("Hilfssatz", "lemma"),
        ("Sub-lemma", "lemma"),
        (r"\textbf{Corolario}", "corollary"),
        (r"Defini\c{c}\~ao", "definition"),
        ("Osservazione", "remark"),
        ("Лемма", "lemma"),
        (r"\protect\propositionname", "proposition"),
        ("Dilemma", "other"),
        ("Problem", "other"),
    ],
)
def test_the_kind_comes_from_the_printed_name(name: str, kind: str) -> None:
    assert read(stated("a", "env"), f"\\newtheorem{{env}}{{{name}}}").objects[0].kind == kind


LABELLED = r"\begin{env}[Title]\label{a} Text. \end{env}"


@pytest.mark.parametrize(
    ("preamble", "body"),
    [
        (r"\spnewtheorem{env}{Lemma}{\bfseries}{\itshape}", LABELLED),
        (r"\newmdtheoremenv[linewidth=1pt]{env}{Lemma}", LABELLED),
        (r"\declaretheorem[name=Lemma]{env}", r"\begin{env}[name=Title, label=a] Text. \end{env}"),
        (r"\newkeytheorem{env}[name=Lemma]", r"\begin{env}[note={Title},label=a] Text. \end{env}"),
        (r"\newtcbtheorem{env}{Lemma}{}{p}", r"\begin{env}[label=a]{Title}{} Text. \end{env}"),
        (
            r"\newtcolorbox[auto counter]{env}[2][]{title=Lemma~\thetcbcounter: #2,#1}",
            r"\begin{env}[label=a]{Title} Text. \end{env}",
        ),
        ("", r"\begin{restatable}[Title]{lemma}{\again}\label{a} Text. \end{restatable}\again*"),
        (r"\newcommand{\make}[2]{\newtheorem{#1}{#2}}\make{env}{Lemma}", LABELLED),
        (r"\newenvironment{env}[1][]{\begin{lemma}[#1]}{\end{lemma}}", LABELLED),
        (r"\newenvironment{env}{\begin{lemma}}{\end{lemma}}", LABELLED),
        (r"\newenvironment{env}{\lemma}{\endlemma}", LABELLED),
        (r"\NewEnviron{env}[1][]{\begin{lemma}[#1]\BODY\end{lemma}}", LABELLED),
        (
            r"\NewDocumentEnvironment{env}{o m}"
            r"{\IfNoValueTF{#1}{\begin{lemma}}{\begin{lemma}[#1]}\label{#2}}{\end{lemma}}",
            r"\begin{env}[Title]{a} Text. \end{env}",
        ),
        (
            r"\newcounter{c}\newenvironment{env}[1][]{\refstepcounter{c}\textbf{Lemma \thec} #1}{}",
            LABELLED,
        ),
        (r"\def\bl{\begin{lemma}}\def\el{\end{lemma}}\let\lb\label", r"\bl[Title]\lb{a} Text. \el"),
        (
            r"\newcommand{\lem}[3]{\begin{lemma}[#1]\label{#2}#3\end{lemma}}",
            r"\lem{Title}{a}{Text.}",
        ),
    ],
)
def test_ways_to_declare_an_environment(preamble: str, body: str) -> None:
    text = document(body, DECLARATIONS + preamble)
    [item] = read_files({"main.tex": text}).objects
    assert (item.kind, item.number, item.title, item.statement) == ("lemma", "1", "Title", "Text.")
    assert text[item.location.start : item.location.end] == item.label == "a"


def test_a_local_class_and_its_packages() -> None:
    files = {
        "main.tex": document(r"\section{A}" + stated("a", "env"), "", "[sections]{ours}"),
        "ours.cls": r"\LoadClass{article}\RequirePackage{envs}"
        r"\DeclareOption{sections}{\numberwithin{env}{section}}\DeclareOption{other}{\appendix}",
        "envs.sty": r"\newtheorem{env}{Satz}",
    }
    [item] = read_files(files).objects
    assert (item.name, item.kind, item.number) == ("Satz", "theorem", "1.1")


def test_undeclared_environments_go_by_their_names_and_have_no_number() -> None:
    text = stated("a", "thm") + stated("b", "definition*") + stated("c", "center")
    paper = read_files({"fragment.tex": text})
    found = [(item.kind, item.number) for item in paper.objects]
    assert found == [("theorem", None), ("definition", None)]
