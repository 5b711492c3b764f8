"""Opens theorem-like environments and proofs, and reads their arguments."""

import re
from functools import lru_cache, partial

from span_lsp.kinds import UNKNOWN_KIND
from span_lsp.paper.handlers.headings import interrupt
from span_lsp.paper.handlers.labels import add_label, mention
from span_lsp.paper.tex.blocks import Environment, Passage, Theorem
from span_lsp.paper.tex.checkpoints import start_segment
from span_lsp.paper.tex.cursor import Cursor, Range, key_values, unbraced
from span_lsp.paper.tex.interpreter import Interpreter
from span_lsp.paper.tex.macros import NO_VALUE
from span_lsp.paper.theorem_kinds import (
    PROOF,
    accented,
    kind_of_environment,
    kind_of_name,
    printed_name,
)

_KEYED = r"(?:^|,)\s*(?:name|note|title|label|restate|store|continues|manual-num)\s*="
_CODE_LIMIT = 4000


@lru_cache(maxsize=256)
def undeclared_theorem(name: str) -> Theorem | None:
    """Guess from its name, such as `thm`, that an unknown environment is a theorem."""
    kind = kind_of_environment(name)
    if kind is None:
        return None
    return Theorem((name.rstrip("*") if kind == UNKNOWN_KIND else kind).capitalize(), None)


def handmade_theorem(tex: Interpreter, name: str, environment: Environment) -> Theorem | None:
    """The theorem that a \\newenvironment makes, if it prints a heading such as Lemma itself."""
    code = environment.begin.body[:_CODE_LIMIT]
    for inner in re.findall(r"\\begin *\{([^{}]*)\}", code):
        wraps = inner in tex.theorems or inner in tex.environments or "#" in inner
        if inner != name and (wraps or inner == "restatable" or kind_of_environment(inner)):
            return None
    counter = re.search(r"\\refstepcounter *\{([^{}]*)\}", code)
    text = re.sub(r"\\(?:begin|the|label|\w*counter|arabic) *\{[^{}]*\}|\\[a-zA-Z@]{2,}", " ", code)
    text = accented(text)
    word = next(filter(kind_of_name, re.findall(r"[^\W\d]{4,}", text)), "")
    by_name = undeclared_theorem(name)
    if by_name is None and not word[:1].isupper():
        return None
    arguments = ""
    for index, (form, _) in enumerate(environment.begin.signature(), 1):
        use = re.search(rf"(\\label|ref) *\{{[^{{}}#]*#{index}\}}", code)
        if form == "[" or use is None:
            arguments += "[" if form == "[" else "-" if "t" in arguments else "t"
        else:
            arguments += "r" if use[1] == "ref" else "l"
    prefix = re.search(r"\\label *\{([^{}#]*)#", code)
    printed = word if word[:1].isupper() or by_name is None else by_name.name
    return Theorem(printed, counter and counter[1], arguments, prefix[1] if prefix else "")


def begin_restatable(tex: Interpreter, cursor: Cursor, name: str) -> Passage:
    """thm-restate's environment names the theorem's own, and a command that repeats it."""
    opening = cursor.locate(cursor.start, cursor.offset)
    title = cursor.optional()
    environment, command = cursor.word(), cursor.word()
    theorem = tex.theorems.get(environment) or undeclared_theorem(environment)
    theorem = (theorem or Theorem(environment.capitalize(), None))._replace(arguments="")
    counter = theorem.counter
    if name.endswith("*"):
        theorem = theorem._replace(counter=None)
    passage = begin_theorem(tex, cursor, environment, theorem, title)
    passage.name, passage.opening = name, opening
    passage.command = f"\\{command}"
    tex.handlers[passage.command] = _restate
    if name.endswith("*"):
        # It takes its number where the command states it without a star.
        tex.restatable[passage.command] = passage, counter
    return passage


def _restate(tex: Interpreter, cursor: Cursor) -> None:
    repeat = Passage("", "restatement", tex.block, cursor.locate(cursor.start, cursor.offset))
    repeat.command = cursor.command
    tex.segment.passages.append(repeat)
    passage, counter = tex.restatable.get(cursor.command, (repeat, None))
    if counter and not cursor.flag():
        tex.counters.step(counter)
        passage.number = tex.counters.number(counter)


