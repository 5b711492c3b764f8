"""Commands that define macros and environments."""

import re

from span_lsp.paper.handlers.conditionals import set_flag
from span_lsp.paper.model import Macro
from span_lsp.paper.tex.blocks import Environment
from span_lsp.paper.tex.counters import UNKNOWN
from span_lsp.paper.tex.cursor import Cursor, Range, key_values
from span_lsp.paper.tex.interpreter import Handler, Interpreter
from span_lsp.paper.tex.macros import NO_VALUE

_HEAD_LIMIT = 200
_BRACED = r"\{((?:[^{}]|\{[^{}]*+\})*+)\}"


def _define(tex: Interpreter, cursor: Cursor, command: str, macro: Macro) -> None:
    name = command[1:]
    if not command.startswith("\\") or not name:
        return
    is_number = name.startswith("the")
    if cursor.path.endswith(".cls") and "@" in macro.body and not is_number:
        return  # the workings of a class, which say nothing about the paper
    if cursor.command.startswith(("\\provide", "\\Provide")) and name in tex.macros.current:
        return
    if tex.branches and is_number and name[3:] in tex.counters.values:
        macro = Macro(0, None, UNKNOWN)
    if tex.in_body:
        tex.leave_groups(cursor)
        _make_local(tex, cursor, name)
        if "@" in name:
            tex.transcript.cut(cursor)  # the workings of a macro, and no part of a statement
    tex.define(cursor, name, macro)
    tex.macros.watch(name, macro)
    if name == "input@path":
        folders = re.findall(r"\{([^{}]*)\}", macro.body)[:20]
        tex.search_path[1:] = [f"{tex.search_path[0] or '.'}/{path}" for path in folders]


def _make_local(tex: Interpreter, cursor: Cursor, name: str) -> None:
    """Arrange for a definition to end with the braces or the environment that it is in."""
    before = cursor.code[max(0, cursor.start - 8) : cursor.start]
    if cursor.command in ("\\gdef", "\\xdef") or "\\global" in before:
        return
    previous = tex.macros.current.get(name)
    tex.segment.counts_braces |= previous is not None
    if previous is not None and (end := cursor.group_end(cursor.start)) >= 0:
        tex.expiring.append((cursor, end, name, previous))
    elif tex.block.parent:
        tex.block.saved = tex.block.saved or {}
        tex.block.saved.setdefault(name, previous)


def _body(cursor: Cursor, part: Range | None) -> str:
    """A macro's body without its comments. Spaces at its ends are kept, as in TeX."""
    code = cursor.code[part[0] : part[1]] if part else ""
    if "\0" not in code:
        return code
    code = re.sub(r"(\\[a-zA-Z]++)(?=\0)", r"\1 ", code)
    return re.sub(r"\0++\n?[ \t]*+", "", code)


def _classic(cursor: Cursor) -> Macro:
    """Read `[2][default]{body}`."""
    count = cursor.text(cursor.optional())
    parameters = int(count) if len(count) == 1 and count in "123456789" else 0
    default = cursor.optional()
    body = _body(cursor, cursor.argument())
    return Macro(parameters, cursor.text(default) if default and parameters else None, body)


def _xparse(cursor: Cursor) -> Macro:
    """Read `{s O{default} m}{body}`."""
    forms = []
    specification = cursor.word()[:_HEAD_LIMIT]
    for letter, token, default in re.findall(
        rf"([a-zA-Z])((?<=t).)?\s*(?:{_BRACED})?", specification
    ):
        if letter in "st":
            forms.append(("*", token or "*"))
        elif letter in "oO":
            forms.append(("[", default if letter == "O" else NO_VALUE))
        elif letter in "mv":
            forms.append(("{", ""))
        elif letter != "b":
            forms.append(("[", NO_VALUE))
    return Macro(len(forms[:9]), None, _body(cursor, cursor.argument()), tuple(forms[:9]))


def _new_command(tex: Interpreter, cursor: Cursor) -> None:
    cursor.flag()
    command = _defined_name(tex, cursor)
    macro = _xparse(cursor) if "Document" in cursor.command else _classic(cursor)
    _define(tex, cursor, command, macro)


def _new_keyed_command(tex: Interpreter, cursor: Cursor) -> None:
    """Read xargs' `{\\name}[2][1=default]{body}`."""
    cursor.flag()
    command, count = _defined_name(tex, cursor), cursor.text(cursor.optional())
    defaults = key_values(cursor.text(cursor.optional()))
    numbers = "123456789"[: "123456789".find(count or "0") + 1]
    forms = tuple(("[", defaults[n]) if n in defaults else ("{", "") for n in numbers)
    _define(tex, cursor, command, Macro(len(forms), None, _body(cursor, cursor.group()), forms))


def _defined_name(tex: Interpreter, cursor: Cursor) -> str:
    command = cursor.word()
    while command == "\\expandafter":
        command = cursor.word()
    if command == "\\csname":
        name = cursor.text(cursor.until("\\endcsname", _HEAD_LIMIT))
        return "\\" + (tex.macros.plain_text(name) or "")
    return command


def _def(tex: Interpreter, cursor: Cursor) -> None:
    command = _defined_name(tex, cursor)
    head = cursor.until("{", _HEAD_LIMIT)
    if head is None:
        return
    cursor.offset -= 1
    opener, *delimiters = re.split(r"#+[1-9]", cursor.text(head))[:10]
    forms = tuple((".", text.strip()) if text.strip() else ("{", "") for text in delimiters)
    body = _body(cursor, cursor.group())
    if cursor.command in ("\\edef", "\\xdef") and "\\the" in body:
        body = tex.counters.text(body) or body
    if opener and len(forms) < 9:
        # The ( of \def\pair(#1,#2) is read as a flag, which takes the first parameter's number.
        forms, body = (("*", opener.strip()), *forms), _renumbered(body, 1)
    is_plain = all(form == "{" for form, _ in forms)
    _define(tex, cursor, command, Macro(len(forms), None, body, () if is_plain else forms))


def _renumbered(body: str, shift: int) -> str:
    return re.sub(r"(?<!#)#([1-9])", lambda parameter: f"#{int(parameter[1]) + shift}", body)


def _let(tex: Interpreter, cursor: Cursor) -> None:
    command = _defined_name(tex, cursor)
    cursor.flag("=")
    source = _defined_name(tex, cursor)
    if command.startswith("\\c@") and source.startswith("\\c@"):
        tex.counters.alias(command[3:], source[3:])
    elif command.startswith("\\if") and source in ("\\iftrue", "\\iffalse"):
        set_flag(tex, command[3:], source == "\\iftrue")
    elif source in ("\\relax", "\\undefined", "\\@undefined"):
        tex.define(cursor, command[1:], None)
    elif source[1:] in tex.theorems:
        tex.theorems[command[1:]] = tex.theorems[source[1:]]
    elif source[1:] in tex.macros.current and source not in tex.builtin:
        _define(tex, cursor, command, tex.macros.current[source[1:]])
    elif source and command != source:
        _define(tex, cursor, command, Macro(0, None, source, primitive=True))


def _operator(tex: Interpreter, cursor: Cursor) -> None:
    star = "*" if cursor.flag() else ""
    command = cursor.word()
    _define(tex, cursor, command, Macro(0, None, f"\\operatorname{star}{{{cursor.word()}}}"))


def _paired_delimiter(tex: Interpreter, cursor: Cursor) -> None:
    command = cursor.word()
    is_extended = cursor.command.endswith("X")
    count = cursor.text(cursor.optional()) if is_extended else "1"
    left, right = cursor.word(), cursor.word()
    inside = cursor.word() if is_extended else "#1"
    inside = _renumbered(inside, 2)
    mandatory = int(count) if len(count) == 1 and count in "1234567" else 0
    forms = (("*", "*"), ("[", ""), *[("{", "")] * mandatory)
    tex.define(cursor, command[1:], Macro(len(forms), None, f"{left} {inside}{right}", forms))


def _inline_code(tex: Interpreter, cursor: Cursor) -> None:
    name = cursor.text(cursor.optional()) or f"{cursor.word()}inline"
    tex.define(cursor, name, Macro(1, None, "\\texttt{#1}"))