def begin_theorem(
    tex: Interpreter, cursor: Cursor, name: str, theorem: Theorem, title: Range | None = None
) -> Passage:
    """Open a theorem or a proof, whose \\begin has just been read."""
    latex = theorem.name
    if "\\" in latex:
        latex = tex.macros.expanded(latex.replace("\\protect", ""))
    printed, kind = _identify(name, latex)
    opened = cursor.offset
    if kind != PROOF:
        start_segment(tex, cursor)
    before = interrupt(tex, cursor)
    role = "proof" if kind == PROOF else "theorem"
    passage = Passage(name, role, tex.block, cursor.locate(cursor.start, opened))
    passage.kind, passage.printed = kind, printed
    passage.section, passage.chapter = tex.section, tex.chapter
    passage.environment, passage.before = name, before
    if kind == PROOF and (renamed := tex.macros.current.get("proofname")):
        latex += renamed.body
    if "ref" in latex and (reference := re.search(r"ref\*?\{([^{}#]+)\}", latex)):
        passage.cited = reference[1]
    if theorem.counter:
        tex.counters.step(theorem.counter)
        passage.number = tex.counters.number(theorem.counter)
    tex.block = passage
    tex.segment.passages.append(passage)
    cursor.skip_overlay()
    title, labels = _read_arguments(cursor, theorem, passage, title)
    cursor.skip_overlay()
    if cursor.offset > opened:
        passage.header = cursor.locate(cursor.start, cursor.offset)
    passage.start = passage.end = tex.transcript.end_paragraph(cursor, cursor.offset)
    for prefix, part in labels:
        if text := cursor.text(part):
            found = mention(cursor, prefix + text, *part)
            is_editable = found.editable and not prefix
            add_label(tex, cursor, found._replace(command="label", editable=is_editable))
    if title:
        tex.read_aside(cursor, title, partial(_entitle, passage))
    return passage


def _read_arguments(
    cursor: Cursor, theorem: Theorem, passage: Passage, title: Range | None
) -> tuple[Range | None, list[tuple[str, Range]]]:
    """The title, and the labels that the arguments make, each with its prefix."""
    labels: list[tuple[str, Range]] = []
    options = None
    for form in theorem.arguments:
        part = cursor.optional() if form in "[o" else cursor.group()
        if part and form in "[t":
            title = part
        elif part and form == "l":
            labels.append((theorem.prefix, part))
        elif part and form == "r":
            passage.proves = mention(cursor, cursor.text(part), *part)
        elif part and form == "o":
            options = part
    if title and cursor.code.find("=", *title) > 0 and re.search(_KEYED, cursor.text(title)):
        options, title = title, _value(cursor, title, "name|note|title")
    if options:
        keys = key_values(cursor.text(options))
        passage.number = None if "continues" in keys else keys.get("manual-num", passage.number)
        if label := _value(cursor, options, "label"):
            labels.append(("", label))
    return title, labels


@lru_cache(maxsize=256)
def _identify(environment: str, latex: str) -> tuple[str, str]:
    """The printed name and the kind."""
    if "\\" in latex:
        # Babel and some classes call the word for a theorem \theoremname.
        latex = re.sub(r"\\([a-z]+?)name\b", lambda word: word[1].capitalize(), latex)
        latex = re.sub(
            r"\\(?:iflanguage|IfLanguageName)\{\w*\}\{(?:[^{}]|\{[^{}]*\})*\}", "", latex
        )
        latex = re.sub(r"\\[a-zA-Z]*ref\*?\{[^{}]*\}", "", latex)
    printed = printed_name(latex) or environment.capitalize()
    kind = kind_of_name(printed) or kind_of_environment(printed.rstrip("."))
    return printed, kind or kind_of_environment(environment) or UNKNOWN_KIND


def _entitle(passage: Passage, text: str) -> None:
    passage.title = None if text == NO_VALUE else unbraced(text) or None
    if passage.role == "proof":
        passage.named, passage.citations = passage.citations, []


def _value(cursor: Cursor, part: Range, key: str) -> Range | None:
    """Where a key's value stands in a list of options."""
    braced = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
    pattern = rf"(?<=[\[,])[\s\0]*+(?:{key})\s*+=\s*+((?:[^{{}},]|{braced})*+)"
    found = re.compile(pattern).search(cursor.code, part[0], min(part[1], part[0] + _CODE_LIMIT))
    if found is None:
        return None
    start, value = found.start(1), found[1].rstrip()
    inset = unbraced(value) != value
    return start + inset, start + len(value) - inset