def _new_environment(tex: Interpreter, cursor: Cursor) -> None:
    cursor.flag()
    name = cursor.word()
    begin = _xparse(cursor) if "Document" in cursor.command else _classic(cursor)
    if cursor.command.endswith("Environ"):
        before, body, end = begin.body.partition("\\BODY")
        begin = begin._replace(body=before if body else "\\comment")
    else:
        end = _body(cursor, cursor.argument())
    if re.search(r"\\(?:comment|[vV]erbatim|VerbatimEnvironment)\b|\\setbox0", begin.body):
        tex.roles[name] = "hidden"
        return
    if tex.roles.get(name) == "hidden":
        del tex.roles[name]
    # \proof ... \endproof is another way to write \begin{proof} ... \end{proof}.
    for inner in re.findall(r"\\end([a-zA-Z]+)", end)[:4]:
        code, count = re.subn(rf"\\{inner}(?![a-zA-Z@])", rf"\\begin{{{inner}}}", begin.body)
        if count:
            begin = begin._replace(body=code)
            end = end.replace(f"\\end{inner}", f"\\end{{{inner}}}")
    if name in tex.theorems and "\\begin" not in begin.body:
        return
    tex.theorems.pop(name, None)
    tex.environments[name] = Environment(begin._replace(body=begin.body.strip()), end)
    if not cursor.command.lower().startswith("\\renew") and "@" not in begin.body + end:
        tex.define_look(cursor, name, begin, end)


def _new_hidden(tex: Interpreter, cursor: Cursor) -> None:
    option = cursor.text(cursor.optional())
    name = cursor.word()
    if cursor.command == "\\newminted":
        name = option or f"{name}code"
    elif cursor.command == "\\lstnewenvironment":
        _classic(cursor)
        cursor.group()
    tex.roles[name] = "hidden"


def _new_shown(tex: Interpreter, cursor: Cursor) -> None:
    tex.roles[cursor.word()] = "group"


def _skip_patch(tex: Interpreter, cursor: Cursor) -> None:
    """Skip the arguments of a hook or a patch: that code does not run here."""
    cursor.optional()
    for _ in range(5 if cursor.command.endswith("patchcmd") else 2):
        cursor.argument()


def _skip_token(tex: Interpreter, cursor: Cursor) -> None:
    cursor.argument()


def _names(handler: Handler, names: str) -> dict[str, Handler]:
    return dict.fromkeys(names.split(), handler)


COMMANDS: dict[str, Handler] = {
    **_names(_new_command, "newcommand renewcommand providecommand DeclareRobustCommand"),
    **_names(_new_command, "newrobustcmd renewrobustcmd NewDocumentCommand RenewDocumentCommand"),
    **_names(_new_command, "ProvideDocumentCommand DeclareDocumentCommand"),
    **_names(_new_command, "NewExpandableDocumentCommand"),
    **_names(_new_keyed_command, "newcommandx renewcommandx providecommandx"),
    **_names(_def, "def gdef edef xdef"),
    **_names(_let, "let NewCommandCopy RenewCommandCopy DeclareCommandCopy LetLtxMacro"),
    "DeclareMathOperator": _operator,
    **_names(_paired_delimiter, "DeclarePairedDelimiter DeclarePairedDelimiterX"),
    "newmintinline": _inline_code,
    **_names(_new_environment, "newenvironment renewenvironment NewEnviron RenewEnviron"),
    **_names(_new_environment, "NewDocumentEnvironment RenewDocumentEnvironment"),
    **_names(_new_environment, "DeclareDocumentEnvironment ProvideDocumentEnvironment"),
    **_names(_new_hidden, "excludecomment excludeversion lstnewenvironment newminted"),
    **_names(_new_hidden, "DefineVerbatimEnvironment newtcblisting NewTCBListing"),
    **_names(_new_shown, "includecomment includeversion specialcomment"),
    **_names(_skip_patch, "patchcmd xpatchcmd pretocmd apptocmd g@addto@macro AddToHook"),
    **_names(_skip_patch, "AtBeginEnvironment AtEndEnvironment @namedef csdef"),
    **_names(_skip_patch, "BeforeBeginEnvironment AfterEndEnvironment"),
    **_names(_skip_token, "string noexpand meaning detokenize"),
}
